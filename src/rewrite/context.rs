//! What a left side leaves over of the sum or tower in which it matches.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::Short;

/// [`Store::make`] or [`Store::make_raw`].
type Make = fn(&mut Store, OpId, &[TermId]) -> TermId;

pub struct Context<'a> {
    pub subject: TermId,
    /// The subject's arguments before and after the matched part.
    pub extension: [&'a [TermId]; 2],
    /// Applications of an `iter` operator above the matched part.
    pub tower: &'a BigUint,
}

impl Context<'_> {
    /// Whether the whole subject was matched.
    pub fn is_empty(&self) -> bool {
        matches!(self.extension, [[], []]) && self.tower.is_zero()
    }

    /// The subject, with `inner` in place of the matched part.
    pub fn fill(&self, store: &mut Store, inner: TermId, make: Make) -> TermId {
        let op = store.op(self.subject);
        match self.extension {
            [[], []] if self.tower.is_zero() => inner,
            [[], []] => store.iterate(op, self.tower.clone(), inner),
            [before, after] => {
                let mut arguments = Short::from_slice(before);
                arguments.push(inner);
                arguments.extend_from_slice(after);
                make(store, op, &arguments)
            }
        }
    }
}
