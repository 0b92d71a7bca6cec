//! Small pieces of text that several views share.

use super::Shown;
use super::style::VariableSorts;
use crate::module::Module;
use crate::rewrite::{EquationId, Fragment, Justification};
use crate::signature::Operator;
use crate::syntax::{Naming, Printer, Syntax};
use crate::term::{Store, TermId};

/// A term inside a sentence is cut off after this many characters.
pub const INLINE: usize = 300;

pub fn printer<'a>(syntax: &'a Syntax, naming: Naming<'a>, sorts: VariableSorts) -> Printer<'a> {
    Printer::new(syntax, naming.with_sorts(sorts == VariableSorts::Shown))
}

/// A printer for each of the two families of variables, which alternate by level.
pub struct Levels<'a>([Printer<'a>; 2]);

impl<'a> Levels<'a> {
    pub fn new(syntax: &'a Syntax, sorts: VariableSorts) -> Self {
        Self([0, 1].map(|depth| printer(syntax, Naming::level(depth), sorts)))
    }

    pub fn at(&mut self, depth: usize) -> &mut Printer<'a> {
        &mut self.0[depth % 2]
    }

    /// The term in at most `width` characters.
    pub fn elided(&mut self, depth: usize, store: &Store, term: TermId, width: usize) -> String {
        self.at(depth).elided(store, term, width)
    }

    pub fn text(&mut self, depth: usize, store: &Store, term: TermId) -> Shown<String> {
        Ok(self.at(depth).print(store, term)?.into())
    }
}

/// `lhs = rhs`, with its condition.
pub fn equation_text(module: &Module, number: EquationId, sorts: VariableSorts, width: usize) -> String {
    let equation = &module.theory.equations[number];
    let store = &module.theory.store;
    let mut printer = printer(&module.syntax, Naming::user(&equation.variables), sorts);
    let mut term = |term| printer.elided(store, term, width);
    let mut text = format!("{} = {}", term(equation.lhs), term(equation.rhs));
    for (index, &fragment) in equation.condition.iter().enumerate() {
        text += if index == 0 { " if " } else { " /\\ " };
        text += &fragment_text(store, fragment, &mut term);
    }
    text
}

/// One conjunct of a condition.
pub fn fragment_text(store: &Store, fragment: Fragment, term: &mut impl FnMut(TermId) -> String) -> String {
    match fragment {
        Fragment::Equal(left, right) => format!("{} = {}", term(left), term(right)),
        Fragment::Match(left, right) => format!("{} := {}", term(left), term(right)),
        Fragment::HasSort(subject, sort) => format!("{} : {}", term(subject), store.signature().sorts.name(sort)),
    }
}

/// Its label, or else its place among the module's equations, as `show eqs` lists them.
pub fn equation_name(module: &Module, number: EquationId) -> String {
    if let Some(label) = &module.theory.equations[number].label {
        return label.clone();
    }
    // The user's equations and the prelude's are counted apart.
    let is_users = module.user_equations[number];
    let place = module.user_equations[..=number.index()].iter().filter(|&&other| other == is_users).count();
    if is_users { format!("eq{place}") } else { format!("prelude-eq{place}") }
}

/// `[label] lhs = rhs`
pub fn cited(module: &Module, number: EquationId) -> String {
    format!("[{}] {}", equation_name(module, number), equation_text(module, number, VariableSorts::Hidden, INLINE))
}

/// The kind of a normalisation step, and what it used.
pub fn justification(module: &Module, by: Justification) -> (&'static str, String) {
    let signature = module.theory.signature();
    match by {
        Justification::Equation(number) => ("equation", equation_name(module, number)),
        Justification::Builtin(op) => ("builtin", signature.op(op).name.clone()),
        Justification::Elided => ("equation", "further steps, not listed".into()),
        Justification::Axioms(op) => ("axiom", axioms_of(signature.op(op))),
    }
}

/// `assoc comm of _+_`
fn axioms_of(operator: &Operator) -> String {
    let axioms = operator.axioms;
    let flags = [(axioms.assoc, "assoc"), (axioms.comm, "comm"), (axioms.has_identity(), "id"), (axioms.idem, "idem")];
    let mut words = names_of_set(&flags);
    words.extend(["of", &operator.name]);
    words.join(" ")
}

/// The names of the flags that are set.
pub fn names_of_set<'a>(flags: &[(bool, &'a str)]) -> Vec<&'a str> {
    flags.iter().filter(|(is_set, _)| *is_set).map(|(_, name)| *name).collect()
}

/// A normalisation step's reason in brief: `[label]`, `axiom comm of _+_`.
pub fn reason(module: &Module, by: Justification) -> String {
    match justification(module, by) {
        ("equation", name) => format!("[{name}]"),
        (kind, name) => format!("{kind} {name}"),
    }
}
