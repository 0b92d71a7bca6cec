//! From rules modulo all the axioms to rules modulo C and AC, which terminate only if the former do.
//!
//! Terms are thought of in canonical form, where no identity is left to drop (Jouannaud and Marché). A rule is replaced
//! by its instances in which variables of the left side's sums are identities: one of them matches without the help of
//! the identity axioms. Those axioms become rules that tidy up after a step. `iter` is unfolded.

use super::terms::{Laws, Name, Node, Pair, Symbol, Term, Terms};
use crate::budget::{Budget, Limited};
use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Map, Set, Short, deep};

const LARGEST_SIDE: u32 = 20_000;
const MOST_INSTANCES: usize = 1024;
const MOST_CASES: usize = 200;

/// What a proof may conclude from the sorts of variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sorting {
    /// A term has just the sorts that the operators' declarations give it. Memberships break this.
    ByDeclarations,
    Unknown,
}

/// A variable that stands where an identity would be dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Summand {
    variable: Term,
    identity: TermId,
}

pub struct Translator<'a> {
    store: &'a Store,
    terms: &'a mut Terms,
    sorting: Sorting,
    /// The variables of the present rule, by their numbers.
    variables: Vec<TermId>,
}

impl<'a> Translator<'a> {
    pub fn new(store: &'a Store, terms: &'a mut Terms, sorting: Sorting) -> Self {
        Self { store, terms, sorting, variables: Vec::new() }
    }

    /// None if the axioms are beyond the method.
    pub fn system(&mut self, rules: &[[TermId; 2]], budget: &Budget) -> Limited<Option<Vec<Pair>>> {
        // With idempotence `t` is `t * t`, which has a redex left after each step.
        let signature = self.store.signature();
        if signature.ops().any(|op| signature.op(op).axioms.idem) {
            return Ok(None);
        }
        let mut written = Vec::new();
        for &sides in rules {
            let Some(rule) = self.import_rule(sides) else { return Ok(None) };
            written.push((rule, self.variables.clone()));
        }
        let pairs: Vec<Pair> = written.iter().map(|&(rule, _)| rule).collect();
        let symbols = self.terms.symbols(&pairs);
        let mut system = Vec::new();
        for (rule, variables) in written {
            self.variables = variables;
            let Some(instances) = self.instances(rule, &symbols, budget)? else { return Ok(None) };
            system.extend(instances);
        }
        if self.may_rewrite_an_identity(&system) {
            return Ok(None);
        }
        system.extend(self.axiom_rules(rules, &symbols));
        Ok(Some(system))
    }

    fn import_rule(&mut self, [lhs, rhs]: [TermId; 2]) -> Option<Pair> {
        if self.store.size(lhs).max(self.store.size(rhs)) > LARGEST_SIDE {
            return None;
        }
        self.variables.clear();
        let lhs = self.import(lhs);
        let bound = self.variables.len();
        let rhs = self.import(rhs);
        let is_supported = self.terms.subterms(&[lhs]).into_iter().all(|term| self.has_simple_axioms(term));
        (is_supported && self.variables.len() == bound).then_some(Pair { lhs, rhs })
    }

    fn import(&mut self, term: TermId) -> Term {
        let store = self.store;
        if store.is_variable(term) {
            if !self.variables.contains(&term) {
                self.variables.push(term);
            }
            return self.terms.variable(self.variables.iter().take_while(|&&other| other != term).count());
        }
        let name = if store.text(term).is_some() { Name::Literal(term) } else { Name::Op(store.op(term)) };
        let arguments: Short<Term> = store.args(term).iter().map(|&argument| deep(|| self.import(argument))).collect();
        let mut imported = self.terms.make(Symbol::plain(name), &arguments);
        if store.axioms(term).iter {
            for _ in 1..store.size(term) - store.size(store.arg(term, 0)) {
                imported = self.terms.make(Symbol::plain(name), &[imported]);
            }
        }
        imported
    }

    fn op(&self, term: Term) -> Option<OpId> {
        match self.terms.root(term)?.name {
            Name::Op(op) => Some(op),
            Name::Literal(_) | Name::Other => None,
        }
    }

