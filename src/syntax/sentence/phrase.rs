//! Runs a rule of `grammar.pest` on a sentence's tokens, and leads from its matches back to the tokens.

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::ast::Name;
use crate::syntax::{Diagnostic, Span, Token, quoted};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar.pest"]
struct Grammar;

/// The grammar recurses on brackets, in sort names and module expressions.
const DEEPEST_BRACKETS: usize = 64;

pub struct Sentence<'t> {
    tokens: &'t [Token],
    text: String,
    /// Where each token starts in `text`.
    starts: Vec<usize>,
}

/// A match of one rule.
#[derive(Clone)]
pub struct Match<'s> {
    sentence: &'s Sentence<'s>,
    pair: Pair<'s, Rule>,
}

impl<'t> Sentence<'t> {
    pub fn new(tokens: &'t [Token]) -> Self {
        let (mut text, mut starts) = (String::with_capacity(8 * tokens.len()), Vec::with_capacity(tokens.len()));
        for token in tokens {
            starts.push(text.len());
            // A string may hold blanks; its contents mean nothing to the grammar.
            match *token.text.as_bytes() {
                [only] if only != b'"' => text.push(only.into()),
                ref bytes => text.push_str(if bytes.contains(&b'"') { "\"\"" } else { &token.text }),
            }
            text.push(' ');
        }
        Self { tokens, text, starts }
    }

    pub fn check_nesting(&self) -> Result<(), Diagnostic> {
        let mut depth = 0usize;
        let too_deep = self.tokens.iter().find(|token| {
            depth = (depth + usize::from(token.is("(") || token.is("{")))
                .saturating_sub(usize::from(token.is(")") || token.is("}")));
            depth > DEEPEST_BRACKETS
        });
        too_deep.map_or(Ok(()), |token| {
            Err(Diagnostic::at(
                token.span,
                format!("brackets are nested more than {DEEPEST_BRACKETS} deep in a declaration"),
            ))
        })
    }

    pub fn first_match(&'t self, rule: Rule) -> Option<Match<'t>> {
        Grammar::parse(rule, &self.text).ok()?.next().map(|pair| Match { sentence: self, pair })
    }

    /// The matches directly inside `rule`, in a sentence that is not empty.
    /// `known` are the words to suggest for a misspelt one.
    pub fn parse(&'t self, rule: Rule, known: &[&str]) -> Result<Vec<Match<'t>>, Diagnostic> {
        let error = match Grammar::parse(rule, &self.text) {
            Ok(pairs) => return Ok(pairs.map(|pair| Match { sentence: self, pair }).collect()),
            Err(error) => error,
        };
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        let rules = match &error.variant {
            ErrorVariant::ParsingError { positives, .. } => &positives[..],
            ErrorVariant::CustomError { .. } => &[],
        };
        let mut wanted: Vec<&str> = rules.iter().filter_map(|&rule| description(rule)).collect();
        wanted.dedup();
        let wanted = if wanted.is_empty() { String::new() } else { format!("; expected {}", wanted.join(" or ")) };
        let mut at = self.starts.partition_point(|&start| start < offset);
        // A keyword inside a rule leaves no trace in pest's report, so the place is the first word that is none.
        if wanted.is_empty() {
            let keywords = self.tokens[at..].iter().take_while(|token| known.contains(&token.text.as_str())).count();
            at += keywords;
        }
        Err(match self.tokens.get(at) {
            Some(token) => Diagnostic::at(token.span, format!("unexpected {}{wanted}", quoted(&token.text)))
                .suggest(&token.text, known.iter().copied()),
            None => {
                let last = &self.tokens[self.tokens.len() - 1];
                Diagnostic::at(last.span, format!("something is missing after {}{wanted}", quoted(&last.text)))
                    .unfinished(true)
            }
        })
    }
}

fn description(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::name | Rule::word | Rule::op_names => "a name",
        Rule::sort | Rule::layer | Rule::profile => "a sort",
        Rule::number | Rule::seconds => "a number",
        Rule::node => "a node such as `V4`",
        Rule::tree => "a tree such as `T2`",
        Rule::file => "a file name",
        Rule::on => "`on`",
        Rule::off => "`off`",
        Rule::arrow => "`->`",
        Rule::attribute => "an attribute",
        Rule::strength => "`e`, `E` or `&`",
        Rule::format => "`json`, `meta`, `dot`, `html` or `variants`",
        Rule::expression | Rule::renamed => "a module",
        Rule::body | Rule::unit => "a term",
        Rule::EOI => "a period",
        _ => return None,
    })
}

impl<'s> Match<'s> {
    pub fn rule(&self) -> Rule {
        self.pair.as_rule()
    }

    pub fn parts(&self) -> impl Iterator<Item = Match<'s>> + use<'s> {
        let sentence = self.sentence;
        self.pair.clone().into_inner().map(move |pair| Match { sentence, pair })
    }

    pub fn all(&self, rule: Rule) -> impl Iterator<Item = Match<'s>> + use<'s> {
        self.parts().filter(move |part| part.rule() == rule)
    }

    pub fn find(&self, rule: Rule) -> Option<Match<'s>> {
        self.all(rule).next()
    }

    pub fn has(&self, rule: Rule) -> bool {
        self.find(rule).is_some()
    }

    /// A part that the grammar always has.
    pub fn get(&self, rule: Rule) -> Match<'s> {
        self.find(rule).unwrap_or_else(|| self.clone())
    }

    pub fn tokens(&self) -> &'s [Token] {
        let (span, starts) = (self.pair.as_span(), &self.sentence.starts);
        &self.sentence.tokens
            [starts.partition_point(|&start| start < span.start())..starts.partition_point(|&start| start < span.end())]
    }

    /// The first token's text.
    pub fn word(&self) -> &'s str {
        self.tokens().first().map_or("", |token| &token.text)
    }

    pub fn span(&self) -> Span {
        let tokens = if self.tokens().is_empty() { self.sentence.tokens } else { self.tokens() };
        tokens[0].span.to(tokens[tokens.len() - 1].span)
    }

    /// The tokens run together, as in the name of a sort.
    pub fn name(&self) -> Name {
        Name { text: self.tokens().iter().flat_map(|token| token.text.split('`')).collect(), span: self.span() }
    }

    pub fn number(&self) -> Result<usize, Diagnostic> {
        self.digits(self.word())
    }

    pub fn digits(&self, text: &str) -> Result<usize, Diagnostic> {
        let digits = text.trim_start_matches(char::is_alphabetic);
        let number = digits
            .parse::<u64>()
            .ok()
            .filter(|&number| number <= i64::MAX as u64)
            .and_then(|number| usize::try_from(number).ok());
        number.ok_or_else(|| Diagnostic::at(self.span(), format!("the number {} is too large", quoted(digits))))
    }
}
