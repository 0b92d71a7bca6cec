//! Small pieces of text that several views share.

use super::Shown;
use crate::module::Module;
use crate::rewrite::{EquationId, Fragment, Justification};
use crate::syntax::{Naming, Printer, Syntax};
use crate::term::{Store, TermId};

/// A term inside a sentence is cut off after this many characters.
pub const INLINE: usize = 300;

/// A printer for each of the two families of variables, which alternate by level.
pub struct Levels<'a>([Printer<'a>; 2]);

impl<'a> Levels<'a> {
    pub fn new(syntax: &'a Syntax, sorts: bool) -> Self {
        Self([0, 1].map(|depth| Printer::new(syntax, Naming::level(depth).with_sorts(sorts))))
    }

    pub fn at(&mut self, depth: usize) -> &mut Printer<'a> {
        &mut self.0[depth % 2]
    }

    pub fn text(&mut self, depth: usize, store: &Store, term: TermId) -> Shown<String> {
        Ok(self.at(depth).print(store, term)?.into())
    }
}

/// `lhs = rhs`, with its condition.
pub fn equation_text(module: &Module, number: EquationId, sorts: bool, width: usize) -> String {
    let (equation, store) = (&module.theory.equations[number], &module.theory.store);
    let mut printer = Printer::new(&module.syntax, Naming::user(&equation.variables).with_sorts(sorts));
    let mut term = |term| printer.elided(store, term, width);
    let mut text = format!("{} = {}", term(equation.lhs), term(equation.rhs));
    for (index, &fragment) in equation.condition.iter().enumerate() {
        text += if index == 0 { " if " } else { " /\\ " };
        text += &match fragment {
            Fragment::Equal(left, right) => format!("{} = {}", term(left), term(right)),
            Fragment::Match(left, right) => format!("{} := {}", term(left), term(right)),
            Fragment::HasSort(subject, sort) => format!("{} : {}", term(subject), store.signature().sorts.name(sort)),
        };
    }
    text
}

/// Its label, or else its place among the module's equations, as `show eqs` lists them.
pub fn equation_name(module: &Module, number: EquationId) -> String {
    let place =
        || module.user_equations[..=number.index()].iter().filter(|&&own| own == module.user_equations[number]).count();
    let unlabelled = || format!("{}eq{}", if module.user_equations[number] { "" } else { "prelude-" }, place());
    module.theory.equations[number].label.clone().unwrap_or_else(unlabelled)
}

/// `[label] lhs = rhs`
pub fn cited(module: &Module, number: EquationId) -> String {
    format!("[{}] {}", equation_name(module, number), equation_text(module, number, false, INLINE))
}

/// The kind of a normalisation step, and what it used.
pub fn justification(module: &Module, by: Justification) -> (&'static str, String) {
    let signature = module.theory.signature();
    match by {
        Justification::Equation(number) => ("equation", equation_name(module, number)),
        Justification::Builtin(op) => ("builtin", signature.op(op).name.clone()),
        Justification::Elided => ("equation", "further steps, not listed".into()),
        Justification::Axioms(op) => {
            let (name, axioms) = (&signature.op(op).name, signature.op(op).axioms);
            let names = [
                (axioms.assoc, "assoc "),
                (axioms.comm, "comm "),
                (axioms.has_identity(), "id "),
                (axioms.idem, "idem "),
            ];
            (
                "axiom",
                format!(
                    "{}of {name}",
                    names.iter().filter(|(has, _)| *has).map(|(_, axiom)| *axiom).collect::<String>()
                ),
            )
        }
    }
}

/// A normalisation step's reason in brief: `[label]`, `axiom comm of _+_`.
pub fn reason(module: &Module, by: Justification) -> String {
    match justification(module, by) {
        ("equation", name) => format!("[{name}]"),
        (kind, name) => format!("{kind} {name}"),
    }
}
