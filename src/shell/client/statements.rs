//! Maude drops a faulty equation or membership and keeps the rest of its module, and a client relies on that.

use crate::module::Includes;
use crate::shell::Shell;
use crate::shell::failure::{Failure, Outcome};
use crate::syntax::ast::{Item, Unit};
use crate::syntax::{Diagnostic, Next, Reader, Span, quoted};

/// Enters a unit, without its faulty statements if it has no other errors. Gives a warning for each that was dropped.
pub fn enter_without_faulty(shell: &mut Shell, unit: Unit) -> Outcome<Vec<String>> {
    let text = unit.text.clone();
    let statements: Vec<Span> = unit.statements.iter().map(|statement| statement.span).collect();
    let errors = match shell.declare(unit, Includes::Implicit) {
        Ok(()) => return Ok(Vec::new()),
        Err(Failure::Errors(errors)) => errors,
        Err(failure) => return Err(failure),
    };

    let mut is_faulty = vec![false; statements.len()];
    let mut warnings = Vec::new();
    for error in &errors {
        let Some(index) = faulty_statement(error, &statements) else { return Err(errors.into()) };
        is_faulty[index] = true;
        let statement = quoted(shell.sources.text(statements[index]).unwrap_or_default());
        warnings.push(format!("warning: the statement {statement} is dropped: {}\n", error.message));
    }

    // The first attempt has used the unit up, so it is read again.
    let source = shell.sources.add("the module", text.as_str().into(), 0);
    let Next::Item(Item::Unit(mut unit), _) = Reader::new(&text, source, 0).read() else { return Err(errors.into()) };
    let mut is_faulty = is_faulty.into_iter();
    unit.statements.retain(|_| is_faulty.next() != Some(true));
    shell.declare(*unit, Includes::Implicit)?;
    Ok(warnings)
}

/// The statement that has the error, if Maude would drop it too. Dropping any other would change the client's theory.
fn faulty_statement(error: &Diagnostic, statements: &[Span]) -> Option<usize> {
    if error.our_limit {
        return None;
    }
    let place = error.span?;
    let index = statements.partition_point(|statement| statement.end < place.end);
    let statement = statements.get(index)?;
    (statement.source == place.source && statement.start <= place.start).then_some(index)
}
