//! Turns the tokens of a command into a [`Command`].

use super::ast::{Command, Detail, Format, Listing, Name, NodeName, Part, Question, Reach, Setting, Verb};
use super::phrase::{Match, Rule, Sentence};
use crate::narrow::{NodeNumber, TreeId};
use crate::syntax::{Diagnostic, Token};

/// Every keyword of the commands, for suggestions.
const KEYWORDS: &[&str] = &[
    "all",
    "check",
    "closed",
    "collapse",
    "command",
    "compare",
    "constructor",
    "depth",
    "dot",
    "drop",
    "embedding",
    "eqs",
    "expand",
    "export",
    "filtered",
    "folded",
    "from",
    "fvp",
    "get",
    "html",
    "include",
    "irredundant",
    "json",
    "labels",
    "match",
    "memory",
    "meta",
    "module",
    "modules",
    "node",
    "normalization",
    "ops",
    "path",
    "restore",
    "resultants",
    "save",
    "select",
    "session",
    "set",
    "show",
    "sorts",
    "stats",
    "substitutions",
    "theory",
    "timeout",
    "timing",
    "tree",
    "trees",
    "unifiers",
    "unify",
    "variant",
    "variants",
    "view",
    "views",
];

/// `text` is what the tokens were read from.
pub fn parse(tokens: &[Token], text: &str) -> Result<Command, Diagnostic> {
    // A question's terms mean nothing to the grammar, and the words before them have no parenthesis.
    let head = &tokens[..tokens.iter().position(|token| token.is("(")).unwrap_or(tokens.len())];
    if let Some(found) = Sentence::new(head).first_match(Rule::question) {
        return question(&found, tokens, head.len()).map(Command::Ask);
    }
    // `command` still lists `question`, so that a mistake in a question's first words is placed rightly.
    let sentence = Sentence::new(tokens);
    let command = sentence.parse(Rule::command, KEYWORDS)?.swap_remove(0);
    let name = || command.find(Rule::name).map(|name| name.name());
    let nodes = command.all(Rule::node).map(|part| node(&part)).collect::<Result<Vec<_>, _>>()?;
    let count = |rule| command.find(rule).map(|part| part.get(Rule::number).number()).transpose();
    let file = |part: Match| file_name(&text[part.span().start as usize..part.span().end as usize], part.span());
    let on = command.has(Rule::on);
    Ok(match command.rule() {
        Rule::resume => Command::Continue(count(Rule::number)?),
        Rule::select => Command::Select(command.get(Rule::name).name()),
        Rule::check_fvp => Command::CheckFvp(name()),
        Rule::check_theory => Command::CheckTheory(name()),
        Rule::expand => {
            let reach = match (count(Rule::depth)?, count(Rule::variants)?) {
                (Some(depth), _) => Reach::Depth(depth),
                (_, Some(variants)) => Reach::Variants(variants),
                _ if command.has(Rule::embedding) => Reach::Embedding,
                _ if command.has(Rule::all) => Reach::All,
                _ if nodes.is_empty() => Reach::Level,
                _ => Reach::Node,
            };
            Command::Expand(reach, nodes.first().copied())
        }
        Rule::collapse => Command::Collapse(nodes[0]),
        Rule::select_tree => Command::SelectTree(TreeId::new(command.get(Rule::tree).number()?)),
        Rule::drop_tree => Command::DropTree(TreeId::new(command.get(Rule::tree).number()?)),
        Rule::compare => Command::Compare(nodes[0], nodes[1]),
        Rule::query => {
            Command::Query { all: command.has(Rule::all), pattern: command.get(Rule::rest).tokens().to_vec() }
        }
        Rule::export => {
            let format = match command.get(Rule::format).word() {
                "json" => Format::Json,
                "meta" => Format::Meta,
                "dot" => Format::Dot,
                "html" => Format::Html,
                _ => Format::Variants,
            };
            Command::Export { format, path: nodes.first().copied(), file: command.find(Rule::file).map(file) }
        }
        Rule::save => Command::Save(file(command.get(Rule::file))),
        Rule::restore => Command::Restore(file(command.get(Rule::file))),
        Rule::show_tree => Command::ShowTree {
            tree: count(Rule::tree)?.map(TreeId::new),
            from: nodes.first().copied(),
            depth: count(Rule::depth)?,
        },
        Rule::show_node => {
            let detail = match command.word() {
                "node" => Detail::Node,
                "path" => Detail::Path,
                "folded" => Detail::Folded,
                _ => Detail::Meta,
            };
            Command::ShowNode(detail, nodes[0])
        }
        Rule::show_list => Command::List(match command.word() {
            "variants" => Listing::Variants,
            "resultants" => Listing::Resultants,
            "stats" => Listing::Stats,
            "trees" => Listing::Trees,
            "views" => Listing::Views,
            _ => Listing::Modules,
        }),
        Rule::show_module => {
            let part = match command.word() {
                "view" => Part::View,
                "sorts" => Part::Sorts,
                "ops" => Part::Ops,
                "eqs" => Part::Eqs,
                _ => Part::Module,
            };
            Command::ShowModule(part, name())
        }
        Rule::show_other => {
            let message = format!("Maude's `show {}` command is not supported", command.word());
            return Err(Diagnostic::at(command.span(), message).note("`show module` prints a module whole"));
        }
        Rule::set_include => Command::Set(Setting::Include(command.get(Rule::name).name(), on)),
        Rule::set_timeout => {
            let seconds = command.find(Rule::seconds).map(|seconds| match seconds.word().parse::<f64>() {
                Ok(value) if value > 0.0 && value <= 1e9 => Ok(value),
                _ => Err(Diagnostic::at(
                    seconds.span(),
                    "a timeout must be above 0 and not too large: at most 1000000000 seconds",
                )),
            });
            Command::Set(Setting::Timeout(seconds.transpose()?))
        }
        Rule::set_memory => match command.get(Rule::number).number()? {
            mebibytes @ 1..=1_000_000_000 => Command::Set(Setting::Memory(mebibytes)),
            _ => {
                return Err(Diagnostic::at(
                    command.span(),
                    "a memory limit must be above 0 and not too large: at most 1000000000 MiB",
                ));
            }
        },
        Rule::set_show => Command::Set(Setting::Show(command.get(Rule::switch).word().into(), on)),
        _ => Command::Set(Setting::Ignored),
    })
}

