//! Variants against all small ground instances, and each index and cache against the plain algorithm.

use crate::budget::Budget;
use crate::matching::Matcher;
use crate::narrow::{ConstructorVariants, Folder, Goal, Stop, Tree};
use crate::rewrite::Rewriter;
use crate::term::{Store, TermId};
use crate::testing::{SIGNATURES, THEORIES, Terms, planted, product};

fn live_rows(tree: &Tree) -> Vec<Vec<TermId>> {
    tree.published().iter().filter(|&&id| tree.is_live(id)).map(|&id| tree.row(id).to_vec()).collect()
}

fn covers(store: &mut Store, rows: &[Vec<TermId>], row: &[TermId]) -> bool {
    rows.iter().any(|general| Matcher::default().subsumes(store, general, row, &Budget::default()).unwrap())
}

/// The variants of a term under all irreducible ground substitutions of small height.
fn ground_variants(terms: &mut Terms, tree: &mut Tree, ground: &[TermId], variables: &[TermId]) -> Vec<Vec<TermId>> {
    let mut rewriter = Rewriter::new(terms.module.theory.clone());
    let budget = Budget::default();
    let normal: Vec<TermId> =
        ground.iter().copied().filter(|&term| rewriter.normalize(&mut tree.store, term, &budget) == Ok(term)).collect();
    let choices: Vec<Vec<TermId>> =
        variables.iter().map(|&variable| terms.within(&normal, terms.store.sort(variable))).collect();
    let mut substitutions = product(&choices);
    terms.random.shuffle(&mut substitutions);
    let rows = substitutions.into_iter().take(300).map(|values| {
        let instance = tree.store.apply(tree.query.term, &values);
        [vec![rewriter.normalize(&mut tree.store, instance, &budget).unwrap()], values].concat()
    });
    rows.collect()
}

fn for_random_trees(count: usize, mut check: impl FnMut(&mut Terms, &[TermId], Tree, &[TermId])) {
    for (seed, theory) in THEORIES.iter().enumerate() {
        let mut terms = Terms::new(theory, seed as u64);
        let ground = terms.ground(2);
        for _ in 0..count {
            let (tree, variables) = planted(&mut terms);
            check(&mut terms, &ground, tree, &variables);
        }
    }
}

#[test]
fn variants_are_valid_and_cover_every_ground_instance() {
    for_random_trees(12, |terms, ground, mut tree, variables| {
        assert_eq!(tree.grow(Goal::default(), &Budget::default()), Ok(Stop::Complete));
        let rows = live_rows(&tree);
        for row in &rows {
            let instance = tree.store.apply(tree.query.term, &row[1..]);
            assert_eq!(tree.narrower.rewriter.normalize(&mut tree.store, instance, &Budget::default()), Ok(row[0]));
        }
        for row in ground_variants(terms, &mut tree, ground, variables) {
            assert!(
                covers(&mut tree.store, &rows, &row),
                "{} at {}",
                terms.show(&[tree.query.term]),
                terms.show(&row[1..])
            );
        }
    });
}

/// `folded_steps` unifies without guards or caches, and counts the steps whose result no node covers.
#[test]
fn pruning_and_caching_lose_no_step() {
    for_random_trees(8, |terms, _, mut tree, _| {
        tree.grow(Goal::default(), &Budget::default()).unwrap();
        for id in tree.published().iter().copied().filter(|&id| tree.is_live(id)).take(12).collect::<Vec<_>>() {
            assert_eq!(
                tree.folded_steps(id, 300, &Budget::default()).unwrap().to_come,
                0,
                "{}",
                terms.show(&[tree.query.term])
            );
        }
    });
}

#[test]
fn each_step_replays() {
    for_random_trees(8, |_, _, mut tree, _| {
        tree.grow(Goal::default(), &Budget::default()).unwrap();
        let children = tree.published()[1..].to_vec();
        for id in children {
            let parent = tree.node(id).parent.unwrap();
            let step = tree.node(id).step.clone().unwrap();
            let (own, theirs) = step.unifier.split_at(tree.node(parent).bound);
            let mut row = tree.row(parent).to_vec();
            let lhs = tree.theory().equations[step.law.equation().unwrap()].lhs;
            assert_eq!(tree.store.apply(step.redex, own), tree.store.apply(lhs, theirs));
            tree.store.apply_all(&mut row, own);
            row[0] = tree.narrower.rewriter.normalize(&mut tree.store, row[0], &Budget::default()).unwrap();
            assert_eq!(row, tree.row(id));
        }
    });
}

#[test]
fn any_order_of_expansion_ends_with_the_irredundant_variants() {
    for_random_trees(12, |terms, _, mut by_levels, _| {
        let budget = Budget::default();
        let mut at_random = Tree::new(terms.module.theory.clone(), terms.store.clone(), by_levels.query.clone());
        at_random.plant(&budget).unwrap();
        for _ in 0..terms.random.usize(..25) {
            let id = *terms.random.choice(at_random.published()).unwrap();
            if terms.random.usize(..4) == 0 {
                let goal = Goal { from: Some(id), depth: None, variants: Some(at_random.published().len() + 2) };
                at_random.grow(goal, &budget).unwrap();
            } else {
                at_random.grow_node(id, &budget).unwrap();
            }
        }
        for tree in [&mut by_levels, &mut at_random] {
            tree.grow(Goal::default(), &budget).unwrap();
            assert_eq!(tree.is_complete(&budget), Ok(true));
        }
        let expected = live_rows(&by_levels);
        let mut found = live_rows(&at_random);
        for row in &mut found {
            by_levels.store.import(&at_random.store, row);
        }
        assert_eq!(found.len(), expected.len(), "{}", terms.show(&[by_levels.query.term]));
        assert!(found.iter().all(|row| covers(&mut by_levels.store, &expected, row)));
        assert!(expected.iter().all(|row| covers(&mut by_levels.store, &found, row)));
    });
}

