//! Evaluates a built-in operator: reads its arguments as values, and makes the result a term.

use super::symbols::Builtins;
use super::value::Value;
use super::{arithmetic, small, strings};
use crate::budget::{Budget, Halt, Limited};
use crate::signature::Builtin;
use crate::term::{Store, TermId};
use crate::util::Short;

impl Builtins {
    /// One built-in step at the top of `term`, whose arguments are evaluated as far as its strategy says.
    pub(in crate::rewrite) fn evaluate(
        &self,
        store: &mut Store,
        term: TermId,
        budget: &Budget,
    ) -> Limited<Option<TermId>> {
        let op = store.op(term);
        let Some(builtin) = store.signature().op(op).builtin else { return Ok(None) };
        let truth = match (builtin, store.args(term)) {
            (Builtin::Missing, _) => return Err(Halt::Missing(op.into())),
            // These terms are values themselves.
            (Builtin::Successor, _) | (_, []) => return Ok(None),
            (Builtin::Minus, _) if self.integer(store, term).is_some() => return Ok(None),
            // These operations take any terms.
            (Builtin::Branch, &[test, yes, _]) if Some(store.op(test)) == self.truth => return Ok(Some(yes)),
            (Builtin::Branch, &[test, _, no]) if Some(store.op(test)) == self.falsity => return Ok(Some(no)),
            (Builtin::Branch, _) => return Ok(None),
            (Builtin::Equal, [left, right]) => left == right,
            (Builtin::Unequal, [left, right]) => left != right,
            (Builtin::HasSort(sort), &[subject]) => store.has_sort(subject, sort),
            _ => return self.evaluate_on_values(store, builtin, term, budget),
        };
        Ok(self.term(store, Value::Truth(truth)))
    }

    fn evaluate_on_values(
        &self,
        store: &mut Store,
        builtin: Builtin,
        term: TermId,
        budget: &Budget,
    ) -> Limited<Option<TermId>> {
        let operands = store.args(term).iter().map(|&argument| self.small(store, argument)?.number());
        if let Some(value) = small::compute(builtin, operands) {
            return Ok(self.make_small(store, value));
        }
        let mut values = Short::new();
        let mut others = Short::new();
        for &argument in store.args(term) {
            match self.value(store, argument) {
                Some(value) => values.push(value),
                None => others.push(argument),
            }
        }
        // The numbers of a sum are added up even if it has other arguments.
        let is_ready = if store.axioms(term).assoc { values.len() > 1 } else { others.is_empty() };
        if !is_ready {
            return Ok(None);
        }
        let Some(value) = compute(builtin, &values, budget)? else { return Ok(None) };
        let Some(result) = self.term(store, value) else { return Ok(None) };
        if others.is_empty() {
            return Ok(Some(result));
        }
        others.push(result);
        Ok(Some(store.make(store.op(term), &others)))
    }
}

/// None where the operation is not defined.
pub(super) fn compute(builtin: Builtin, values: &[Value], budget: &Budget) -> Limited<Option<Value>> {
    let truth = match (builtin, values) {
        (Builtin::Less, [left, right]) => left < right,
        (Builtin::AtMost, [left, right]) => left <= right,
        (Builtin::Greater, [left, right]) => left > right,
        (Builtin::AtLeast, [left, right]) => left >= right,
        _ => {
            let numbers: Option<Short<_>> = values.iter().map(Value::number).collect();
            return match numbers {
                Some(numbers) if builtin != Builtin::Char => arithmetic::compute(builtin, &numbers, budget),
                _ => strings::compute(builtin, values, budget),
            };
        }
    };
    Ok(Some(Value::Truth(truth)))
}
