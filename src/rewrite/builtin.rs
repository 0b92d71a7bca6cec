//! Evaluates the prelude's built-in operators: reads their arguments as values, and makes the result a term.

use num_bigint::{BigInt, Sign};

use super::{arithmetic, strings};
use crate::budget::{Budget, Halt, Limited};
use crate::signature::{Builtin, OpId, Signature};
use crate::term::{Store, TermId};
use crate::util::Short;

/// Strings are of bytes; each is kept as the character with its code.
#[derive(Clone, PartialEq, PartialOrd)]
pub(super) enum Value {
    Truth(bool),
    Number(BigInt),
    Text(String),
    Qid(String),
    NotFound,
}

/// The operators that built-in values are made of, where the module has them.
#[derive(Clone, Debug)]
pub struct Builtins {
    pub truth: Option<OpId>,
    falsity: Option<OpId>,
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

    #[inline]
    pub fn integer(&self, store: &Store, term: TermId) -> Option<BigInt> {
        let positive = |term: TermId| {
            let is_numeral = Some(store.op(term)) == self.successor && Some(store.op(store.arg(term, 0))) == self.zero;
            is_numeral.then(|| BigInt::from(store.count(term)))
        };
        match Some(store.op(term)) {
            op if op == self.zero => Some(BigInt::ZERO),
            op if op == self.minus => positive(store.arg(term, 0)).map(|magnitude| -magnitude),
            _ => positive(term),
        }
    }

    pub fn make_integer(&self, store: &mut Store, number: BigInt) -> Option<TermId> {
        let ((sign, magnitude), zero) = (number.into_parts(), store.make(self.zero?, &[]));
        let tower = store.iterate(self.successor?, magnitude, zero);
        Some(if sign == Sign::Minus { store.make(self.minus?, &[tower]) } else { tower })
    }

    pub fn make_string(&self, store: &mut Store, text: &str) -> Option<TermId> {
        let single = text.chars().take(2).count() == 1;
        Some(store.literal(if single { self.character? } else { self.string? }, text))
    }

    fn value(&self, store: &Store, term: TermId) -> Option<Value> {
        match store.text(term) {
            Some(text) if Some(store.op(term)) == self.qid => Some(Value::Qid(text.into())),
            Some(text) => Some(Value::Text(text.into())),
            None => self.integer(store, term).map(Value::Number),
        }
    }

    fn term(&self, store: &mut Store, value: Value) -> Option<TermId> {
        match value {
            Value::Truth(truth) => Some(store.make(if truth { self.truth? } else { self.falsity? }, &[])),
            Value::Number(number) => self.make_integer(store, number),
            Value::Text(text) => self.make_string(store, &text),
            Value::Qid(text) => Some(store.literal(self.qid?, &text)),
            Value::NotFound => Some(store.make(self.not_found?, &[])),
        }
    }

    /// One built-in step at the top of `term`, whose arguments are evaluated as far as its strategy says.
    pub(super) fn evaluate(&self, store: &mut Store, term: TermId, budget: &Budget) -> Limited<Option<TermId>> {
        let (op, arguments) = (store.op(term), Short::from_slice(store.args(term)));
        let Some(builtin) = store.signature().op(op).builtin else { return Ok(None) };
        let (mut values, mut others) = (Vec::new(), Short::new());
        let result = match (builtin, &arguments[..]) {
            (Builtin::Missing, _) => return Err(Halt::Missing(op.index() as u32)),
            (Builtin::Successor, _) | (_, []) => None,
            (Builtin::Minus, _) if self.integer(store, term).is_some() => None,
            (Builtin::Branch, &[test, yes, no]) => {
                let test = Some(store.op(test));
                return Ok((test == self.truth).then_some(yes).or((test == self.falsity).then_some(no)));
            }
            (Builtin::Equal | Builtin::Unequal, [left, right]) => {
                Some(Value::Truth((left == right) == (builtin == Builtin::Equal)))
            }
            (Builtin::HasSort(sort), &[subject]) => Some(Value::Truth(store.has_sort(subject, sort))),
            _ => {
                for &argument in &arguments {
                    match self.value(store, argument) {
                        Some(value) => values.push(value),
                        None => others.push(argument),
                    }
                }
                // The numbers of a sum are added up even if it has other arguments.
                let ready = if store.axioms(term).assoc { values.len() > 1 } else { others.is_empty() };
                if ready { compute(builtin, &values, budget)? } else { None }
            }
        };
        Ok(result.and_then(|value| self.term(store, value)).map(|result| {
            others.push(result);
            if others.len() == 1 { result } else { store.make(op, &others) }
        }))
    }
}

fn compute(builtin: Builtin, values: &[Value], budget: &Budget) -> Limited<Option<Value>> {
    let numbers: Option<Vec<&BigInt>> =
        values.iter().map(|value| if let Value::Number(number) = value { Some(number) } else { None }).collect();
    Ok(match (builtin, values, numbers) {
        (Builtin::Less, [left, right], _) => Some(Value::Truth(left < right)),
        (Builtin::AtMost, [left, right], _) => Some(Value::Truth(left <= right)),
        (Builtin::Greater, [left, right], _) => Some(Value::Truth(left > right)),
        (Builtin::AtLeast, [left, right], _) => Some(Value::Truth(left >= right)),
        (Builtin::Char, ..) | (.., None) => strings::compute(builtin, values, budget)?,
        (.., Some(numbers)) => arithmetic::compute(builtin, &numbers, budget)?,
    })
}
