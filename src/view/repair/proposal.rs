//! Another theory, which is only suggested: its module, and the changes that make it.

use super::speller::{Speller, Statement};
use super::text::{Contents, module_text};
use crate::repair::{Change, Joining, Proposal};
use crate::rewrite::EquationId;
use crate::signature::Axioms;
use crate::syntax::Printer;
use crate::term::Variable;
use crate::view::report::Reporter;
use crate::view::{Out, Shown};

pub struct Suggestion {
    /// The text of a module with the changed laws, which have the places of the user's.
    pub module: String,
    /// What to do, in words, and the declarations to do it with.
    advice: Vec<(String, Vec<String>)>,
    proves_more: bool,
}

impl Suggestion {
    /// None if the user's language cannot say it.
    pub fn new(speller: &mut Speller, name: &str, proposal: &Proposal) -> Option<Self> {
        let laws = speller.module.subject().written().map(|id| Some(speller.law(id))).collect();
        let mut editor = Editor { speller, laws, contents: Contents::default(), advice: Vec::new() };
        for change in &proposal.changes {
            editor.apply(change)?;
        }
        let Editor { laws, mut contents, advice, .. } = editor;
        contents.equations = laws.iter().flatten().map(|law| speller.sentence(law, "nonexec")).collect();
        let proves_more =
            proposal.changes.iter().any(|change| matches!(change, Change::Widen { .. } | Change::Join(_)));
        Some(Self { module: module_text(speller, name, &contents), advice, proves_more })
    }

    /// `benefit` says what the repair of its module has found.
    pub fn show(&self, out: Out, reporter: Reporter, benefit: &str) -> Shown {
        writeln!(out, "\nAnother theory would work.")?;
        for (words, declarations) in &self.advice {
            reporter.say(out, words)?;
            for declaration in declarations {
                writeln!(out, "    {declaration}")?;
            }
        }
        reporter.say(out, &format!("Then `repair` finds a presentation that {benefit}."))?;
        if self.proves_more {
            reporter.say(out, "That theory proves MORE equalities than yours. Take it only if you mean them.")
        } else {
            reporter.say(out, "That theory proves the same equalities as yours, but has other axioms.")
        }
    }
}

struct Editor<'s, 'a> {
    speller: &'s mut Speller<'a>,
    /// The user's, by id, and then new ones. None for one that has gone.
    laws: Vec<Option<Statement>>,
    contents: Contents,
    advice: Vec<(String, Vec<String>)>,
}

impl Editor<'_, '_> {
    fn apply(&mut self, change: &Change) -> Option<()> {
        let module = self.speller.module;
        let signature = module.theory.signature();
        match change {
            Change::Widen { variable, sort } => {
                if module.model().is_some() && signature.sorts.is_kind(*sort) {
                    return None;
                }
                let changed = self.widen(variable, Variable { sort: *sort, ..variable.clone() });
                let words =
                    format!("Give a variable a larger sort, {} : {}, in", variable.name, signature.sorts.name(*sort));
                self.advice.push((words, changed));
            }
            Change::Declare { op, axioms, covered } => {
                let attributes = self.attributes(*axioms)?;
                self.contents.axioms.insert(*op, *axioms);
                let gone: Vec<Statement> = covered.iter().filter_map(|&id| self.place_of(id).take()).collect();
                let words = format!("Declare {} with [{attributes}]", signature.op(*op).name);
                let words = if gone.is_empty() { words + "." } else { words + ", in place of" };
                self.advice.push((words, gone.iter().map(|law| self.speller.inline(law)).collect()));
            }
            Change::Spell { op, laws } => {
                let operator = signature.op(*op);
                self.contents.axioms.insert(*op, Axioms { left_id: false, right_id: false, ..operator.axioms });
                let laws: Vec<Statement> = laws.iter().map(|&sides| self.speller.unlabelled(sides)).collect();
                let lines = laws.iter().map(|law| format!("eq {} .", self.speller.inline(law))).collect();
                self.advice.push((format!("Declare {} without its identity, and add", operator.name), lines));
                self.laws.extend(laws.into_iter().map(Some));
            }
            Change::Join(joining) => self.join(joining)?,
        }
        Some(())
    }

    fn place_of(&mut self, law: EquationId) -> &mut Option<Statement> {
        let place = self.speller.module.subject().written().take_while(|&id| id != law).count();
        &mut self.laws[place]
    }

    /// A model can declare a function to be AC, but not to be only commutative.
    fn attributes(&self, axioms: Axioms) -> Option<&'static str> {
        match (self.speller.module.model(), axioms.assoc) {
            (None, true) => Some("assoc comm"),
            (None, false) => Some("comm"),
            (Some(_), true) => Some("AC"),
            (Some(_), false) => None,
        }
    }

    /// Gives the laws that have changed.
    fn widen(&mut self, old: &Variable, new: Variable) -> Vec<String> {
        let mut changed = Vec::new();
        for law in self.laws.iter_mut().flatten() {
            let Some(place) = law.variables.iter().position(|variable| variable == old) else { continue };
            law.variables[place] = new.clone();
            let widening = self.speller.store.declare(&law.variables);
            self.speller.store.apply_all(&mut law.sides, &widening);
            changed.push(self.speller.inline(law));
        }
        changed
    }

    fn join(&mut self, joining: &Joining) -> Option<()> {
        let &Joining { law, sides, operands, result, axioms } = joining;
        let attributes = self.attributes(axioms)?;
        let name = self.speller.fresh_name(if axioms.assoc { &["times"] } else { &["shared"] });
        let mut statement = match law {
            Some(id) => Statement { sides, ..self.speller.law(id) },
            None => Statement { label: None, sides, variables: self.speller.variables(&sides[..1]) },
        };

        // The signature lacks the new operator, so its application is written as the name of a variable.
        let speller = &*self.speller;
        let store = &speller.store;
        let arguments = operands.map(|operand| speller.term(operand, &statement.variables, usize::MAX)).join(", ");
        let mut application =
            Variable { name: format!("{name}({arguments})"), sort: store.sort(result), inferred: true };
        statement.variables.push(application.clone());
        let shown = speller.inline(&statement);
        if speller.module.model().is_some() {
            let typed = operands.map(|operand| &statement.variables[store.var_id(operand)]);
            let typed = typed.map(|variable| Printer::variable_name(&speller.module.syntax, variable));
            application.name = format!("{name}({})", typed.join(", "));
            statement.variables[store.var_id(result)] = application;
        }

        let sorts = &store.signature().sorts;
        let [domain, range] = [operands[0], result].map(|variable| sorts.name(store.sort(variable)));
        let in_maude = if axioms.assoc { "assoc comm" } else { "comm" };
        let declaration = format!("op {name} : {domain} {domain} -> {range} [{in_maude}] .");
        let lines = match speller.module.model() {
            Some(_) => vec![format!("functions: {name}/2 [{attributes}]"), format!("equations: {shown}")],
            None => vec![declaration.clone(), format!("eq {shown} .")],
        };
        self.contents.declarations.push(declaration);
        let words = match law {
            Some(id) => format!("In place of {}, use a new operator:", speller.inline(&speller.law(id))),
            None => "Add a new operator:".into(),
        };
        self.advice.push((words, lines));
        match law {
            Some(id) => *self.place_of(id) = Some(statement),
            None => self.laws.push(Some(statement)),
        }
        Some(())
    }
}
