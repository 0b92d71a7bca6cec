//! Reads the equational theory of a Tamarin model, and writes it as a Maude module.
//!
//! Each equation is labelled with its file and line, so whatever later names an equation points into the model.

mod builtins;
mod theory;

use std::rc::Rc;

use pest::Parser;
use pest::error::InputLocation;

use super::{Diagnostic, Span, quoted};
use builtins::BUILTINS;
use theory::Theory;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/spthy/spthy.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

const DEEPEST_BRACKETS: usize = 2000;
const DEEPEST_INCLUDE: usize = 32;
/// Room for the grammar's recursion on [`DEEPEST_BRACKETS`].
const STACK: usize = 256 << 20;

#[derive(Clone)]
pub struct File {
    pub source: u32,
    /// Without its folder.
    pub name: String,
    pub text: Rc<str>,
}

/// Opens the file that another one includes by this path, or says why it cannot.
pub type Opener<'a> = dyn FnMut(&File, &str) -> Result<File, String> + 'a;

/// The text of the module. `flags` are defined for `#ifdef`.
pub fn translate(file: &File, flags: &[String], open: &mut Opener) -> Result<String, Vec<Diagnostic>> {
    let mut reader = ModelReader {
        theory: Theory::default(),
        flags: flags.to_vec(),
        open,
        including: Vec::new(),
        errors: Vec::new(),
    };
    match stacker::grow(STACK, || reader.model(file)) {
        Ok(name) if reader.errors.is_empty() => Ok(reader.theory.module(&name)),
        outcome => Err(reader.errors.into_iter().chain(outcome.err()).collect()),
    }
}

struct ModelReader<'a, 'o> {
    theory: Theory,
    flags: Vec<String>,
    open: &'a mut Opener<'o>,
    including: Vec<Rc<str>>,
    errors: Vec<Diagnostic>,
}

/// Where the item being read starts.
#[derive(Clone, Copy)]
struct Place<'a> {
    file: &'a File,
    offset: usize,
    /// The builtin whose definition this is.
    builtin: Option<&'a str>,
}

impl Place<'_> {
    fn span(self, pair: &Pair) -> Span {
        let start = self.offset + pair.as_span().start();
        Span { source: self.file.source, start: start as u32, end: (start + pair.as_str().trim_end().len()) as u32 }
    }

    fn error(self, pair: &Pair, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span(pair), message)
    }

    fn parse<'t>(self, rule: Rule, text: &'t str, expected: &str) -> Result<Option<Pair<'t>>, Diagnostic> {
        Grammar::parse(rule, &text[self.offset..]).map(|mut pairs| pairs.next()).map_err(|error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            let rest = text[self.offset + at..].trim_start();
            let word = rest
                .split_inclusive(|character: char| !character.is_alphanumeric())
                .next()
                .unwrap_or_default()
                .trim_end();
            let start = (text.len() - rest.len()) as u32;
            let message = match word {
                _ if rest.starts_with("/*") => "this comment is never closed".into(),
                "" => format!("the file ends too early; expected {expected}"),
                _ => format!("unexpected {}; expected {expected}", quoted(word)),
            };
            Diagnostic::at(Span { source: self.file.source, start, end: start + word.len() as u32 }, message)
        })
    }
}

impl ModelReader<'_, '_> {
    /// Gives the theory's name.
    fn model(&mut self, file: &File) -> Result<String, Diagnostic> {
        check_nesting(file)?;
        let place = Place { file, offset: 0, builtin: None };
        let header = place.parse(Rule::header, &file.text, "`theory NAME begin`")?;
        let (name, offset) = header.map_or((String::new(), 0), |header| {
            let name = header.clone().into_inner().skip_while(|part| part.as_rule() != Rule::theory).nth(1);
            (name.map_or(String::new(), |name| name.as_str().into()), header.as_span().end())
        });
        self.builtin(BUILTINS[0])?;
        self.items(Place { offset, ..place })?;
        Ok(name)
    }

    fn builtin(&mut self, (name, text): (&str, &str)) -> Result<(), Diagnostic> {
        let file = File { source: u32::MAX, name: name.into(), text: text.into() };
        self.items(Place { file: &file, offset: 0, builtin: Some(name) })
    }

