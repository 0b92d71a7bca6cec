//! The `set` commands.

use crate::syntax::Diagnostic;
use crate::syntax::ast::Setting;
use crate::syntax::sentence::phrase::{Match, Rule};

pub fn parse(command: &Match) -> Result<Setting, Diagnostic> {
    let on = command.has(Rule::on);
    Ok(match command.rule() {
        Rule::set_include if on => Setting::Include(command.get(Rule::name).name()),
        Rule::set_include => Setting::Exclude(command.get(Rule::name).name()),
        Rule::set_timeout => Setting::Timeout(command.find(Rule::seconds).map(|part| seconds(&part)).transpose()?),
        Rule::set_memory => Setting::Memory(mebibytes(command)?),
        Rule::set_show => Setting::Show { switch: command.get(Rule::switch).word().into(), on },
        _ => Setting::Ignored,
    })
}

fn seconds(part: &Match) -> Result<f64, Diagnostic> {
    match part.word().parse() {
        Ok(seconds) if seconds > 0.0 && seconds <= 1e9 => Ok(seconds),
        _ => {
            Err(Diagnostic::at(part.span(), "a timeout must be above 0 and not too large: at most 1000000000 seconds"))
        }
    }
}

fn mebibytes(command: &Match) -> Result<usize, Diagnostic> {
    let mebibytes = command.get(Rule::number).number()?;
    if !(1..=1_000_000_000).contains(&mebibytes) {
        let message = "a memory limit must be above 0 and not too large: at most 1000000000 MiB";
        return Err(Diagnostic::at(command.span(), message));
    }
    Ok(mebibytes)
}
