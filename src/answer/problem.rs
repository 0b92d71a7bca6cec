//! The terms of a command: how they are written, and the store into which they are read.

use std::rc::Rc;

use super::halted::{Answered, Halted};
use crate::budget::Budget;
use crate::module::Module;
use crate::narrow::{Purpose, Query, Tree};
use crate::syntax::ast::{Request, Verb};
use crate::syntax::{Clause, Diagnostic, Naming, Scope, Shape, Span, Unknowns};
use crate::term::{Store, TermId, VarId, Variable};
use crate::util::Set;

const TERM: Clause = Clause::one(&[Shape::Term(None)]);
const UNIFICANDS: Clause = Clause { separator: Some("/\\"), ..Clause::one(&[Shape::Pair("=?")]) };
const MATCHANDS: Clause = Clause::one(&[Shape::Pair("<=?")]);
const JOINT_MATCHANDS: Clause = Clause { separator: Some("/\\"), ..MATCHANDS };
const CONSTRAINTS: Clause =
    Clause { opening: &["such", "that"], separator: Some(","), closing: Some("irreducible"), optional: true, ..TERM };
const EMBEDDED: Clause = Clause::one(&[Shape::Loose("embeds")]);
const ROOTED: Clause = Clause::one(&[Shape::Loose("wrt")]);

/// How a command is written.
pub struct Form {
    pub words: &'static str,
    /// The terms or pairs of terms, and then the irreducibility constraints if the command takes any.
    pub(super) clauses: &'static [Clause<'static>],
}

impl Form {
    pub fn of(verb: Verb) -> Self {
        let (words, clauses): (_, &[Clause]) = match verb {
            Verb::Parse => ("parse", &[TERM]),
            Verb::Reduce => ("reduce", &[TERM]),
            Verb::Match => ("match", &[MATCHANDS]),
            Verb::Unify => ("unify", &[UNIFICANDS]),
            Verb::IrredundantUnify => ("irredundant unify", &[UNIFICANDS]),
            Verb::Variants => ("get variants", &[TERM, CONSTRAINTS]),
            Verb::IrredundantVariants => ("get irredundant variants", &[TERM, CONSTRAINTS]),
            Verb::ConstructorVariants => ("get constructor variants", &[TERM, CONSTRAINTS]),
            Verb::VariantUnify => ("variant unify", &[UNIFICANDS, CONSTRAINTS]),
            Verb::FilteredVariantUnify => ("filtered variant unify", &[UNIFICANDS, CONSTRAINTS]),
            Verb::VariantMatch => ("variant match", &[JOINT_MATCHANDS, CONSTRAINTS]),
            Verb::Explore => ("explore", &[TERM, CONSTRAINTS]),
            Verb::Embeds => ("check embedding", &[EMBEDDED]),
            Verb::Closed => ("check closed", &[ROOTED]),
        };
        Self { words, clauses }
    }

    /// The word between the two terms of a pair, unless the command takes a lone term.
    pub fn relation(&self) -> Option<&'static str> {
        match self.clauses[0].shapes[0] {
            Shape::Pair(word) | Shape::Loose(word) => Some(word),
            _ => None,
        }
    }
}

/// A command's terms, in a store of their own.
pub struct Problem {
    pub module: Rc<Module>,
    pub store: Store,
    /// Those of the first term come first.
    pub variables: Vec<Variable>,
    /// There is at least one. A lone term is both sides.
    pub pairs: Vec<(TermId, TermId)>,
    pub irreducible: Vec<TermId>,
    /// What the user should know before they trust the answers.
    pub warnings: Vec<Diagnostic>,
}

impl Problem {
    /// `place` is where to point if the request has no terms.
    pub fn read(module: Rc<Module>, request: &Request, place: Span, budget: &Budget) -> Result<Self, Diagnostic> {
        let mut store = module.theory.store.clone();
        let mut scope = Scope::default();
        let clauses = Form::of(request.verb).clauses;
        let phrases = module
            .syntax
            .read((&request.terms, place), clauses, Unknowns::Variables, &mut store, &mut scope, budget)
            .map_err(|error| unsupported_condition(request).unwrap_or(error))?;
        store.keep();

        let mut pairs = Vec::new();
        let mut irreducible = Vec::new();
        for phrase in phrases {
            let [left, right] = phrase.sides;
            if phrase.clause == 0 {
                pairs.push((left, right));
            } else {
                irreducible.push(left);
            }
        }
        let mut warnings = undeclared_variables(&module, &scope);
        if request.verb.narrows() {
            warnings.extend(forgotten_variant(&module));
        }
        Ok(Self { module, store, variables: scope.variables, pairs, irreducible, warnings })
    }