    /// Whether the top symbol can collapse only by an argument that is a constant, wherever in a sum that stands.
    fn has_simple_axioms(&self, term: Term) -> bool {
        let Some(op) = self.op(term) else { return true };
        let axioms = self.store.signature().op(op).axioms;
        let is_lopsided = axioms.assoc && axioms.left_id != axioms.right_id;
        !is_lopsided && self.store.identity(op).is_none_or(|identity| self.store.arity(identity) == 0)
    }

    /// The identity that vanishes as this argument of `term`.
    fn identity_at(&self, term: Term, place: usize) -> Option<TermId> {
        let op = self.op(term).filter(|_| self.has_simple_axioms(term))?;
        let drops = self.store.signature().op(op).axioms.drops_identity_at(place, self.terms.args(term).len());
        self.store.identity(op).filter(|_| drops)
    }

    fn summands(&self, lhs: Term) -> Vec<Summand> {
        let mut found = Vec::new();
        for term in self.terms.subterms(&[lhs]) {
            for (place, &variable) in self.terms.args(term).iter().enumerate() {
                if self.terms.is_variable(variable)
                    && let Some(identity) = self.identity_at(term, place)
                    && !found.contains(&Summand { variable, identity })
                {
                    found.push(Summand { variable, identity });
                }
            }
        }
        found
    }

    fn original(&self, variable: Term) -> TermId {
        match self.terms.node(variable) {
            Node::Variable(number) => self.variables[number],
            Node::Application(..) => unreachable!("a summand is a variable"),
        }
    }

    fn may_vanish(&self, summand: Summand) -> bool {
        let sort = self.store.sort(self.original(summand.variable));
        self.sorting == Sorting::Unknown || self.store.fits(summand.identity, sort)
    }

    fn instances(&mut self, rule: Pair, symbols: &[Symbol], budget: &Budget) -> Limited<Option<Vec<Pair>>> {
        // Dropping one identity may bring another variable into a sum, so the instances are instantiated again.
        let mut instances = vec![rule];
        let mut next = 0;
        while let Some(&instance) = instances.get(next) {
            next += 1;
            for summand in self.summands(instance.lhs) {
                budget.spend(instances.len())?;
                if self.may_vanish(summand) {
                    let identity = self.import(summand.identity);
                    let smaller = self.instantiate(instance, summand.variable, identity);
                    if !instances.contains(&smaller) {
                        instances.push(smaller);
                    }
                }
            }
            if instances.len() > MOST_INSTANCES {
                return Ok(None);
            }
        }
        let mut rules = Vec::new();
        for instance in instances {
            budget.spend(64)?;
            rules.extend(self.cases(rule, instance, symbols));
        }
        let is_rule = |rule: &Pair| !self.terms.is_variable(rule.lhs) && self.has_simple_axioms(rule.lhs);
        Ok(rules.iter().all(is_rule).then_some(rules))
    }

    /// `f(X ; S) = f(S)` has the instance `f(X) = f(empty)`, which loops unless it is known that `X` is not `empty`.
    /// To keep that knowledge without sorts, `X` is replaced by each top symbol that it can have.
    fn cases(&mut self, rule: Pair, instance: Pair, symbols: &[Symbol]) -> Vec<Pair> {
        let mut cases = vec![instance];
        let still_in_sums = self.summands(instance.lhs);
        for summand in self.summands(rule.lhs) {
            let identity = self.import(summand.identity);
            let is_bare = !still_in_sums.contains(&summand) && self.terms.contains(instance.lhs, summand.variable);
            let matters = self.terms.contains(instance.rhs, identity) || instance.lhs == summand.variable;
            if self.may_vanish(summand) || !is_bare || !matters {
                continue;
            }
            let shapes = self.shapes(summand, symbols);
            if cases.len() * shapes.len() <= MOST_CASES {
                for case in std::mem::take(&mut cases) {
                    cases.extend(shapes.iter().map(|&shape| self.instantiate(case, summand.variable, shape)));
                }
            }
        }
        cases
    }