    fn items(&mut self, mut place: Place) -> Result<(), Diagnostic> {
        let (text, mut conditions) = (&*place.file.text, Vec::new());
        while let Some(item) =
            place.parse(Rule::item, text, "a declaration or an equation, a comma, or the next section")?
        {
            let mut end = place.offset + item.as_span().end();
            match item.as_rule() {
                Rule::EOI => break,
                Rule::finish
                    if text[..place.offset + item.as_span().start()].trim_end_matches([' ', '\t']).ends_with('\n')
                        && conditions.is_empty() =>
                {
                    break;
                }
                Rule::define => self.flags.extend(item.into_inner().map(|flag| flag.as_str().into())),
                Rule::include => self.include(place, &item)?,
                Rule::ifdef => {
                    conditions.push(place.span(&item));
                    if !item.into_inner().skip(1).all(|condition| self.holds(condition)) {
                        end = skip_branch(text, end, true);
                    }
                }
                Rule::otherwise | Rule::endif if conditions.is_empty() => {
                    return Err(place.error(&item, "there is no `#ifdef` for this"));
                }
                Rule::otherwise => end = skip_branch(text, end, false),
                Rule::endif => drop(conditions.pop()),
                Rule::builtins => {
                    for name in item.into_inner() {
                        match BUILTINS.iter().find(|(known, _)| *known == name.as_str()) {
                            Some(&builtin) => {
                                self.builtin(builtin).map_err(|error| place.error(&name, error.message))?
                            }
                            None => {
                                let error = place.error(&name, format!("unknown builtin {}", quoted(name.as_str())));
                                self.errors
                                    .push(error.suggest(name.as_str(), BUILTINS.iter().map(|(known, _)| *known)));
                            }
                        }
                    }
                }
                Rule::functions | Rule::equations | Rule::macros => {
                    for entry in item.into_inner() {
                        match self.theory.read(place, entry) {
                            Err(error) if place.builtin.is_some() => return Err(error),
                            outcome => self.errors.extend(outcome.err()),
                        }
                    }
                }
                _ => {}
            }
            place.offset = end;
        }
        conditions.pop().map_or(Ok(()), |span| Err(Diagnostic::at(span, "this `#ifdef` has no `#endif`")))
    }

    fn include(&mut self, place: Place, item: &Pair) -> Result<(), Diagnostic> {
        let path = item.clone().into_inner().as_str();
        let file = (self.open)(place.file, path).map_err(|reason| place.error(item, reason))?;
        self.including.push(place.file.text.clone());
        if self.including.contains(&file.text) || self.including.len() > DEEPEST_INCLUDE {
            return Err(place.error(item, format!("include cycle: {} includes itself", quoted(path))));
        }
        check_nesting(&file)?;
        self.items(Place { file: &file, offset: 0, builtin: None })?;
        self.including.pop();
        Ok(())
    }

    fn holds(&self, condition: Pair) -> bool {
        match condition.as_rule() {
            Rule::either => condition.into_inner().any(|part| self.holds(part)),
            Rule::both => condition.into_inner().all(|part| self.holds(part)),
            Rule::literal => condition.into_inner().fold(false, |value, part| value != self.holds(part)),
            Rule::not => true,
            _ => self.flags.iter().any(|flag| flag == condition.as_str()),
        }
    }
}

/// Where reading goes on after a branch that is not taken: at its `#endif`, or after its `#else`.
fn skip_branch(text: &str, start: usize, until_else: bool) -> usize {
    let mut depth = 0usize;
    for at in text[start..].match_indices('#').map(|(at, _)| start + at) {
        match &text[at..] {
            rest if rest.starts_with("#ifdef") && text[..at].trim_end_matches([' ', '\t']).ends_with('\n') => {
                depth += 1
            }
            rest if rest.starts_with("#else") && depth == 0 && until_else => return at + "#else".len(),
            rest if rest.starts_with("#endif") && depth == 0 => return at,
            rest if rest.starts_with("#endif") => depth -= 1,
            _ => {}
        }
    }
    text.len()
}

/// The grammar recurses on brackets outside comments.
fn check_nesting(file: &File) -> Result<(), Diagnostic> {
    let (mut depth, mut comments, mut line_comment, bytes) = (0usize, 0usize, false, file.text.as_bytes());
    for at in 0..bytes.len() {
        match &bytes[at..] {
            [b'\n', ..] => line_comment = false,
            _ if line_comment => {}
            [b'/', b'*', ..] => comments += 1,
            [b'*', b'/', ..] => comments = comments.saturating_sub(1),
            _ if comments > 0 => {}
            [b'/', b'/', ..] => line_comment = true,
            [b'(' | b'<' | b'{', ..] => depth += 1,
            [b')' | b'>', ..] => depth = depth.saturating_sub(1),
            // The key after `f{…}` is still inside it.
            [b'}', rest @ ..]
                if !rest
                    .iter()
                    .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'{')
                    .any(|&byte| byte == b'{') =>
            {
                depth = depth.saturating_sub(1)
            }
            _ => {}
        }
        if depth > DEEPEST_BRACKETS {
            let span = Span { source: file.source, start: at as u32, end: at as u32 + 1 };
            return Err(Diagnostic::at(
                span,
                format!("brackets are nested too deeply: the limit is {DEEPEST_BRACKETS} levels"),
            ));
        }
    }
    Ok(())
}