    /// The lone term, or the left side of the first pair.
    pub fn term(&self) -> TermId {
        self.pairs[0].0
    }

    /// Both sides of each pair, from left to right.
    pub fn sides(&self) -> Vec<TermId> {
        self.pairs.iter().flat_map(|&(left, right)| [left, right]).collect()
    }

    /// Numbers the variables anew: `first` in their order, and then the others in theirs. Answers list their bindings
    /// in that order.
    pub fn renumber(&mut self, first: &[TermId]) {
        let placed: Set<TermId> = first.iter().copied().collect();
        let mut order = first.to_vec();
        order.extend(self.store.declare(&self.variables).into_iter().filter(|variable| !placed.contains(variable)));
        self.variables = order.iter().map(|&variable| self.variables[self.store.var_id(variable)].clone()).collect();

        let renaming = self.store.renaming(&order, VarId::starting_at(0));
        for (left, right) in &mut self.pairs {
            *left = self.store.apply(*left, &renaming);
            *right = self.store.apply(*right, &renaming);
        }
        self.store.apply_all(&mut self.irreducible, &renaming);
        self.store.keep();
    }

    /// A tree with only its root: the first term, or all pairs as a problem to solve. There is none if an
    /// irreducibility constraint is reducible as it stands, since nothing can then satisfy it.
    pub fn plant(mut self, purpose: Purpose, budget: &Budget) -> Answered<Option<Tree>> {
        let term = match purpose {
            Purpose::Variants => self.term(),
            Purpose::Unifiers => self.store.make(self.module.theory.signature().problem_op(), &self.sides()),
        };
        let query = Query { term, variables: self.variables, irreducible: self.irreducible, purpose };
        let mut tree = Tree::new(self.module.theory.clone(), self.store, query);
        if let Err(halt) = tree.plant(budget) {
            let naming = Naming::user(&tree.query.variables);
            return Err(Halted::in_rewriting(halt, &self.module, &tree.narrower.rewriter, &tree.store, naming));
        }
        let contradictory = tree.is_contradictory(budget).map_err(|halt| Halted::new(halt, &self.module))?;
        Ok(if contradictory { None } else { Some(tree) })
    }
}

/// Maude's `match` may have a condition. That is the likely cause if such a command cannot be read.
fn unsupported_condition(request: &Request) -> Option<Diagnostic> {
    if request.verb != Verb::Match {
        return None;
    }
    let word = request.terms.iter().find(|token| token.is("such"))?;
    Some(Diagnostic::at(word.span, "a condition on `match` is not supported"))
}

pub(super) fn undeclared_variables(module: &Module, scope: &Scope) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for &(index, span) in &scope.inferred {
        let Variable { name, sort, .. } = &scope.variables[index];
        let sort = module.theory.signature().sorts.name(*sort);
        let message = format!("`{name}` is not declared; it is taken as the variable `{name}:{sort}`");
        let mut warning = Diagnostic::at(span, message);
        if let Some(spaced) = module.syntax.spaced_out(name) {
            warning = warning.note(format!("it is read as one word: if `{spaced}` is meant, spaces are missing"));
        }
        warnings.push(warning);
    }
    warnings
}

/// Forgetting `[variant]` is the commonest slip, and gives answers that look complete.
fn forgotten_variant(module: &Module) -> Option<Diagnostic> {
    let has_equations = module.user_equations.contains(&true);
    if !has_equations || module.theory.variant_equations().next().is_some() {
        return None;
    }
    let message = format!("{} has equations but no variant equation, so nothing is narrowed", module.name());
    Some(
        Diagnostic::new(message)
            .note("narrowing uses only the equations that are marked `[variant]`, and not `nonexec`"),
    )
}
