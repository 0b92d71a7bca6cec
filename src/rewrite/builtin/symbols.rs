//! Built-in values as the terms of one signature.

use num_bigint::{BigInt, Sign};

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
        let is_numeral = Some(store.op(term)) == self.successor && Some(store.op(store.arg(term, 0))) == self.zero;
        is_numeral.then(|| BigInt::from(store.count(term)))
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
            Value::Truth(truth) => Some(store.make(if truth { self.truth? } else { self.falsity? }, &[])),
            Value::Number(number) => self.make_integer(store, number),
            Value::Text(text) => self.make_string(store, &text),
            Value::Qid(text) => Some(store.literal(self.qid?, &text)),
            Value::NotFound => Some(store.make(self.not_found?, &[])),
        }
    }
}
