//! Gives the variables of new equations names like the user's, and writes equations.

use crate::module::Module;
use crate::repair::{Equation, Origin, Sides};
use crate::rewrite::EquationId;
use crate::signature::SortId;
use crate::syntax::{Naming, Printer};
use crate::term::{Store, TermId, Variable};
use crate::util::Set;
use crate::view::tamarin::TamarinPrinter;
use crate::view::terms::INLINE;

const STEMS: [&str; 6] = ["X", "Y", "Z", "U", "V", "W"];

/// An equation with the names of its variables, by index. One that is `inferred` is written without its sort.
#[derive(Clone)]
pub struct Statement {
    pub label: Option<String>,
    pub sides: Sides,
    pub variables: Vec<Variable>,
}

pub struct Speller<'a> {
    pub module: &'a Module,
    pub store: Store,
    /// The user's variables, in their order of appearance, and then those that were made up.
    known: Vec<Variable>,
    /// The words of operators, and the names of variables.
    taken: Set<String>,
}

impl<'a> Speller<'a> {
    pub fn new(module: &'a Module, store: Store) -> Self {
        let theory = &module.theory;
        let mut aliases: Vec<(&String, &SortId)> = module.syntax.aliases.iter().collect();
        aliases.sort();
        let declared = aliases.into_iter().map(|(name, &sort)| Variable { name: name.clone(), sort, inferred: false });
        let subject = module.subject();
        let written = subject.written().flat_map(|id| &theory.equations[id].variables).cloned();
        let mut known: Vec<Variable> = Vec::new();
        for variable in written.chain(declared) {
            if known.iter().all(|other| other.name != variable.name) {
                known.push(variable);
            }
        }
        let signature = theory.signature();
        let words = signature.ops().flat_map(|op| signature.op(op).name.split(['_', '`', ' ']));
        let taken = words.map(String::from).chain(known.iter().map(|variable| variable.name.clone())).collect();
        Self { module, store, known, taken }
    }

    /// The variables that a module must declare, besides the user's.
    pub fn made_up(&self) -> impl Iterator<Item = &Variable> {
        self.known.iter().filter(|variable| variable.inferred)
    }

    /// A name that means nothing yet.
    pub fn fresh_name(&mut self, stems: &[&str]) -> String {
        for round in 0.. {
            for stem in stems {
                let mut name = if round == 0 { stem.to_string() } else { format!("{stem}{round}") };
                if self.module.model().is_some() {
                    name = name.to_lowercase();
                }
                if self.taken.insert(name.clone()) {
                    return name;
                }
            }
        }
        unreachable!("only finitely many names are taken")
    }

    /// Names for the variables of the terms, by index.
    pub fn variables(&mut self, terms: &[TermId]) -> Vec<Variable> {
        let mut variables = self.store.variables(terms);
        variables.sort_by_key(|&variable| self.store.var_id(variable));
        let mut names: Vec<Variable> = Vec::new();
        for variable in variables {
            let sort = self.store.sort(variable);
            let unused = self.known.iter().find(|known| known.sort == sort && !names.contains(known)).cloned();
            let name = unused.unwrap_or_else(|| self.make_up(sort));
            // An index that the terms do not use is never looked up.
            names.resize(self.store.var_id(variable).index() + 1, name);
        }
        names
    }

    fn make_up(&mut self, sort: SortId) -> Variable {
        let variable = Variable { name: self.fresh_name(&STEMS), sort, inferred: true };
        self.known.push(variable.clone());
        variable
    }

    pub fn law(&self, id: EquationId) -> Statement {
        let law = &self.module.theory.equations[id];
        Statement { label: law.label.clone(), sides: [law.lhs, law.rhs], variables: law.variables.clone() }
    }

    pub fn unlabelled(&mut self, sides: Sides) -> Statement {
        Statement { label: None, sides, variables: self.variables(&sides) }
    }

    pub fn statement(&mut self, equation: &Equation) -> Statement {
        let sides = equation.sides;
        match equation.origin {
            Origin::Kept(id) | Origin::Reversed(id) => Statement { sides, ..self.law(id) },
            Origin::Simplified(id) => Statement { label: self.law(id).label, ..self.unlabelled(sides) },
            Origin::Overlap { .. } | Origin::Extension(_) => self.unlabelled(sides),
        }
    }

    /// In the user's language, in at most `width` characters.
    pub fn term(&self, term: TermId, variables: &[Variable], width: usize) -> String {
        match self.module.model() {
            Some(model) => TamarinPrinter::new(model, &self.store, variables).elided(term, width),
            None => Printer::new(&self.module.syntax, Naming::typed(variables)).elided(&self.store, term, width),
        }
    }

    /// `lhs = rhs`, for the eye.
    pub fn inline(&self, statement: &Statement) -> String {
        statement.sides.map(|side| self.term(side, &statement.variables, INLINE)).join(" = ")
    }

    /// The sentence for a Maude module, with every mixfix argument in parentheses.
    pub fn sentence(&self, statement: &Statement, attribute: &str) -> String {
        let mut printer = Printer::new(&self.module.syntax, Naming::typed(&statement.variables)).explicit();
        let signature = self.store.signature();
        let sides = statement.sides.map(|side| {
            let text = printer.elided(&self.store, side, usize::MAX);
            // Such a side could be read as having a label, attributes or two equals signs.
            let has_sign = !self.store.is_variable(side) && signature.op(self.store.op(side)).name.contains('=');
            if has_sign || text.starts_with('[') { format!("({text})") } else { text }
        });
        let label = statement.label.as_ref().map_or(String::new(), |label| format!("[{label}] : "));
        format!("eq {label}{} [{attribute}] .", sides.join(" = "))
    }
}
