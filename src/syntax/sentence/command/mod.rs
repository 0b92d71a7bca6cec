//! Turns the tokens of a command into a [`Command`]. The first half of `grammar.pest` has a rule for each.

mod request;
mod search;
mod settings;
mod trees;

pub use request::read_request;

use super::ast::{Command, Listing, Name, Part};
use super::phrase::{Match, Rule, Sentence};
use crate::syntax::{Diagnostic, Span, Token};

/// The keywords of the commands, for suggestions.
pub const KEYWORDS: &str = "
    all bindings browse check closed collapse command compare constructor depth dot drop embedding eqs expand export
    filtered fold folded from frontier fvp general get html include irredundant json labels marks match memory meta
    model module modules most node normalization ops path repair restore resultants rls rules save select session set show
    sorts states stats substitutions theory timeout timing tree trees unifiers unify variant variants vfold view
    views vu-narrow";

/// `text` is what the tokens were read from.
pub fn parse(tokens: &[Token], text: &str) -> Result<Command, Diagnostic> {
    if let Some(command) = search::parse(tokens)? {
        return Ok(command);
    }
    if let Some(request) = request::parse(tokens)? {
        return Ok(Command::Ask(request));
    }
    // The rule `command` lists `search` and `question` too, so that a mistake in a request's first words is placed rightly.
    let keywords: Vec<&str> = KEYWORDS.split_whitespace().collect();
    let sentence = Sentence::new(tokens);
    let command = &sentence.parse(Rule::command, &keywords)?.swap_remove(0);
    Ok(match command.rule() {
        Rule::resume => Command::Continue(command.number_in(Rule::number)?),
        Rule::select => Command::Select(command.get(Rule::name).name()),
        Rule::check_fvp => Command::CheckFvp(module(command)),
        Rule::check_theory => Command::CheckTheory(module(command)),
        Rule::browse => Command::Browse,
        Rule::check_model => Command::CheckModel(module(command)),
        Rule::repair => {
            Command::Repair { module: module(command), file: command.find(Rule::file).map(|part| file(&part, text)) }
        }
        Rule::save => Command::Save(file(&command.get(Rule::file), text)),
        Rule::restore => Command::Restore(file(&command.get(Rule::file), text)),
        Rule::show_list => Command::List(listing(command.word())),
        Rule::show_module => Command::ShowModule(part(command.word()), module(command)),
        Rule::show_states => search::show_states(command)?,
        Rule::show_other => return Err(unsupported_listing(command)),
        Rule::expand => trees::expand(command)?,
        Rule::collapse => Command::Collapse(trees::node(command)?),
        Rule::select_tree => Command::SelectTree(trees::tree(command)?),
        Rule::drop_tree => Command::DropTree(trees::tree(command)?),
        Rule::compare => trees::compare(command)?,
        Rule::query => trees::query(command),
        Rule::export => trees::export(command, command.find(Rule::file).map(|part| file(&part, text)))?,
        Rule::show_tree => trees::show_tree(command)?,
        Rule::show_node => trees::show_node(command)?,
        _ => Command::Set(settings::parse(command)?),
    })
}

/// The module that the command names, if any.
fn module(command: &Match) -> Option<Name> {
    command.find(Rule::name).map(|name| name.name())
}

/// A path may be several tokens, so it is taken from the text.
fn file(part: &Match, text: &str) -> Name {
    let span = part.span();
    file_name(&text[span.start as usize..span.end as usize], span)
}

/// A path as typed, bare or in quotes.
pub fn file_name(text: &str, span: Span) -> Name {
    let within = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    let text = if let Some(inner) = within('"') {
        inner.replace("\\\"", "\"")
    } else if let Some(inner) = within('\'') {
        inner.into()
    } else {
        text.replace("\\ ", " ")
    };
    Name { text, span }
}

fn listing(word: &str) -> Listing {
    match word {
        "variants" => Listing::Variants,
        "resultants" => Listing::Resultants,
        "stats" => Listing::Stats,
        "trees" => Listing::Trees,
        "views" => Listing::Views,
        _ => Listing::Modules,
    }
}

fn part(word: &str) -> Part {
    match word {
        "view" => Part::View,
        "sorts" => Part::Sorts,
        "ops" => Part::Ops,
        "eqs" => Part::Eqs,
        "rls" => Part::Rls,
        _ => Part::Module,
    }
}

fn unsupported_listing(command: &Match) -> Diagnostic {
    if command.word() == "path" {
        let error = Diagnostic::at(command.span(), "`show path labels` is not for a search by narrowing");
        return error.note("`show path states` gives the labels with the states");
    }
    let message = format!("Maude's `show {}` command is not supported", command.word());
    Diagnostic::at(command.span(), message).note("`show module` prints a module whole")
}