    /// Each value of the variable is an instance of one of these.
    fn shapes(&mut self, summand: Summand, symbols: &[Symbol]) -> Vec<Term> {
        let signature = self.store.signature();
        let sort = self.store.sort(self.original(summand.variable));
        let mut names = vec![Name::Other];
        names.extend(signature.ops().filter(|&op| signature.can_yield(op, sort)).map(Name::Op));
        let is_literal = |name: &Name| matches!(name, Name::Literal(_));
        names.extend(symbols.iter().map(|symbol| symbol.name).filter(is_literal));
        for &unit in self.store.units() {
            names.extend(self.store.text(unit).map(|_| Name::Literal(unit)));
        }
        let identity = self.import(summand.identity);
        let mut shapes = Vec::new();
        for symbol in names.into_iter().map(Symbol::plain) {
            let arguments: Short<Term> = (0..self.terms.arity(symbol)).map(|_| self.terms.fresh_variable()).collect();
            let shape = self.terms.make(symbol, &arguments);
            if shape != identity && !shapes.contains(&shape) {
                shapes.push(shape);
            }
        }
        shapes
    }

    fn instantiate(&mut self, rule: Pair, variable: Term, value: Term) -> Pair {
        let mut done = Map::from_iter([(variable, value)]);
        Pair { lhs: self.substitute(rule.lhs, &mut done), rhs: self.substitute(rule.rhs, &mut done) }
    }

    /// Replaces the keys of `done`, and drops the identities that this brings into sums.
    fn substitute(&mut self, term: Term, done: &mut Map<Term, Term>) -> Term {
        if let Some(&instance) = done.get(&term) {
            return instance;
        }
        let Node::Application(symbol, arguments) = self.terms.node(term) else { return term };
        let mut kept = Short::new();
        let mut dropped = None;
        for (place, &argument) in arguments.iter().enumerate() {
            let instance = deep(|| self.substitute(argument, done));
            if self.identity_at(term, place).map(|identity| self.import(identity)) == Some(instance) {
                dropped = Some(instance);
            } else {
                kept.push(instance);
            }
        }
        let instance = match (&kept[..], dropped) {
            (&[], Some(identity)) => identity,
            (&[only], Some(_)) => only,
            _ => self.terms.make(symbol, &kept),
        };
        done.insert(term, instance);
        instance
    }

    /// A step inside an identity cannot be seen in canonical forms.
    fn may_rewrite_an_identity(&mut self, rules: &[Pair]) -> bool {
        let defined: Set<Option<Symbol>> = rules.iter().map(|rule| self.terms.root(rule.lhs)).collect();
        self.store.units().iter().any(|&unit| {
            if self.store.size(unit) > LARGEST_SIDE {
                return true;
            }
            let unit = self.import(unit);
            self.terms.subterms(&[unit]).into_iter().any(|term| defined.contains(&self.terms.root(term)))
        })
    }

    /// The axioms that may have to restore the canonical form after a step by `rules`, as rules.
    fn axiom_rules(&mut self, rules: &[[TermId; 2]], symbols: &[Symbol]) -> Vec<Pair> {
        let store = self.store;
        let kinds: Set<_> = rules.iter().map(|&[lhs, _]| store.kind(lhs)).collect();
        let crosses_kinds = store.signature().ops().any(|op| self.may_collapse_from_afar(op));
        let any = self.terms.variable(0);
        let mut found = Vec::new();
        for op in store.signature().ops() {
            let symbol = Symbol::plain(Name::Op(op));
            let axioms = store.signature().op(op).axioms;
            let mut sides = Vec::new();
            // An identity turns up as the result of a step in its kind, or in a right side.
            if let Some(identity) = store.identity(op)
                && (kinds.contains(&store.kind(identity)) || symbols.binary_search(&symbol).is_ok() || crosses_kinds)
            {
                let identity = self.import(identity);
                if axioms.left_id {
                    sides.push([identity, any]);
                }
                if axioms.right_id && !(axioms.left_id && self.terms.laws(symbol) != Laws::Free) {
                    sides.push([any, identity]);
                }
            }
            found.extend(sides.iter().map(|arguments| Pair { lhs: self.terms.make(symbol, arguments), rhs: any }));
        }
        found
    }

    /// Whether a step in another kind may make an application of `op` collapse.
    fn may_collapse_from_afar(&self, op: OpId) -> bool {
        let operator = self.store.signature().op(op);
        let is_remote = |identity| self.store.arity(identity) > 0 || self.store.kind(identity) != operator.range;
        self.store.identity(op).is_some_and(is_remote)
    }
}
