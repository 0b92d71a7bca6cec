//! Gives equations their directions, with an order that is found on the way.
//!
//! An equation gets the direction that the plan wishes for if the present order allows it. Otherwise a SAT solver is
//! asked for another order, in which it and all present rules decrease.

use super::fact::{Derivation, Sides, Source, reversed};
use super::laws::Laws;
use super::plan::{Plan, Wish};
use super::workspace::Workspace;
use crate::budget::{Budget, Limited};
use crate::termination::{Order, Orienter};

/// Besides one for each law, a run may ask so often for the sake of a wish, and so often for an equation that has no
/// direction at all. By then the order has little freedom left, and a question is dear.
const QUESTIONS: usize = 24;
/// The work of one comparison, in matches.
const COMPARISON_COST: usize = 30;

pub struct Compass<'a> {
    laws: &'a Laws<'a>,
    pub plan: Plan,
    /// The shapes of the forced rules' opposites.
    forbidden: Vec<Sides>,
    /// None if the plan has no order.
    order: Option<Order>,
    orienter: Option<Orienter>,
    wishes_left: usize,
    needs_left: usize,
}

impl<'a> Compass<'a> {
    /// None if no order of the plan's family has its forced rules and the fixed laws.
    pub fn new(laws: &'a Laws, plan: Plan, space: &mut Workspace, budget: &Budget) -> Limited<Option<Self>> {
        let forbidden = plan.forced.iter().map(|&rule| space.shape(reversed(rule))).collect();
        let allowance = QUESTIONS + laws.all.len();
        let mut compass =
            Self { laws, plan, forbidden, order: None, orienter: None, wishes_left: allowance, needs_left: allowance };
        let fixed: Vec<Sides> = laws.fixed.iter().map(|&id| laws.sides(id)).collect();
        let is_feasible = compass.plan.orders.family().is_none() || compass.revise(space, &fixed, budget)?;
        Ok(is_feasible.then_some(compass))
    }

    /// Frees the circuit, which is large, until the run goes on.
    pub fn rest(&mut self) {
        self.orienter = None;
    }

    /// Allows a question for each of so many equations that have no direction.
    pub fn allow(&mut self, questions: usize) {
        self.needs_left = self.needs_left.max(questions.min(QUESTIONS));
    }

    /// The direction for the equation that `derivation` proves, in which it decreases together with `rules`.
    pub fn direction(
        &mut self,
        space: &mut Workspace,
        derivation: &Derivation,
        rules: &[Sides],
        budget: &Budget,
    ) -> Limited<Option<Sides>> {
        let options = self.options(space, derivation, budget)?;
        let Some(&wished) = options.first() else { return Ok(None) };
        if self.decreases(space, wished, budget)? {
            return Ok(Some(wished));
        }
        let mut fallback = None;
        if let Some(&other) = options.get(1)
            && self.decreases(space, other, budget)?
        {
            fallback = Some(other);
        }
        let is_indifferent =
            !self.is_as_written(derivation) && space.store.size(wished[0]) == space.store.size(wished[1]);
        let questions = if fallback.is_some() { &mut self.wishes_left } else { &mut self.needs_left };
        if *questions == 0 || (fallback.is_some() && is_indifferent) {
            return Ok(fallback);
        }
        *questions -= 1;
        for option in options {
            if fallback == Some(option) || self.revise(space, &[&[option], rules].concat(), budget)? {
                return Ok(Some(option));
            }
        }
        Ok(None)
    }

    pub fn decreases(&self, space: &mut Workspace, rule: Sides, budget: &Budget) -> Limited<bool> {
        space.work += COMPARISON_COST;
        match &self.order {
            Some(order) => order.orients(&space.store, rule, budget),
            None => Ok(!rewrites_its_right_side(space, rule, budget)?),
        }
    }

    /// Whether it proves a law whose left side is still the user's.
    fn is_as_written(&self, derivation: &Derivation) -> bool {
        matches!(derivation.source, Source::Law(id) if self.laws.sides(id)[0] == derivation.ends()[0])
    }

    /// The directions that make a rule, the wished one first.
    fn options(&self, space: &mut Workspace, derivation: &Derivation, budget: &Budget) -> Limited<Vec<Sides>> {
        let sides = derivation.ends();
        if self.is_as_written(derivation)
            && matches!(derivation.source, Source::Law(id) if self.laws.fixed.contains(&id))
        {
            return Ok(vec![sides]);
        }
        let mut options = Vec::new();
        for rule in [sides, reversed(sides)] {
            if space.is_rule(rule) && (self.forbidden.is_empty() || !self.forbidden.contains(&space.shape(rule))) {
                options.push(rule);
            }
        }

        // A sort may go up only in a theory where the user lets it, and only if the other direction is no better.
        let mut sound = Vec::new();
        for &rule in &options {
            if (self.is_as_written(derivation) && rule == sides) || space.keeps_sorts(rule, budget)? {
                sound.push(rule);
            }
        }
        if !sound.is_empty() || !self.laws.raises_sorts {
            options = sound;
        }
        match self.plan.wish {
            Wish::Written | Wish::Larger if self.is_as_written(derivation) => {}
            Wish::Written => options.sort_by_key(|&[_, rhs]| space.store.size(rhs)),
            Wish::Smaller => options.sort_by_key(|&[lhs, rhs]| (space.store.size(rhs), lhs == sides[0])),
            Wish::Larger => options.sort_by_key(|&[lhs, _]| space.store.size(lhs)),
        }
        Ok(options)
    }

    /// Whether there is an order for these rules and the forced ones. It becomes the present order.
    fn revise(&mut self, space: &mut Workspace, rules: &[Sides], budget: &Budget) -> Limited<bool> {
        let Some(family) = self.plan.orders.family() else { return Ok(false) };
        let orienter = self.orienter.get_or_insert_with(|| Orienter::new(&mut space.store, &self.laws.terms(), family));
        let order = orienter.order_for(&space.store, &[rules, &self.plan.forced].concat(), budget)?;
        space.work += orienter.size();
        if order.is_none() {
            return Ok(false);
        }
        self.order = order;
        Ok(true)
    }
}

/// Such a rule loops by itself.
pub fn rewrites_its_right_side(space: &mut Workspace, [lhs, rhs]: Sides, budget: &Budget) -> Limited<bool> {
    let store = &mut space.store;
    for subterm in store.subterms(&[rhs]) {
        if store.kind(subterm) == store.kind(lhs) && space.matcher.subsumes(store, &[lhs], &[subterm], budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}
