//! Seeded property tests: on random laws, a repair has the same small models, and is convergent by brute force.

use std::rc::Rc;

use fastrand::Rng;

use super::{Laws, repair};
use crate::analysis::properties::brute_force::{limit, reachable, successors};
use crate::module::Module;
use crate::term::{Store, TermId};
use crate::testing::{Terms, try_module};
use crate::view::repair::{Speller, repaired_module};

const SIGNATURES: [&str; 4] = ["", "[comm]", "[assoc comm]", "[assoc comm id: a]"];
const SEEDS: u64 = 80;

fn draw_term(random: &mut Rng, depth: usize, leaves: &[&str]) -> String {
    match random.usize(..if depth == 0 { 1 } else { 5 }) {
        0 => leaves[random.usize(..leaves.len())].into(),
        1 | 2 => format!("g({})", draw_term(random, depth - 1, leaves)),
        _ => format!("f({}, {})", draw_term(random, depth - 1, leaves), draw_term(random, depth - 1, leaves)),
    }
}

fn draw_laws(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let axioms = SIGNATURES[seed as usize % SIGNATURES.len()];
    let mut text = format!("sort S . ops a b : -> S . op g : S -> S . op f : S S -> S {axioms} . vars X Y : S .");
    for _ in 0..random.usize(1..3) {
        let left = draw_term(random, 2, &["a", "b", "X", "X", "Y"]);
        let leaves: Vec<&str> =
            ["a", "b", "X", "Y"].into_iter().filter(|&leaf| leaf == "a" || left.contains(leaf)).collect();
        let mut sides = [draw_term(random, 1, &leaves), left];
        random.shuffle(&mut sides);
        text += &format!(" eq {} = {} [nonexec] .", sides[0], sides[1]);
    }
    text
}

/// The declarations of the result, if the search says that it is convergent.
fn repaired(module: &Module) -> Option<String> {
    let budget = limit(300);
    let laws = Laws::of(module.subject(), &[], &budget).ok()?.expect("the laws are plain");
    let outcome = repair(&laws, &budget).expect("nothing interrupts");
    let result = outcome.result.ok().filter(|result| result.is_convergent)?;
    let text = repaired_module(&mut Speller::new(module, outcome.store), "M", &result);
    Some(text.replace("fmod M is", "").replace("endfm", ""))
}

/// One of the 256 algebras over two elements: its bits are the tables of `a`, `b`, `g` and `f`.
#[derive(Clone, Copy)]
struct Algebra(u8);

impl Algebra {
    fn entry(self, place: u8) -> u8 {
        self.0 >> place & 1
    }

    fn f(self, left: u8, right: u8) -> u8 {
        self.entry(4 + 2 * left + right)
    }

    /// The bits of `valuation` are the values of the variables.
    fn value(self, store: &Store, term: TermId, valuation: usize) -> u8 {
        if let Some(variable) = store.as_variable(term) {
            return (valuation >> variable.index() & 1) as u8;
        }
        let mut arguments = store.args(term).iter().map(|&argument| self.value(store, argument, valuation));
        match store.signature().op(store.op(term)).name.as_str() {
            "a" => self.entry(0),
            "b" => self.entry(1),
            "g" => self.entry(2 + arguments.next().unwrap()),
            _ => arguments.reduce(|left, right| self.f(left, right)).unwrap(),
        }
    }

    fn has_axioms(self, axioms: &str) -> bool {
        (0..8).all(|bits| {
            let [x, y, z] = [bits & 1, bits >> 1 & 1, bits >> 2];
            (!axioms.contains("comm") || self.f(x, y) == self.f(y, x))
                && (!axioms.contains("assoc") || self.f(self.f(x, y), z) == self.f(x, self.f(y, z)))
                && (!axioms.contains("id:") || self.f(x, self.entry(0)) == x)
        })
    }

    fn satisfies(self, module: &Module) -> bool {
        let store = &module.theory.store;
        module.theory.equations.iter().all(|equation| {
            let mut valuations = 0..1 << equation.variables.len();
            valuations.all(|bits| self.value(store, equation.lhs, bits) == self.value(store, equation.rhs, bits))
        })
    }
}

fn assert_convergent(declarations: &str, seed: u64) {
    let mut terms = Terms::new(declarations, seed);
    let module: Rc<Module> = terms.module.clone();
    let variables = terms.variables(2);
    for _ in 0..12 {
        let term = terms.any(3, &variables);
        let store = &mut terms.store;
        let reached = reachable(&module, store, term);
        assert!(!reached.terms.contains(&term), "a cycle in {declarations}");
        let normal_forms = reached.terms.iter().filter(|&&other| successors(&module, store, other).is_empty());
        assert!(normal_forms.count() <= 1, "two normal forms in {declarations}");
    }
}

#[test]
fn a_repair_has_the_models_of_the_laws_and_is_convergent() {
    let mut changed = 0;
    for seed in 0..SEEDS {
        let laws = draw_laws(seed);
        let before = try_module(&laws).expect("the laws are a module");
        let Some(result) = repaired(&before) else { continue };
        let after = try_module(&result).unwrap_or_else(|| panic!("no module: {result}"));
        let axioms = SIGNATURES[seed as usize % SIGNATURES.len()];
        for algebra in (0..=u8::MAX).map(Algebra).filter(|algebra| algebra.has_axioms(axioms)) {
            assert_eq!(algebra.satisfies(&before), algebra.satisfies(&after), "{laws}\n{result}");
        }
        assert_convergent(&result, seed);
        changed += usize::from(after.theory.equations.len() > before.theory.equations.len());
    }
    assert!(changed > 0, "some laws need new equations");
}
