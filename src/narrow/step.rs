//! The narrowing steps from one variant (Escobar, Sasse and Meseguer 2012).
//!
//! Every non-variable subterm is unified with every variant equation's left side. Only unifiers that leave the
//! variant's substitution irreducible count, and among those the most general on the term's variables. The parts of
//! the substitution that a subterm's variables alone decide are its guards: they prune its unification, and its
//! unifiers are remembered under it and them, up to renaming.

use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Folder;
use crate::budget::{Budget, Halt, Limited};
use crate::matching::Matcher;
use crate::rewrite::{EquationId, Rewriter, Theory};
use crate::term::{Note, Store, TermId, VarId};
use crate::unify::{Coverage, Problem, Receiver, Screen, may_unify, unify};
use crate::util::{Map, Set, Short, deep};

/// A unifier of a subterm whose variables are numbered from 0.
pub(super) struct Unifier {
    equation: Option<EquationId>,
    /// For the subterm's variables, then the equation's.
    values: Box<[TermId]>,
    /// The variables in the values.
    fresh: Box<[TermId]>,
}

/// A step that is yet to be taken.
pub(super) struct Move {
    pub redex: TermId,
    /// None for a unifier of the two sides of a unification problem.
    pub equation: Option<EquationId>,
    /// For the variables of the variant, then those of the equation.
    pub substitution: Vec<TermId>,
    /// The number of the former.
    pub split: usize,
    /// One more than the largest variable index after the step.
    pub bound: usize,
}

/// What a term is narrowed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Variants,
    /// The term is a unification problem, whose solutions are steps too.
    Unifiers,
}

pub struct Narrower {
    pub rewriter: Rewriter,
    purpose: Purpose,
    cache: Map<Box<[TermId]>, Rc<[Unifier]>>,
    narrowable: Map<TermId, bool>,
    pub coverage: Coverage,
    /// Spent on unifying with each equation.
    pub time: Vec<Duration>,
}

impl Unifier {
    pub fn new(store: &mut Store, equation: Option<EquationId>, values: &[TermId]) -> Self {
        store.keep();
        Self { equation, values: values.into(), fresh: store.variables(values).into() }
    }

    /// Under an identity one unifier has many spellings. This is one without the variables that the others can stand in
    /// for, judged on its first `count` values.
    fn smallest(&self, store: &mut Store, count: usize, budget: &Budget) -> Limited<Self> {
        let (mut values, mut matcher) = (self.values.to_vec(), Matcher::default());
        for &variable in self.fresh.iter().rev() {
            for unit in
                store.units().iter().copied().filter(|&unit| store.may_equal(variable, unit)).collect::<Short<_>>()
            {
                let (mut smaller, mut substitution) =
                    (values.clone(), vec![TermId::NONE; store.index_bound(&[variable]) - 1]);
                substitution.push(unit);
                store.apply_all(&mut smaller, &substitution);
                if matcher.subsumes(store, &smaller[..count], &values[..count], budget)? {
                    values = smaller;
                }
            }
        }
        store.renumber(&mut values);
        Ok(Self::new(store, self.equation, &values))
    }

    /// Moves the unifier to a subterm with these `variables`, in a variant whose indices are below `bound`.
    /// A variable keeps its index where it can, so that most of the variant stays as it is.
    pub fn place(&self, store: &mut Store, redex: TermId, variables: &[TermId], bound: usize) -> Move {
        let mut indices: Short<Option<VarId>> = Short::from_elem(None, self.fresh.len());
        let mut spare = Short::new();
        for (&variable, value) in variables.iter().zip(&self.values) {
            match self.fresh.iter().position(|fresh| fresh == value) {
                Some(fresh) if indices[fresh].is_none() => indices[fresh] = store.as_variable(variable),
                _ => spare.extend(store.as_variable(variable)),
            }
        }
        let mut unused = spare.into_iter().chain(VarId::starting_at(bound));
        let indices: Short<VarId> = indices.into_iter().filter_map(|index| index.or_else(|| unused.next())).collect();
        let after = indices.iter().fold(bound, |after, &index| after.max(index.index() + 1));
        let renaming = store.renaming(&self.fresh, indices);
        let mut values = Short::from_slice(&self.values);
        store.apply_all(&mut values, &renaming);
        let mut substitution = Vec::with_capacity(bound + values.len() - variables.len());
        substitution.resize(bound, TermId::NONE);
        for (&variable, &value) in variables.iter().zip(&values) {
            if let Some(index) = store.as_variable(variable).filter(|_| value != variable) {
                substitution[index] = value;
            }
        }
        substitution.extend_from_slice(&values[variables.len()..]);
        Move { redex, equation: self.equation, substitution, split: bound, bound: after }
    }
}

impl Move {
    /// The instances of terms over the variant's variables.
    pub fn instances(&self, store: &mut Store, terms: &[TermId]) -> Short<TermId> {
        let mut terms = Short::from_slice(terms);
        store.apply_all(&mut terms, &self.substitution[..self.split]);
        terms
    }
}