fn is_constructed(store: &Store, term: TermId) -> bool {
    if store.is_variable(term) {
        return true;
    }
    let signature = store.signature();
    let sorts: Vec<_> = store.args(term).iter().map(|&argument| store.sort(argument)).collect();
    let operator = signature.op(store.op(term));
    let fits = |arguments: &[_]| {
        operator
            .declarations
            .iter()
            .any(|declaration| declaration.ctor && operator.accepts(declaration, arguments, &signature.sorts))
    };
    (if operator.axioms.assoc { sorts.windows(2).all(fits) } else { fits(&sorts) })
        && store.args(term).iter().all(|&argument| is_constructed(store, argument))
}

#[test]
fn constructor_variants_are_constructed_and_cover_the_ground_constructor_instances() {
    for_random_trees(12, |terms, ground, mut tree, variables| {
        tree.grow(Goal::default(), &Budget::default()).unwrap();
        let mut constructors = ConstructorVariants::default();
        constructors.catch_up(&mut tree, &Budget::default()).unwrap();
        let folder: &Folder = &constructors.rows;
        let rows: Vec<Vec<TermId>> = folder.survivors().map(|id| folder.row(id).to_vec()).collect();
        assert!(rows.iter().all(|row| is_constructed(&tree.store, row[0])));
        for row in ground_variants(terms, &mut tree, ground, variables) {
            let wanted = is_constructed(&tree.store, row[0]);
            assert!(
                !wanted || covers(&mut tree.store, &rows, &row),
                "{} at {}",
                terms.show(&[tree.query.term]),
                terms.show(&row[1..])
            );
        }
    });
}

/// Words grow long enough here for their instances to be remembered.
#[test]
fn remembered_instances_are_the_plain_ones() {
    let theory = "sorts L W . subsort L < W . ops a b n : -> L . op __ : L W -> W [right id: n] . op s : W -> W [iter] . op p : W W -> W .
        ops f g : W -> W . var X : W . eq f(a X) = f(X) [variant] . eq f(b X) = g(X) [variant] . eq g(s(X)) = g(X) [variant] .
        eq g(p(X, X)) = X [variant] .";
    let mut terms = Terms::new(theory, 1);
    let mut long = 0;
    for _ in 0..12 {
        let (mut tree, _) = planted(&mut terms);
        tree.grow(Goal { variants: Some(300), ..Goal::default() }, &Budget::default()).unwrap();
        let children = tree.published()[1..].to_vec();
        for id in children {
            let parent = tree.node(id).parent.unwrap();
            let step = tree.node(id).step.clone().unwrap();
            let own = &step.unifier[..tree.node(parent).bound];
            let mut bindings = tree.row(parent)[1..].to_vec();
            long += bindings.iter().filter(|&&binding| tree.store.size(binding) > 20).count();
            tree.store.apply_all(&mut bindings, own);
            assert_eq!(bindings, tree.row(id)[1..]);
        }
    }
    assert!(long > 100, "{long}");
}

#[test]
fn the_index_finds_what_a_scan_finds() {
    for (seed, signature) in SIGNATURES.iter().enumerate() {
        let mut terms = Terms::new(signature, seed as u64);
        let mut folder = Folder::default();
        let mut matcher = Matcher::default();
        let budget = Budget::default();
        let mut rows: Vec<(Vec<TermId>, Vec<TermId>)> = Vec::new();
        for round in 0..250 {
            let variables = terms.variables(1 + round % 4);
            let row = match terms
                .random
                .choice(&rows)
                .cloned()
                .filter(|(row, _)| round % 2 == 0 && terms.store.size(row[1]) < 40)
            {
                Some((mut row, own)) => {
                    let substitution = terms.substitution(&own, round % 3, &variables);
                    terms.store.apply_all(&mut row, &substitution);
                    row
                }
                None => vec![terms.any(2, &variables), terms.any(if round % 5 == 0 { 5 } else { 2 }, &variables)],
            };
            let mut scan = |order: for<'a> fn(&'a [TermId], &'a [TermId]) -> [&'a [TermId]; 2]| -> Vec<usize> {
                let subsumes = |&id: &usize| {
                    let [general, instance] = order(&rows[id].0, &row);
                    matcher.subsumes(&mut terms.store, general, instance, &budget).unwrap()
                };
                (0..rows.len()).filter(subsumes).collect()
            };
            let general = scan(|stored, probed| [stored, probed]);
            let instances = scan(|stored, probed| [probed, stored]);
            match folder.subsumer(&mut terms.store, &row, &budget).unwrap() {
                Some(found) => {
                    assert!(general.contains(&found));
                    folder.insert(&mut terms.store, &row);
                }
                None => {
                    assert_eq!(general, [0usize; 0], "{}", terms.show(&row));
                    assert_eq!(folder.instances(&mut terms.store, &budget).unwrap(), instances, "{}", terms.show(&row));
                    folder.insert_probed(&mut terms.store, &row);
                }
            }
            rows.push((row, variables));
        }
    }
}
