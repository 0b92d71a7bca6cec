//! Normalisation with its shortcuts against the traced one, and with plans and collection against the plain one.

use fastrand::Rng;

use crate::budget::Budget;
use crate::rewrite::{Justification, Rewriter, Schedule};
use crate::term::{Store, TermId};
use crate::testing::{Example, THEORIES, Terms};

/// Rebuilds a term that is only for show, so that the axioms apply.
fn canonical(store: &mut Store, term: TermId) -> TermId {
    let arguments: Vec<TermId> =
        store.args(term).to_vec().into_iter().map(|argument| canonical(store, argument)).collect();
    if arguments.is_empty() { term } else { store.remake(term, &arguments) }
}

/// A trace uses no remembered normal form and no shortcut in matching, and does not halve long sums.
#[test]
fn a_trace_chains_from_the_term_to_its_remembered_normal_form() {
    for (seed, theory) in THEORIES.iter().enumerate() {
        let mut terms = Terms::new(theory, seed as u64);
        let budget = Budget::default();
        let mut rewriter = Rewriter::new(terms.module.theory.clone());
        let sum = terms.store.signature().ops().find(|&op| terms.store.signature().op(op).axioms.is_ac());
        for round in 0..100 {
            let variables = terms.variables(2);
            let mut term = terms.any(4, &variables);
            if let Some(sum) = sum.filter(|_| round % 25 == 0) {
                let sort = terms.store.signature().op(sum).declarations[0].range;
                let summands: Vec<TermId> = (0..200).map(|_| terms.of_sort(sort, 1, &variables)).collect();
                term = terms.store.make(sum, &summands);
            }
            let normal = rewriter.normalize(&mut terms.store, term, &budget).unwrap();
            assert_eq!(rewriter.is_reducible(&mut terms.store, normal, &budget), Ok(false));
            assert_eq!(rewriter.is_reducible(&mut terms.store, term, &budget), Ok(term != normal));
            let mut current = term;
            for step in rewriter.trace(&mut terms.store, term, normal, &budget).unwrap() {
                assert_eq!(step.before, current);
                let same = canonical(&mut terms.store, step.before) == canonical(&mut terms.store, step.after);
                assert_ne!(step.by, Justification::Elided, "{}", terms.show(&[term]));
                assert_eq!(
                    same,
                    matches!(step.by, Justification::Axioms(_)),
                    "{}",
                    terms.show(&[step.before, step.after])
                );
                assert_ne!(
                    terms.show(&[step.before]),
                    if terms.store.size(step.before) < 50 { terms.show(&[step.after]) } else { String::new() }
                );
                current = step.after;
            }
            assert_eq!(current, normal);
        }
    }
}

#[test]
fn released_terms_leave_no_trace() {
    let mut terms = Terms::new(THEORIES[0], 7);
    let budget = Budget::default();
    let mut rewriter = Rewriter::new(terms.module.theory.clone());
    let variables = terms.variables(2);
    for _ in 0..300 {
        let term = terms.any(4, &variables);
        let mark = terms.store.mark();
        let normal = rewriter.normalize(&mut terms.store, term, &budget).unwrap();
        let before = terms.store.size(normal);
        terms.store.release(mark);
        terms.any(5, &variables);
        assert_eq!(canonical(&mut terms.store, term), term);
        let again = rewriter.normalize(&mut terms.store, term, &budget).unwrap();
        assert_eq!(
            (terms.store.size(again), rewriter.is_reducible(&mut terms.store, again, &budget)),
            (before, Ok(false))
        );
    }
}