impl Narrower {
    pub fn new(theory: Arc<Theory>, purpose: Purpose) -> Self {
        let time = vec![Duration::ZERO; theory.equations.len()];
        Self {
            rewriter: Rewriter::new(theory),
            purpose,
            cache: Map::default(),
            narrowable: Map::default(),
            coverage: Coverage::Complete,
            time,
        }
    }

    /// The most general steps from `term` that may keep `irreducible` so, in breadth-first and then module order.
    pub(super) fn moves(
        &mut self,
        store: &mut Store,
        term: TermId,
        irreducible: &[TermId],
        bound: usize,
        budget: &Budget,
    ) -> Limited<Vec<Move>> {
        let (mut moves, mut touched, mut redexes) = (Vec::new(), Vec::new(), 0);
        let whole = (self.purpose == Purpose::Unifiers).then_some(term);
        for redex in whole.into_iter().chain(self.redexes(store, term, budget)?) {
            let variables = store.variables(&[redex]);
            let mut key = Short::from_elem(redex, 1);
            self.guards(store, &variables, irreducible, &mut key, &mut Set::default());
            budget.spend(variables.len() + key.len())?;
            let renaming = store.renaming(&variables, VarId::starting_at(0));
            store.apply_all(&mut key, &renaming);
            key[1..].sort_unstable();
            let unifiers = match self.cache.get(&key[..]) {
                Some(unifiers) => unifiers.clone(),
                None => {
                    let unifiers = self.most_general(store, key[0], &key[1..], budget)?;
                    store.keep();
                    self.cache.insert(key[..].into(), unifiers.clone());
                    unifiers
                }
            };
            budget.spend(unifiers.len() * (1 + bound / 16))?;
            moves.extend(unifiers.iter().map(|unifier| unifier.place(store, redex, &variables, bound)));
            if !unifiers.is_empty() {
                redexes += 1;
                touched.extend(variables);
            }
        }
        if redexes < 2 {
            return Ok(moves);
        }
        touched.sort_unstable();
        touched.dedup();
        let (mut folder, mut ids) = (Folder::default(), Vec::new());
        for step in &moves {
            let row = step.instances(store, &touched);
            ids.push(folder.offer(store, &row, budget)?);
        }
        Ok(moves.into_iter().zip(ids).filter_map(|(step, id)| folder.is_alive(id?).then_some(step)).collect())
    }

