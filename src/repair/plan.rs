//! How one run of completion chooses directions.

use super::fact::{Sides, reversed};
use crate::termination::Family;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Orders {
    KnuthBendix,
    Path,
    Polynomial,
    /// Every wish is granted, and termination is left to the check of the result, which has stronger methods.
    Unchecked,
}

impl Orders {
    pub fn family(self) -> Option<Family> {
        match self {
            Self::KnuthBendix => Some(Family::KnuthBendix),
            Self::Path => Some(Family::Path),
            Self::Polynomial => Some(Family::LINEAR),
            Self::Unchecked => None,
        }
    }
}

/// The direction that an equation gets if the order can still have it either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wish {
    /// A law as the user wrote it, and any other equation towards its smaller side.
    Written,
    /// Towards the smaller side. That gathers inverses and homomorphisms, as the finite variant property needs.
    /// A law with sides of one size is reversed, since other plans keep it.
    Smaller,
    /// A law as the user wrote it, and any other equation towards its larger side. That distributes them, as most
    /// theories without commutativity need.
    Larger,
}

#[derive(Clone)]
pub struct Plan {
    pub orders: Orders,
    pub wish: Wish,
    /// Rules that must decrease, whatever the wish.
    pub forced: Vec<Sides>,
}

impl Plan {
    /// Those that the search starts with, the most promising first.
    pub fn roots() -> impl Iterator<Item = Self> {
        let roots = [
            (Orders::KnuthBendix, Wish::Written),
            (Orders::Path, Wish::Written),
            (Orders::KnuthBendix, Wish::Smaller),
            (Orders::Unchecked, Wish::Written),
            (Orders::Path, Wish::Larger),
            (Orders::Path, Wish::Smaller),
            (Orders::Polynomial, Wish::Written),
        ];
        roots.into_iter().map(|(orders, wish)| Self { orders, wish, forced: Vec::new() })
    }

    /// The same plan, but with this rule the other way round.
    pub fn reversing(&self, rule: Sides) -> Self {
        let mut plan = self.clone();
        plan.forced.push(reversed(rule));
        plan
    }
}
