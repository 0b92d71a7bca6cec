//! Built-in values as the terms of one signature.

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::small::Small;
use super::value::Value;
use crate::signature::{Builtin, OpId, Signature};
use crate::term::{Store, TermId};

/// The operators that built-in values are made of, where the module has them.
#[derive(Clone, Debug)]
pub struct Builtins {
    pub truth: Option<OpId>,
    pub(super) falsity: Option<OpId>,
    zero: Option<OpId>,
    pub successor: Option<OpId>,
    pub minus: Option<OpId>,
    character: Option<OpId>,
    pub string: Option<OpId>,
    pub qid: Option<OpId>,
    not_found: Option<OpId>,
}

impl Builtins {
    pub fn new(signature: &Signature) -> Self {
        let find = |builtin| signature.ops().find(|&op| signature.op(op).builtin == Some(builtin));
        Self {
            truth: find(Builtin::True),
            falsity: find(Builtin::False),
            zero: find(Builtin::Zero),
            successor: find(Builtin::Successor),
            minus: find(Builtin::Minus),
            character: find(Builtin::Chars),
            string: find(Builtin::Strings),
            qid: find(Builtin::Qids),
            not_found: find(Builtin::NotFound),
        }
    }

    /// The number, if the term is a numeral.
    #[inline]
    pub fn integer(&self, store: &Store, term: TermId) -> Option<BigInt> {
        let op = Some(store.op(term));
        if op == self.zero {
            Some(BigInt::ZERO)
        } else if op == self.minus {
            self.positive(store, store.arg(term, 0)).map(|magnitude| -magnitude)
        } else {
            self.positive(store, term)
        }
    }

    #[inline]
    fn positive(&self, store: &Store, term: TermId) -> Option<BigInt> {
        self.is_positive(store, term).then(|| BigInt::from(store.count(term)))
    }

    #[inline]
    fn is_positive(&self, store: &Store, term: TermId) -> bool {
        Some(store.op(term)) == self.successor && Some(store.op(store.arg(term, 0))) == self.zero
    }

    /// The operators of truth values and numerals.
    pub(in crate::rewrite) fn of_small_values(&self) -> impl Iterator<Item = OpId> {
        [self.truth, self.falsity, self.zero, self.successor, self.minus].into_iter().flatten()
    }

    #[inline]
    pub(in crate::rewrite) fn truth_value(&self, store: &Store, term: TermId) -> Option<bool> {
        let op = Some(store.op(term));
        (op == self.truth || op == self.falsity).then_some(op == self.truth)
    }

    /// The value of a truth value, or of a numeral that fits a machine word.
    #[inline]
    pub(in crate::rewrite) fn small(&self, store: &Store, term: TermId) -> Option<Small> {
        let op = Some(store.op(term));
        if op == self.successor {
            self.small_positive(store, term).map(Small::Number)
        } else if op == self.zero {
            Some(Small::Number(0))
        } else if op == self.minus {
            self.small_positive(store, store.arg(term, 0)).map(|magnitude| Small::Number(-magnitude))
        } else {
            self.truth_value(store, term).map(Small::Truth)
        }
    }

    #[inline]
    fn small_positive(&self, store: &Store, term: TermId) -> Option<i64> {
        if !self.is_positive(store, term) {
            return None;
        }
        store.small_count(term).map(i64::from).or_else(|| store.large_count(term)?.to_i64())
    }

    pub(in crate::rewrite) fn make_small(&self, store: &mut Store, value: Small) -> Option<TermId> {
        match value {
            Small::Truth(truth) => Some(store.make(if truth { self.truth? } else { self.falsity? }, &[])),
            Small::Number(number) => {
                let zero = store.make(self.zero?, &[]);
                let tower = store.tower(self.successor?, number.unsigned_abs(), zero);
                Some(if number < 0 { store.make(self.minus?, &[tower]) } else { tower })
            }
        }
    }

    pub fn make_integer(&self, store: &mut Store, number: BigInt) -> Option<TermId> {
        let (sign, magnitude) = number.into_parts();
        let zero = store.make(self.zero?, &[]);
        let tower = store.iterate(self.successor?, magnitude, zero);
        Some(if sign == Sign::Minus { store.make(self.minus?, &[tower]) } else { tower })
    }

    pub fn make_string(&self, store: &mut Store, text: &str) -> Option<TermId> {
        let is_character = text.chars().take(2).count() == 1;
        let op = if is_character { self.character? } else { self.string? };
        Some(store.literal(op, text))
    }

    pub(super) fn value(&self, store: &Store, term: TermId) -> Option<Value> {
        match store.text(term) {
            Some(text) if Some(store.op(term)) == self.qid => Some(Value::Qid(text.into())),
            Some(text) => Some(Value::Text(text.into())),
            None => self.integer(store, term).map(Value::Number),
        }
    }

    pub(super) fn term(&self, store: &mut Store, value: Value) -> Option<TermId> {
        match value {
            Value::Truth(truth) => self.make_small(store, Small::Truth(truth)),
            Value::Number(number) => self.make_integer(store, number),
            Value::Text(text) => self.make_string(store, &text),
            Value::Qid(text) => Some(store.literal(self.qid?, &text)),
            Value::NotFound => Some(store.make(self.not_found?, &[])),
        }
    }
}
