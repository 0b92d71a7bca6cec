//! `repair`: searches for a presentation, enters it, and has the ordinary checks judge what was entered.

use std::io::Write;
use std::path::Path;
use std::rc::Rc;

use super::failure::Outcome;
use super::{Shell, files};
use crate::analysis::fvp;
use crate::analysis::theory::{self, Effort, Place, Use, Verdict};
use crate::budget::{Budget, Halt, Limited};
use crate::module::{Catalog, Includes, Module};
use crate::repair::{self, Laws, Proposal, Repair};
use crate::syntax::ast::{Item, Name, Unit};
use crate::syntax::{Diagnostic, Next, Reader};
use crate::view::repair::{Contents, Speller, Suggestion, built_in_laws};
use crate::view::report::{Reporter, described};
use crate::view::{self, equation_name};

/// A suggestion, and what its repair has, in words.
type Checked = (Suggestion, &'static str);

impl Shell {
    pub(super) fn repair(&mut self, name: Option<&Name>, file: Option<&Name>) -> Outcome {
        let module = self.module(name)?;
        self.state.module = Some(module.name().into());
        let budget = self.exploring_budget();
        let laws = Laws::of(module.subject(), &built_in_laws(&module), &budget)?;
        let laws = laws.map_err(|obstacle| refusal(&module, obstacle))?;
        let result_name = format!("{}-REPAIRED", module.name());
        require_standalone(&module, &result_name, &budget)?;

        // The rest of the time is for other theories, and for the checks of the result.
        let progress = self.console.progress("repairing", None);
        let has_proposals = !repair::proposals(&laws, None, &mut module.theory.store.clone()).is_empty();
        let allowance = if has_proposals { budget.share(2) } else { budget.portion(4, 5) };
        let repair::Outcome { mut store, result } = repair::repair(&laws, &allowance)?;
        let unorientable = result.as_ref().err().and_then(|failure| failure.unorientable).map(|(sides, _)| sides);
        let proposals = repair::proposals(&laws, unorientable, &mut store);
        let mut speller = Speller::new(&module, store);
        let suggestion = suggest(&mut speller, &proposals, result.as_ref().ok(), &budget.share(2))?;
        drop(progress);

        let reporter = Reporter { module: &module, style: self.console.style };
        match &result {
            Ok(repair) => self.deliver(&mut speller, repair, &result_name, file, &budget)?,
            Err(failure) => {
                reporter.heading(&mut self.console)?;
                view::repair::failure(&mut self.console, reporter, &mut speller, failure)?;
                if let Some(file) = file {
                    reporter.say(&mut self.console, &format!("Nothing was written to {}.", file.text))?;
                }
            }
        }
        if let Some((suggestion, benefit)) = suggestion {
            suggestion.show(&mut self.console, reporter, benefit)?;
        }
        Ok(())
    }

    /// Enters the result, reports on it, and writes it.
    fn deliver(
        &mut self,
        speller: &mut Speller,
        repair: &Repair,
        name: &str,
        file: Option<&Name>,
        budget: &Budget,
    ) -> Outcome {
        let text = view::repair::repaired_module(speller, name, repair);
        let source = self.sources.add(&format!("the module {name}"), text.as_str().into(), 0);
        let unit = read_unit(&text, source).ok_or_else(|| not_standalone(speller.module))?;
        self.declare(unit, Includes::None)?;
        let result = self.module(None)?;

        let progress = self.console.progress("checking", None);
        let report = theory::check(result.subject(), Effort::Full, &budget.portion(3, 4))?;
        let assessment = fvp::assess(result.subject(), budget)?;
        drop(progress);

        let reporter = Reporter { module: speller.module, style: self.console.style };
        reporter.heading(&mut self.console)?;
        view::repair::changes(&mut self.console, reporter, speller, repair, name)?;
        view::repair::verdicts(&mut self.console, Reporter { module: &result, ..reporter }, &report, &assessment)?;

        let Some(file) = file else { return Ok(()) };
        let text = view::repair::file_text(speller, repair, text);
        let path = files::resolve(&file.text, Path::new(""));
        files::write_whole(&path, |out: &mut dyn Write| out.write_all(text.as_bytes()))
            .map_err(|error| files::cannot_write(file, &error).into())
    }
}

/// The first proposal whose repair is better than that of the user's own laws.
fn suggest(
    speller: &mut Speller,
    proposals: &[Proposal],
    own: Option<&Repair>,
    budget: &Budget,
) -> Limited<Option<Checked>> {
    if own.is_some_and(|repair| repair.fvp == Verdict::Yes) {
        return Ok(None);
    }
    for (done, proposal) in proposals.iter().enumerate() {
        let Some(suggestion) = Suggestion::new(speller, "SUGGESTED", proposal) else { continue };
        let share = budget.share((proposals.len() - done).min(3) as u32);
        let Some(module) = on_its_own(&suggestion.module, &share) else { continue };
        let laws = match Laws::of(module.subject(), &built_in_laws(speller.module), &share) {
            Ok(Ok(laws)) => laws,
            Err(Halt::Interrupt) => return Err(Halt::Interrupt),
            Ok(Err(_)) | Err(_) => continue,
        };
        let Ok(repair) = repair::repair(&laws, &share)?.result else { continue };
        if repair.fvp == Verdict::Yes {
            return Ok(Some((suggestion, "is convergent and has the FVP")));
        }
        if repair.is_convergent && own.is_none() {
            return Ok(Some((suggestion, "is convergent, though none with the FVP")));
        }
    }
    Ok(None)
}

fn read_unit(text: &str, source: u32) -> Option<Unit> {
    match Reader::new(text, source, 0).read() {
        Next::Item(Item::Unit(unit), _) => Some(*unit),
        _ => None,
    }
}

/// The module of this text in a session that has only the prelude.
fn on_its_own(text: &str, budget: &Budget) -> Option<Rc<Module>> {
    let unit = read_unit(text, 0)?;
    let name = unit.name.clone();
    let mut catalog = Catalog::default();
    catalog.declare(unit, Includes::None, budget).ok()?;
    catalog.module(&name, budget).ok()
}

/// Makes sure, before any time is spent, that one module can have the signature and the prelude's equations.
fn require_standalone(module: &Module, name: &str, budget: &Budget) -> Outcome {
    let speller = Speller::new(module, module.theory.store.clone());
    let copy = on_its_own(&view::repair::module_text(&speller, name, &Contents::default()), budget);
    budget.check()?;
    let counts = |module: &Module| {
        let signature = module.theory.signature();
        let declarations: usize = signature.ops().map(|op| signature.op(op).declarations.len()).sum();
        let of_prelude = module.user_equations.iter().filter(|&&is_users| !is_users).count();
        [signature.sorts.declared().count(), declarations, of_prelude]
    };
    if module.definition.unit.parameters.is_empty() && copy.is_some_and(|copy| counts(&copy) == counts(module)) {
        return Ok(());
    }
    Err(not_standalone(module).into())
}

fn not_standalone(module: &Module) -> Diagnostic {
    Diagnostic::new(format!("`repair` cannot write {} as one module that imports only the prelude", module.name()))
        .note("it must be a module of your own, without parameters, that does not instantiate the prelude with your views")
}

fn refusal(module: &Module, Use { feature, place }: Use) -> Diagnostic {
    let signature = module.theory.signature();
    let place = match place {
        Place::Equation(id) => format!("the equation [{}]", equation_name(module, id)),
        Place::Operator(op) => format!("the operator {}", signature.op(op).name),
        Place::Kind(kind) => format!("the kind {}", signature.sorts.name(kind)),
    };
    Diagnostic::new(format!("`repair` does not cover {}: see {place} in {}", described(feature), module.name()))
        .note("it takes plain equations as laws; move the rest to a module that imports the repaired one")
}
