//! What Tamarin would refuse in the declarations and equations of a model that glints can read.

use super::model::Model;
use super::tree::{Head, Infix, Sort, Term, Word};
use crate::syntax::{Diagnostic, Span, quoted};

/// The builtins' own names, whether or not the model uses those builtins.
const RESERVED: [&str; 9] = ["mun", "one", "exp", "mult", "inv", "pmult", "em", "zero", "xor"];
const KEYWORDS: [&str; 4] = ["in", "let", "rule", "diff"];

impl Model {
    /// Equal sides are left to the caller, since they may be equal only modulo the axioms.
    pub fn refusals(&self) -> Vec<Diagnostic> {
        let mut refusals = self.theory.roles.conflicts.clone();
        let functions = self.declarations.iter().map(|declaration| &declaration.name);
        let macros = self.macros.iter().map(|definition| &definition.name);
        for Word { text, span } in functions.chain(macros) {
            if is_reserved(text) {
                refusals.push(Diagnostic::at(*span, format!("{} is reserved, and cannot be declared", quoted(text))));
            }
        }
        for equation in self.equations.iter().flat_map(|block| &block.list) {
            let terms = [equation.left.subterms(), equation.right.subterms()].concat();
            refusals.extend(terms.into_iter().find_map(forbidden));
        }
        refusals.extend(self.missing_end());
        refusals
    }

    fn missing_end(&self) -> Option<Diagnostic> {
        let file = self.files.first()?;
        // The `end` may have gone with an item that only Tamarin can read.
        let has_end = |span: &Span| {
            span.source == file.source && file.text[span.start as usize..].split_whitespace().any(|word| word == "end")
        };
        if self.end.is_some() || self.unread.last().is_some_and(has_end) {
            return None;
        }
        let last = file.text.trim_end().len() as u32;
        Some(Diagnostic::at(Span { source: file.source, start: last, end: last }, "the theory's `end` is missing"))
    }
}

fn is_reserved(name: &str) -> bool {
    RESERVED.contains(&name) || KEYWORDS.contains(&name)
}

/// Why the top of this term cannot stand in an equation.
fn forbidden(term: &Term) -> Option<Diagnostic> {
    let (span, what) = match &term.head {
        Head::Infix(Infix::Declared(name), _) if !is_reserved(name) => return None,
        Head::Infix(infix, place) => (*place, format!("the built-in operator `{}`", infix.sign())),
        Head::Name(text, Sort::Pub) => (term.span, format!("the public name {text}; declare a constant for it")),
        Head::Name(text, Sort::Nat) => (term.span, format!("the name {text}")),
        Head::Function(name) if is_reserved(&name.text) => (name.span, format!("the reserved name `{}`", name.text)),
        Head::Variable(variable) if is_reserved(&variable.name) => {
            (term.span, format!("the reserved name `{}`", variable.name))
        }
        _ => return None,
    };
    Some(Diagnostic::at(span, format!("an equation cannot use {what}")))
}
