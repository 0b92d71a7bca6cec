//! The commands that narrow with rules. Their terms stay tokens, since only a module can read them.

use crate::narrow::{Fold, Options};
use crate::syntax::ast::{Command, Narrowing, Request, StateView, Verb};
use crate::syntax::sentence::phrase::{Match, Rule, Sentence};
use crate::syntax::{Diagnostic, Token};

/// None if the tokens are another command.
pub fn parse(tokens: &[Token]) -> Result<Option<Command>, Diagnostic> {
    // The terms may be huge and mean nothing to the grammar. The words before them have no parenthesis.
    let head = tokens.iter().position(|token| token.is("(")).unwrap_or(tokens.len());
    let sentence = Sentence::new(&tokens[..head]);
    let Some(command) = sentence.first_match(Rule::search) else { return Ok(None) };

    let has = |word: &str| command.all(Rule::option).chain(command.all(Rule::care)).any(|option| option.word() == word);
    let is_exploration = command.has(Rule::explore_rules);
    let is_abbreviated = command.has(Rule::fvu_narrow);
    let fold = if has("fold") || is_abbreviated || is_exploration {
        Fold::Axioms
    } else if has("vfold") {
        Fold::Variants
    } else {
        Fold::Never
    };
    let narrowing = Narrowing {
        options: Options { fold, filter: has("filter"), delay: has("delay") },
        is_abbreviated,
        path: has("path"),
        bound: command.number_in(Rule::most_solutions)?,
        depth: command.number_in(Rule::most_steps)?,
        module: command.find(Rule::home).map(|home| home.get(Rule::name).name()),
        terms: tokens[head - command.get(Rule::rest).tokens().len()..].to_vec(),
    };
    if !is_exploration {
        return Ok(Some(Command::Narrow(narrowing)));
    }
    let plain = super::request::parse(tokens)?;
    let plain = plain.unwrap_or(Request { verb: Verb::Explore, bound: None, module: None, terms: Vec::new() });
    Ok(Some(Command::ExploreRules(narrowing, plain)))
}

pub fn show_states(command: &Match) -> Result<Command, Diagnostic> {
    let Some(number) = command.find(Rule::number) else {
        let view = if command.word() == "frontier" { StateView::Frontier } else { StateView::MostGeneral };
        return Ok(Command::ShowStates(view));
    };
    let view = if command.has(Rule::states) { StateView::PathStates } else { StateView::Path };
    Ok(Command::ShowStates(view(number.number()?, number.span())))
}