/// Each kind of left side, condition, strategy and value. No result depends on the order of a sum's arguments.
const PROGRAMS: &str = r#"protecting INT + STRING + EXT-BOOL + LIST{Nat} * (op __ to _++_) + MAP{Nat, Nat} .
    sorts Cons Sorted Pair Item Bag Edge Path . subsort Sorted < Cons . subsort Item < Bag . subsort Edge < Path .
    vars I J K : Nat . var Z : Int . vars A B R : Cons . var L : List{Nat} . var M : Map{Nat, Nat} . var T : String .
    op end : -> Sorted . op _:_ : Nat Cons -> Cons . op pair : Cons Cons -> Pair .
    mb I : end : Sorted . cmb I : (J : R) : Sorted if spin(3, I) >= 0 /\ I <= J /\ (J : R) : Sorted .
    op spin : Nat Int -> Int . eq spin(0, Z) = Z . eq spin(s I, Z) = spin(I, (Z * 1103515245 + I) rem 9000000011) .
    op gen : Nat Nat -> Cons . eq gen(0, J) = end . eq gen(s I, J) = J : gen(I, (J * 13 + 5) rem 31) .
    op ins : Nat Cons -> Cons . eq ins(I, end) = I : end .
    eq ins(I, J : R) = if I <= J then I : (J : R) else J : ins(I, R) fi .
    op order : Cons -> Cons . eq order(end) = end . eq order(I : R) = ins(I, order(R)) .
    op split : Cons -> Pair . eq split(end) = pair(end, end) . ceq split(I : R) = pair(I : B, A) if pair(A, B) := split(R) .
    op fib : Int -> Int . eq fib(Z) = if Z < 2 or Z == 7 then Z else fib(Z - 1) - fib(Z - 2) * 3 fi .
    op big : Nat -> Nat . eq big(0) = 1 . eq big(s I) = s (big(I) * (1000003 + I)) .
    op list : Nat -> List{Nat} . eq list(0) = nil . eq list(s I) = ((I * I) rem 7) ++ list(I) .
    op ends : List{Nat} -> Nat . eq ends(I ++ L ++ J) = sd(I, J) + ends(L) . eq ends(L) = size(L) [owise] .
    op tally : Nat Map{Nat, Nat} -> Map{Nat, Nat} . eq tally(0, M) = M .
    eq tally(s I, M) = tally(I, insert(I rem 5, if $hasMapping(M, I rem 5) then M[I rem 5] + I else 1 fi, M)) .
    op item : Nat -> Item . op none : -> Bag . op _;_ : Bag Bag -> Bag [assoc comm id: none] . var G : Bag .
    eq item(I) ; item(I) ; item(I) = item(I + 1) .
    op fill : Nat -> Bag . eq fill(0) = none . eq fill(s I) = item(I rem 6) ; fill(I) .
    op odd : Bag -> Nat . ceq odd(item(I) ; G) = I + odd(G) if spin(I, 1) > 0 /\ I rem 2 = 1 . eq odd(G) = 0 [owise] .
    op text : Nat String -> String . eq text(0, T) = T . eq text(s I, T) = text(I, substr(T, 1, 9) + char(97 + I rem 26)) .
    op lazy : Int Int -> Pair [strat (1 0)] . op hold : Nat -> Pair . eq hold(I) = lazy(spin(I, I + 1), I + 1) .
    op all : Nat -> Bool . eq all(I) = I == 0 or-else (spin(I, 2) =/= 0 and-then all(sd(I, 1))) .
    op stuck : Nat Int -> Int . eq stuck(I, Z) = if Z quo 0 > I then I + 1 else spin(I, Z) - s Z fi .
    op edge : Nat -> Edge . op _>>_ : [Path] [Path] -> [Path] [assoc] . var P : Path . mb edge(I) >> P : Path .
    op path : Nat -> Path . eq path(0) = edge(0) . eq path(s I) = edge(I) >> path(I) .
    op hops : Path -> Nat . eq hops(edge(I)) = I . eq hops(edge(I) >> P) = I + hops(P) ."#;

/// Each `#` stands for a random number.
const CALLS: &[&str] = &[
    "spin(# * 5, - #)",
    "order(gen(#, #))",
    "split(gen(#, #))",
    "fib(# rem 13)",
    "big(#)",
    "ends(reverse(list(#)) ++ list(#))",
    "tally(#, empty)",
    "odd(fill(#))",
    "text(# * 3, \"some words\")",
    "hold(#)",
    "all(#)",
    "stuck(#, - #)",
    "hops(path(#))",
];

/// The term's normal form, copied back into its store, with its sort, and the rewriter that found it.
fn reduced(store: &mut Store, mut rewriter: Rewriter, term: TermId) -> ((TermId, String), Rewriter) {
    let mut own = store.clone();
    let mut normal = [rewriter.normalize(&mut own, term, &Budget::default()).unwrap()];
    let sort = own.signature().sorts.name(own.sort(normal[0])).to_string();
    // Hash-consing still works.
    assert_eq!(canonical(&mut own, normal[0]), normal[0]);
    store.import(&own, &mut normal);
    ((normal[0], sort), rewriter)
}

/// It collects after every few terms.
fn hasty(random: &mut Rng) -> Schedule {
    let mut amount = || if random.bool() { 0 } else { random.usize(..3000) };
    Schedule { patience: amount(), nursery: amount(), results: amount(), forms: amount() }
}

#[test]
fn a_program_has_the_same_result_with_plans_and_with_collection() {
    let mut example = Example::new(PROGRAMS);
    let theory = example.module.theory.clone();
    let mut random = Rng::with_seed(1);
    let mut collections = 0;
    for call in CALLS.iter().cycle().take(CALLS.len() * 12) {
        let mut text = call.to_string();
        while text.contains('#') {
            text = text.replacen('#', &random.usize(1..30).to_string(), 1);
        }
        let term = example.term(&text);
        let store = &mut example.store;
        let (expected, plain) = reduced(store, Rewriter::new(theory.clone()), term);

        // While the store is small, even the count is the same.
        let (result, patient) = reduced(store, Rewriter::for_programs(theory.clone(), Schedule::default()), term);
        assert_eq!((&result, patient.rewrites), (&expected, plain.rewrites), "{text}");

        let (result, hasty) = reduced(store, Rewriter::for_programs(theory.clone(), hasty(&mut random)), term);
        assert_eq!(result, expected, "{text}");
        collections += hasty.collector.unwrap().collections;
    }
    assert!(collections > 500, "{collections}");
}

#[test]
fn collection_keeps_the_normal_forms_of_open_terms_modulo_axioms() {
    for (seed, theory) in THEORIES.iter().enumerate() {
        let mut terms = Terms::new(theory, seed as u64);
        let theory = terms.module.theory.clone();
        for _ in 0..60 {
            let variables = terms.variables(2);
            let term = terms.any(5, &variables);
            let schedule = hasty(&mut terms.random);
            let (expected, _) = reduced(&mut terms.store, Rewriter::new(theory.clone()), term);
            let (result, _) = reduced(&mut terms.store, Rewriter::for_programs(theory.clone(), schedule), term);
            assert_eq!(result, expected, "{}", terms.show(&[term]));
        }
    }
}
