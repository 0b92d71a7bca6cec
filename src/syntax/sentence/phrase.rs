//! Runs a rule of `grammar.pest` on a sentence's tokens, and leads from its matches back to the tokens.

use pest::Parser;
use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::ast::Name;
use crate::syntax::keywords::is_in;
use crate::syntax::token::span_of;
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
        let mut text = String::with_capacity(8 * tokens.len());
        let mut starts = Vec::with_capacity(tokens.len());
        for token in tokens {
            starts.push(text.len());
            // A string may hold blanks; its contents mean nothing to the grammar.
            text.push_str(if token.text.contains('"') { "\"\"" } else { &token.text });
            text.push(' ');
        }
        Self { tokens, text, starts }
    }

    pub fn check_nesting(&self) -> Result<(), Diagnostic> {
        let mut depth = 0usize;
        for token in self.tokens {
            match token.text.as_str() {
                "(" | "{" => depth += 1,
                ")" | "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth > DEEPEST_BRACKETS {
                let message = format!("brackets are nested more than {DEEPEST_BRACKETS} deep in a declaration");
                return Err(Diagnostic::at(token.span, message).our_limit());
            }
        }
        Ok(())
    }

    pub fn first_match(&'t self, rule: Rule) -> Option<Match<'t>> {
        Grammar::parse(rule, &self.text).ok()?.next().map(|pair| Match { sentence: self, pair })
    }

    /// The matches directly inside `rule`, in a sentence that is not empty.
    /// `known` are the words to suggest for a misspelt one.
    pub fn parse(&'t self, rule: Rule, known: &[&str]) -> Result<Vec<Match<'t>>, Diagnostic> {
        match Grammar::parse(rule, &self.text) {
            Ok(pairs) => Ok(pairs.map(|pair| Match { sentence: self, pair }).collect()),
            Err(error) => Err(self.explain(&error, known)),
        }
    }

    fn explain(&self, error: &Error<Rule>, known: &[&str]) -> Diagnostic {
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        let wanted = expectation(error);
        let mut at = self.token_from(offset);
        // A keyword inside a rule leaves no trace in pest's report, so the place is the first word that is none.
        if wanted.is_empty() {
            at += self.tokens[at..].iter().take_while(|token| is_in(token, known)).count();
        }
        if let Some(token) = self.tokens.get(at) {
            let error = Diagnostic::at(token.span, format!("unexpected {}{wanted}", quoted(&token.text)));
            return error.suggest(&token.text, known.iter().copied());
        }
        let last = &self.tokens[self.tokens.len() - 1];
        Diagnostic::at(last.span, format!("something is missing after {}{wanted}", quoted(&last.text))).unfinished()
    }

    /// The index of the first token at or after this offset of the text.
    fn token_from(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start < offset)
    }
}

/// The end of a message, which says what the grammar would have taken. It may be empty.
fn expectation(error: &Error<Rule>) -> String {
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else { return String::new() };
    let mut wanted: Vec<&str> = positives.iter().filter_map(|&rule| description(rule)).collect();
    wanted.dedup();
    if wanted.is_empty() { String::new() } else { format!("; expected {}", wanted.join(" or ")) }
}

fn description(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::name | Rule::word | Rule::op_names => "a name",
        Rule::sort | Rule::layer | Rule::profile => "a sort",
        Rule::number | Rule::seconds => "a number",
        Rule::node => "a node such as `V4`",
        Rule::tree => "a tree such as `T2`",
        Rule::file => "a file name",
        Rule::option => "`fold`, `vfold` or `path`",
        Rule::states => "`states`",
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
        let span = self.pair.as_span();
        &self.sentence.tokens[self.sentence.token_from(span.start())..self.sentence.token_from(span.end())]
    }

    /// The first token's text.
    pub fn word(&self) -> &'s str {
        self.tokens().first().map_or("", |token| &token.text)
    }

    pub fn span(&self) -> Span {
        let tokens = if self.tokens().is_empty() { self.sentence.tokens } else { self.tokens() };
        span_of(tokens)
    }

    /// The tokens run together, as in the name of a sort.
    pub fn name(&self) -> Name {
        Name { text: self.tokens().iter().flat_map(|token| token.text.split('`')).collect(), span: self.span() }
    }

    pub fn number(&self) -> Result<usize, Diagnostic> {
        self.digits(self.word())
    }

    /// The number in the part for `rule`, if there is such a part.
    pub fn number_in(&self, rule: Rule) -> Result<Option<usize>, Diagnostic> {
        self.find(rule).map(|part| part.get(Rule::number).number()).transpose()
    }

    pub fn digits(&self, text: &str) -> Result<usize, Diagnostic> {
        let digits = text.trim_start_matches(char::is_alphabetic);
        let number = digits.parse::<i64>().ok().and_then(|number| usize::try_from(number).ok());
        number.ok_or_else(|| Diagnostic::at(self.span(), format!("the number {} is too large", quoted(digits))))
    }
}
