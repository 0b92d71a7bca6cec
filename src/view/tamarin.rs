//! Terms as a Tamarin model writes them. The text can be pasted into the model, or into a command.

use super::style::clipped;
use crate::signature::OpId;
use crate::tamarin::{Infix, Translation};
use crate::term::{Store, TermId, Variable};
use crate::util::deep;

/// The builtins' operators, each with what stands on both sides of its sign.
const INFIXES: [(Infix, &str); 5] =
    [(Infix::Union, " "), (Infix::Plus, " "), (Infix::Xor, " "), (Infix::Mult, ""), (Infix::Exp, "")];
/// In UTF-8.
const LONGEST_CHARACTER: usize = 4;

/// It goes by the names of operators and sorts, so the store may be that of any module with the model's signature.
pub struct TamarinPrinter<'a> {
    translation: &'a Translation,
    store: &'a Store,
    variables: &'a [Variable],
    /// Any further variables are this name with an index.
    stem: String,
    text: String,
    /// Writing stops beyond this many bytes.
    room: usize,
}

impl<'a> TamarinPrinter<'a> {
    pub fn new(translation: &'a Translation, store: &'a Store, variables: &'a [Variable]) -> Self {
        let mut stem = String::from("x");
        while variables.iter().any(|variable| variable.name.starts_with(&format!("{stem}."))) {
            stem.push('x');
        }
        Self { translation, store, variables, stem, text: String::new(), room: 0 }
    }

    /// The text, or its first characters and `...`, in at most `width` columns.
    pub fn elided(&mut self, term: TermId, width: usize) -> String {
        self.text.clear();
        self.room = width.saturating_mul(LONGEST_CHARACTER);
        self.write(term);
        clipped(&self.text, width)
    }

    fn write(&mut self, term: TermId) {
        if self.text.len() > self.room {
            return;
        }
        if self.store.is_variable(term) {
            return self.variable(term);
        }
        let name = function_name(self.translation, self.store, self.store.op(term));
        if let Some(sign) = self.sign(term) {
            self.operands(term, &sign);
        } else if name == "pair" {
            self.tuple(term);
        } else {
            self.application(term, name);
        }
    }

    fn variable(&mut self, term: TermId) {
        let index = self.store.var_id(term).index();
        // An identifier has no hyphen, so each stands for an underscore.
        let name = match self.variables.get(index) {
            Some(variable) => variable.name.replace('-', "_"),
            None => format!("{}.{}", self.stem, index + 1 - self.variables.len()),
        };
        let prefix = match self.store.signature().sorts.name(self.store.sort(term)) {
            "Fresh" => "~",
            "Pub" => "$",
            "TamNat" => "%",
            _ => "",
        };
        let is_hidden = prefix.is_empty() && self.translation.model.theory.signature.is_constant(&name);
        self.text += &format!("{prefix}{name}{}", if is_hidden { ":msg" } else { "" });
    }

    /// None unless the term is written with an infix operator.
    fn sign(&self, term: TermId) -> Option<String> {
        if self.store.is_variable(term) {
            return None;
        }
        let function = self.translation.function(&self.store.signature().op(self.store.op(term)).name)?;
        let (infix, gap) = INFIXES.into_iter().find(|(infix, _)| infix.function() == function.name)?;
        function.is_builtin.then(|| format!("{gap}{}{gap}", infix.sign()))
    }

    /// Few readers know the precedences, so an infix operand always gets parentheses.
    fn operands(&mut self, term: TermId, sign: &str) {
        for (place, &operand) in self.store.args(term).iter().enumerate() {
            if place > 0 {
                self.text += sign;
            }
            let [open, close] = if self.sign(operand).is_some() { ["(", ")"] } else { ["", ""] };
            self.text += open;
            deep(|| self.write(operand));
            self.text += close;
        }
    }

    fn tuple(&mut self, term: TermId) {
        let pair = self.store.op(term);
        let mut rest = term;
        self.text.push('<');
        while self.store.op(rest) == pair {
            deep(|| self.write(self.store.arg(rest, 0)));
            self.text += ", ";
            rest = self.store.arg(rest, 1);
        }
        deep(|| self.write(rest));
        self.text.push('>');
    }

    fn application(&mut self, term: TermId, name: &str) {
        let arguments = self.store.args(term);
        let function = self.translation.function(&self.store.signature().op(self.store.op(term)).name);
        let is_builtin = function.is_some_and(|function| function.is_builtin);
        self.text += match name {
            "one" if is_builtin => "1",
            "tone" if is_builtin => "%1",
            _ => name,
        };
        for (place, &argument) in arguments.iter().enumerate() {
            self.text += if place == 0 { "(" } else { ", " };
            deep(|| self.write(argument));
        }
        if !arguments.is_empty() {
            self.text.push(')');
        }
    }
}

/// The model's name for an operator. One that the model lacks keeps its own.
pub fn function_name<'a>(translation: &'a Translation, store: &'a Store, op: OpId) -> &'a str {
    let name = &store.signature().op(op).name;
    translation.function(name).map_or(name, |function| &function.name)
}
