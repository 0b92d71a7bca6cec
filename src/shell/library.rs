//! The shell as a library: the crate's public items.

use super::console::Console;
use super::failure::Outcome;
use super::input::Ending;
use super::session::Shell;
use super::sources::printable;
use crate::narrow::{Goal, Purpose};
use crate::syntax::ast::{Command, Item};
use crate::syntax::{Diagnostic, Naming, Next, Printer, Reader};

/// Modules, trees and settings, as at the prompt.
pub struct Session(Shell);

/// The messages of the commands that failed, as the shell prints them.
#[derive(Debug, thiserror::Error)]
#[error("{messages}")]
pub struct Error {
    messages: String,
    output: String,
}

impl Error {
    /// What the commands printed all the same.
    pub fn output(&self) -> &str {
        &self.output
    }
}

/// One variant, in Maude's syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variant {
    /// The normal form of the input's instance.
    pub term: String,
    /// The term's least sort.
    pub sort: String,
    /// Each variable of the input, and its value.
    pub substitution: Vec<(String, String)>,
}

/// The answer of [`Session::variants`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variants {
    /// In the order of `get variants`.
    pub variants: Vec<Variant>,
    /// Whether every variant of the term is known to be an instance of one of these.
    pub complete: bool,
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A session with only the prelude.
    pub fn new() -> Self {
        Self(Shell::new(Console::in_memory()))
    }

    /// Runs modules and commands as a script, and gives what they print. Warnings are dropped unless a command fails.
    ///
    /// # Errors
    /// If a command fails. The others are still run.
    pub fn run(&mut self, script: &str) -> Result<String, Error> {
        self.0.run_text("input", &printable(script), Ending::Argument);
        self.finish()
    }

    /// The variants of a term in the current module: all of them, or the first `bound`. Without a bound or a
    /// `set timeout`, a term with infinitely many runs into the memory limit.
    ///
    /// # Errors
    /// If the term cannot be read, or a limit ends the search.
    pub fn variants(&mut self, term: &str, bound: Option<usize>) -> Result<Variants, Error> {
        let text = format!("explore {}\n.", printable(term));
        let source = self.0.sources.add("input", text.as_str().into(), 0);
        let found = self.narrow(&text, source, bound).map_err(|failure| self.0.report(failure, None));
        self.0.sources.discard(source);
        self.finish().map(|_| found.unwrap_or(Variants { variants: Vec::new(), complete: false }))
    }

    fn narrow(&mut self, text: &str, source: u32, bound: Option<usize>) -> Outcome<Variants> {
        let mut reader = Reader::new(text, source, 0);
        let (Next::Item(Item::Command(Command::Ask(question)), place), Next::End) = (reader.read(), reader.read())
        else {
            return Err(Diagnostic::new("this is not one term").into());
        };
        let budget = self.0.budget(false);
        let problem = self.0.read_problem(&question, place, &budget)?;
        let (module, mut tree) = (problem.module.clone(), problem.into_tree(Purpose::Variants, &budget)?);
        if tree.is_contradictory(&budget)? {
            return Ok(Variants { variants: Vec::new(), complete: true });
        }
        tree.grow(Goal { variants: bound, ..Goal::default() }, &budget)?;
        let complete = tree.is_complete(&budget)? && bound != Some(0);
        let mut printers = [0, 1].map(|depth| Printer::new(&module.syntax, Naming::level(depth)));
        let variants = tree.published().iter().take(bound.unwrap_or(usize::MAX)).map(|&id| {
            let printer = &mut printers[tree.node(id).depth % 2];
            let texts = tree.row(id).iter().map(|&term| printer.print(&tree.store, term).map(String::from));
            let mut texts = texts.collect::<Result<Vec<_>, _>>()?;
            let names = tree.query.variables.iter().map(|variable| Printer::variable_name(&module.syntax, variable));
            let sort = tree.store.signature().sorts.name(tree.store.sort(tree.term(id))).into();
            Ok(Variant { term: texts.remove(0), sort, substitution: names.zip(texts).collect() })
        });
        Ok(Variants { variants: variants.collect::<Outcome<_>>()?, complete })
    }

    fn finish(&mut self) -> Result<String, Error> {
        let [output, messages] = self.0.console.take();
        self.0.finished = false;
        if std::mem::take(&mut self.0.failed) { Err(Error { messages, output }) } else { Ok(output) }
    }
}
