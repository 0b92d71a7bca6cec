//! What a saved tree has in addition if it is grown with rules: from the tree to its saved shape, and back.

use super::format::{SavedFold, SavedSearch};
use super::restore::{Checked, ensure, entry};
use crate::budget::Budget;
use crate::module::TableWriter;
use crate::narrow::{Arrow, Fold, Law, NodeId, Options, Search, Target, Tree};
use crate::rewrite::{RuleId, Theory};
use crate::term::TermId;

/// `used` are the rules that the saved steps refer to.
pub fn save(search: &Search, theory: &Theory, used: &[RuleId], writer: &mut TableWriter) -> SavedSearch {
    let mut rules = Vec::new();
    for &id in used {
        let rule = &theory.rules[id];
        rules.push((rule.label.clone(), writer.add(rule.lhs), writer.add(rule.rhs)));
    }
    let mut places: Vec<_> = search.places.iter().map(|(id, place)| (id.index(), place.clone())).collect();
    places.sort();
    SavedSearch {
        fold: match search.options.fold {
            Fold::Never => SavedFold::None,
            Fold::Axioms => SavedFold::Fold,
            Fold::Variants => SavedFold::Vfold,
        },
        filter: search.options.filter,
        delay: search.options.delay,
        goal: search.target.map(|target| (target.arrow.symbol().into(), writer.add(target.goal))),
        rules,
        numbers: search.numbers.clone(),
        states_made: search.states_made,
        places,
    }
}

/// They are found by label and sides, as equations are.
pub fn rules(saved: &SavedSearch, terms: &[TermId], theory: &Theory) -> Checked<Vec<RuleId>> {
    let mut found = Vec::new();
    for (label, lhs, rhs) in &saved.rules {
        let lhs = entry(terms, *lhs)?;
        let rhs = entry(terms, *rhs)?;
        let is_it = |&id: &RuleId| {
            let rule = &theory.rules[id];
            rule.label == *label && rule.lhs == lhs && rule.rhs == rhs
        };
        found.push(theory.narrowing_rules().find(is_it).ok_or("a rule is unknown")?);
    }
    Ok(found)
}

/// The tree has all its nodes.
pub fn restore(saved: &SavedSearch, terms: &[TermId], tree: &mut Tree, budget: &Budget) -> Checked {
    let mut target = None;
    if let Some((arrow, goal)) = &saved.goal {
        target = Some(Target { arrow: Arrow::named(arrow).ok_or("an arrow is unknown")?, goal: entry(terms, *goal)? });
    }
    check(tree, target)?;
    let are_counted = saved.numbers.len() == tree.nodes().len() && saved.states_made <= u32::MAX as usize;
    ensure(are_counted, "the states' numbers do not fit")?;

    let fold = match saved.fold {
        SavedFold::None => Fold::Never,
        SavedFold::Fold => Fold::Axioms,
        SavedFold::Vfold => Fold::Variants,
    };
    let options = Options { fold, filter: saved.filter, delay: saved.delay };
    let mut search = Search::new(tree.theory(), &tree.store, options, target);
    search.numbers = saved.numbers.clone();
    search.states_made = saved.states_made;
    for (node, place) in &saved.places {
        ensure(*node < tree.nodes().len(), "a position is out of place")?;
        search.places.insert(NodeId::new(*node), place.clone());
    }
    tree.search = Some(Box::new(search));

    for id in NodeId::below(tree.nodes().len()) {
        tree.searcher().map_or(Ok(()), |mut searcher| searcher.index(id, budget)).map_err(|halt| halt.to_string())?;
    }
    Ok(())
}

fn check(tree: &mut Tree, target: Option<Target>) -> Checked {
    let input = tree.query.term;
    let has_several_starts = tree.store.op(input) == tree.store.signature().disjunction_op();
    let root = tree.node(NodeId::ROOT);
    let has_its_starts = root.expanded && !root.children.is_empty() && tree.is_live(NodeId::ROOT);
    ensure(has_several_starts == tree.is_disjunction(NodeId::ROOT), "the root is not the input")?;
    ensure(!has_several_starts || has_its_starts, "the start states are missing")?;
    let kind = tree.store.kind(if has_several_starts { tree.store.arg(input, 0) } else { input });
    ensure(kind != tree.store.signature().sorts.problem(), "the input is no state")?;

    let declared = tree.store.declare(&tree.query.variables);
    if let Some(Target { goal, .. }) = target {
        let has_names = tree.store.variables(&[goal]).iter().all(|variable| declared.contains(variable));
        ensure(has_names && tree.store.kind(goal) == kind, "the goal does not fit")?;
    }
    for id in NodeId::below(tree.nodes().len()) {
        let row = tree.row(id).to_vec();
        let store = &mut tree.store;
        let is_state = store.kind(row[0]) == kind || (id == NodeId::ROOT && has_several_starts);
        let binds = row[1..].iter().zip(&declared).all(|(&value, &input)| store.kind(value) == store.kind(input));
        let has_no_gaps = store.variables(&row).len() == tree.node(id).bound;
        ensure(is_state && binds && has_no_gaps && step_fits(tree, id), "a state does not fit")?;
    }
    Ok(())
}

fn step_fits(tree: &Tree, id: NodeId) -> bool {
    let node = tree.node(id);
    let Some((parent, step)) = node.parent.zip(node.step.as_ref()) else { return true };
    let own_variables = match step.law {
        Law::Rule(rule) if !tree.is_disjunction(parent) => tree.theory().rules[rule].variables.len(),
        Law::Start(start) if tree.is_disjunction(parent) && start.index() < tree.store.arity(tree.query.term) => 0,
        _ => return false,
    };
    step.unifier.len() == tree.node(parent).bound + own_variables && !step.unifier.contains(&TermId::NONE)
}
