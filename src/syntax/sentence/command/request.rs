//! The commands about terms. Their terms stay tokens, since only a module can read them.

use crate::syntax::ast::{Name, Request, Verb};
use crate::syntax::lexer::Lexer;
use crate::syntax::sentence::phrase::{Rule, Sentence};
use crate::syntax::{Diagnostic, Span, Token};

/// None if the tokens are another command.
pub fn parse(tokens: &[Token]) -> Result<Option<Request>, Diagnostic> {
    // The terms may be huge and mean nothing to the grammar. The words before them have no parenthesis.
    let head = tokens.iter().position(|token| token.is("(")).unwrap_or(tokens.len());
    let sentence = Sentence::new(&tokens[..head]);
    let Some(command) = sentence.first_match(Rule::question) else { return Ok(None) };
    let mut request = Request { verb: Verb::Parse, bound: None, module: None, terms: Vec::new() };
    for part in command.parts() {
        match part.rule() {
            Rule::bound => request.bound = Some(part.get(Rule::number).number()?),
            Rule::home => request.module = Some(part.get(Rule::name).name()),
            Rule::rest => request.terms = spelled_out(&tokens[head - part.tokens().len()..]),
            rule => request.verb = verb(rule),
        }
    }
    Ok(Some(request))
}

/// Reads `[in M :] TERMS`, which is what follows a verb. Gives the request and its place.
pub fn read_request(verb: Verb, text: &str, source: u32) -> Result<(Request, Span), Diagnostic> {
    let mut lexer = Lexer::new(text, source, 0);
    let tokens: Vec<Token> = lexer.by_ref().collect();
    if let Some(fault) = lexer.fault {
        return Err(fault);
    }
    let (module, terms) = match &tokens[..] {
        [first, name, colon, terms @ ..] if first.is("in") && colon.is(":") => {
            (Some(Name { text: name.text.to_string(), span: name.span }), terms)
        }
        terms => (None, terms),
    };
    Ok((Request { verb, bound: None, module, terms: spelled_out(terms) }, lexer.span(0, text.len())))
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
        Rule::get_variants => Verb::Variants,
        Rule::get_irredundant => Verb::IrredundantVariants,
        Rule::get_constructor => Verb::ConstructorVariants,
        Rule::unify => Verb::Unify,
        Rule::irredundant_unify => Verb::IrredundantUnify,
        Rule::variant_unify => Verb::VariantUnify,
        Rule::filtered_unify => Verb::FilteredVariantUnify,
        Rule::variant_match => Verb::VariantMatch,
        Rule::matches => Verb::Match,
        Rule::reduce => Verb::Reduce,
        Rule::explore => Verb::Explore,
        Rule::embeds => Verb::Embeds,
        Rule::closed => Verb::Closed,
        _ => Verb::Parse,
    }
}