    /// The distinct subterms that may unify with a left side, breadth first.
    pub(super) fn redexes(&self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<Short<TermId>> {
        let (mut queue, mut next, mut seen): (Short<TermId>, _, _) = (Short::from_elem(term, 1), 0, Set::default());
        while let Some(&parent) = queue.get(next) {
            next += 1;
            budget.spend(1 + store.arity(parent) / 8)?;
            let first = queue.len();
            for place in 0..store.arity(parent) {
                let argument = store.arg(parent, place);
                // A ground subterm of a normal form is no instance of a left side.
                let settled = store.is_ground(argument) && store.normal_form(argument).is_some();
                if !settled && self.is_defined(store, argument) && seen.insert(argument) {
                    queue.push(argument);
                }
            }
            if store.axioms(parent).comm {
                store.order(&mut queue[first..]);
            }
        }
        queue.retain(|redex| !store.is_variable(*redex) && !self.equations(store, *redex).is_empty());
        Ok(queue)
    }

    /// The variant equations whose left side may unify with `redex`.
    pub(super) fn equations(&self, store: &Store, redex: TermId) -> Short<EquationId> {
        let theory = self.rewriter.theory();
        let fits = |&number: &EquationId| may_unify(store, redex, theory.equations[number].lhs);
        if store.is_collapsible(redex) {
            return theory.variant_equations().filter(fits).collect();
        }
        theory.variant_equations_at(store.op(redex)).iter().copied().filter(fits).collect()
    }

    #[inline]
    fn is_defined(&self, store: &mut Store, term: TermId) -> bool {
        store.note(term, Note::Defined).unwrap_or_else(|| {
            let theory = self.rewriter.theory();
            let own = match store.is_collapsible(term) {
                true => theory
                    .variant_equations()
                    .any(|number| store.kind(theory.equations[number].lhs) == store.kind(term)),
                false => !store.is_variable(term) && !theory.variant_equations_at(store.op(term)).is_empty(),
            };
            let defined =
                own || (0..store.arity(term)).any(|place| deep(|| self.is_defined(store, store.arg(term, place))));
            store.set_note(term, Note::Defined, defined);
            defined
        })
    }

    /// Adds the maximal subterms and partial sums of `terms` that have only these variables and could become reducible.
    fn guards(
        &self,
        store: &mut Store,
        variables: &[TermId],
        terms: &[TermId],
        guards: &mut Short<TermId>,
        seen: &mut Set<TermId>,
    ) {
        let mask = variables.iter().fold(0, |mask, &variable| mask | store.variable_mask(variable));
        let is_inside = |store: &mut Store, term: TermId| {
            store.variable_mask(term) & !mask == 0
                && store.variables(&[term]).iter().all(|variable| variables.contains(variable))
        };
        for &term in terms {
            if store.variable_mask(term) & mask == 0 || !self.is_defined(store, term) || !seen.insert(term) {
                continue;
            }
            if is_inside(store, term) {
                guards.push(term);
                continue;
            }
            let mut arguments = Short::from_slice(store.args(term));
            if store.axioms(term).is_ac() {
                let inside: Short<TermId> =
                    arguments.iter().copied().filter(|&argument| is_inside(store, argument)).collect();
                if inside.len() > 1 {
                    arguments.retain(|argument| inside.binary_search(argument).is_err());
                    arguments.push(store.make(store.op(term), &inside));
                }
            }
            deep(|| self.guards(store, variables, &arguments, guards, seen));
        }
    }

    fn most_general(
        &mut self,
        store: &mut Store,
        redex: TermId,
        guards: &[TermId],
        budget: &Budget,
    ) -> Limited<Rc<[Unifier]>> {
        let variables = store.variables(&[redex]);
        let variables = by_index(store, variables);
        let guards = [&variables[..], guards].concat();
        let (mut folder, mut unifiers) = (Folder::default(), Vec::new());
        let theory = self.rewriter.theory().clone();
        let mut tester = Rewriter::new(theory.clone());
        let solved = (store.op(redex) == theory.signature().problem_op()).then_some(None);
        for equation in solved.into_iter().chain(self.equations(store, redex).into_iter().map(Some)) {
            let (start, rewriter) = (Instant::now(), &mut self.rewriter);
            let screen: &mut Screen = &mut |store, term| tester.is_reducible(store, term, budget);
            let coverage = overlap(
                store,
                &theory,
                (redex, equation),
                &variables,
                Some((&guards, screen)),
                budget,
                &mut |store, values| {
                    let mut instances = Short::from_slice(&guards);
                    store.apply_all(&mut instances, values);
                    if !any_reducible(rewriter, store, &instances, budget)?
                        && folder.offer(store, &values[..variables.len()], budget)?.is_some()
                    {
                        unifiers.push(Unifier::new(store, equation, values));
                    }
                    Ok(ControlFlow::Continue(()))
                },
            )?;
            if coverage == Coverage::Incomplete {
                self.coverage = coverage;
            }
            if let Some(number) = equation {
                self.time[number] += start.elapsed();
            }
        }
        folder.survivors().map(|id| unifiers[id].smallest(store, variables.len(), budget)).collect()
    }

    /// Whether `redex` itself unifies with a variant equation's left side. If that cannot be decided, it may.
    pub fn unifies(&mut self, store: &mut Store, redex: TermId, budget: &Budget) -> Limited<bool> {
        let equations = if store.is_variable(redex) { Short::new() } else { self.equations(store, redex) };
        if equations.is_empty() {
            return Ok(false);
        }
        let mut key = [redex];
        let variables = store.renumber(&mut key);
        store.keep();
        if let Some(&known) = self.narrowable.get(&key[0]) {
            return Ok(known);
        }
        let mut found = false;
        for number in equations {
            let receiver: &mut Receiver = &mut |_, _| {
                found = true;
                Ok(ControlFlow::Break(()))
            };
            match overlap(store, self.rewriter.theory(), (key[0], Some(number)), &variables, None, budget, receiver) {
                Ok(Coverage::Complete) => {}
                Ok(Coverage::Incomplete) | Err(Halt::Unsupported(_)) => found = true,
                Err(halt) => return Err(halt),
            }
            if found {
                break;
            }
        }
        self.narrowable.insert(key[0], found);
        Ok(found)
    }
}

fn by_index(store: &Store, mut variables: Vec<TermId>) -> Vec<TermId> {
    variables.sort_unstable_by_key(|&variable| store.as_variable(variable));
    variables
}

pub(super) fn any_reducible(
    rewriter: &mut Rewriter,
    store: &mut Store,
    terms: &[TermId],
    budget: &Budget,
) -> Limited<bool> {
    for &term in terms {
        if rewriter.is_reducible(store, term, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Unifies a subterm over `variables`, numbered from 0, with an equation's left side, whose variables come after them.
/// Without an equation, it solves the unification problem that the subterm is.
pub fn overlap(
    store: &mut Store,
    theory: &Theory,
    (redex, equation): (TermId, Option<EquationId>),
    variables: &[TermId],
    guards: Option<(&[TermId], &mut Screen)>,
    budget: &Budget,
    receiver: &mut Receiver,
) -> Limited<Coverage> {
    let mut all = variables.to_vec();
    let equations: Short<(TermId, TermId)> = match equation.map(|number| &theory.equations[number]) {
        Some(equation) => {
            all.extend(
                equation
                    .variables
                    .iter()
                    .enumerate()
                    .map(|(index, own)| store.variable(VarId::new(variables.len() + index), own.sort)),
            );
            Short::from_elem((redex, store.apply(equation.lhs, &all[variables.len()..])), 1)
        }
        None => store.args(redex).chunks(2).map(|sides| (sides[0], sides[1])).collect(),
    };
    unify(store, Problem { equations: &equations, variables: &all, guards }, budget, receiver)
}