/// `command` has matched the first `head` tokens. One pass over its parts, because a client may send millions.
fn question(command: &Match, tokens: &[Token], head: usize) -> Result<Question, Diagnostic> {
    let mut question = Question { verb: Verb::Parse, bound: None, module: None, terms: Vec::new() };
    for part in command.parts() {
        match part.rule() {
            Rule::bound => question.bound = Some(part.get(Rule::number).number()?),
            Rule::home => question.module = Some(part.get(Rule::name).name()),
            Rule::rest => question.terms = spelled_out(&tokens[head - part.tokens().len()..]),
            rule => question.verb = verb(rule),
        }
    }
    Ok(question)
}

/// The tokens, with `such that` for `s.t.`.
fn spelled_out(tokens: &[Token]) -> Vec<Token> {
    let mut tokens = tokens.to_vec();
    if let Some(at) = tokens.iter().position(|token| token.is("s.t.")) {
        let words = ["such", "that"].map(|word| Token { text: word.into(), ..tokens[at] });
        tokens.splice(at..=at, words);
    }
    tokens
}

fn verb(rule: Rule) -> Verb {
    match rule {
        Rule::get_variants | Rule::get_irredundant => Verb::Variants { irredundant: rule == Rule::get_irredundant },
        Rule::get_constructor => Verb::ConstructorVariants,
        Rule::unify | Rule::irredundant_unify => Verb::Unify { irredundant: rule == Rule::irredundant_unify },
        Rule::variant_unify | Rule::filtered_unify => Verb::VariantUnify { filtered: rule == Rule::filtered_unify },
        Rule::variant_match => Verb::VariantMatch,
        Rule::matches => Verb::Match,
        Rule::reduce => Verb::Reduce,
        Rule::explore => Verb::Explore,
        Rule::embeds => Verb::Embeds,
        Rule::closed => Verb::Closed,
        _ => Verb::Parse,
    }
}

fn node(part: &Match) -> Result<NodeName, Diagnostic> {
    let (tree, number) = part.word().split_once('.').map_or((None, part.word()), |(tree, number)| (Some(tree), number));
    Ok(NodeName {
        tree: tree.map(|tree| part.digits(tree)).transpose()?.map(TreeId::new),
        number: NodeNumber::new(part.digits(number)?),
        span: part.span(),
    })
}

/// A path as typed, bare or in quotes.
pub fn file_name(text: &str, span: crate::syntax::Span) -> Name {
    let within = |quote: char| text.strip_prefix(quote).and_then(|inner| inner.strip_suffix(quote));
    let text = match (within('"'), within('\'')) {
        (Some(inner), _) => inner.replace("\\\"", "\""),
        (_, Some(inner)) => inner.into(),
        _ => text.replace("\\ ", " "),
    };
    Name { text, span }
}
