//! The identity elements. They are terms, so they are read after the signature is built and before any statement.

use std::rc::Rc;

use super::code::{Coder, Missing};
use super::failure::lost;
use super::presentation::Presentation;
use super::signature::Built;
use crate::budget::Budget;
use crate::signature::OpId;
use crate::syntax::ast::{OpDeclaration, Unit};
use crate::syntax::{Clause, Diagnostic, Scope, Shape, Syntax, Unknowns};
use crate::term::{Store, TermId};

/// A store that knows the identities. The unit's own operators, which are the last of the presentation, get theirs as
/// code for the modules that import them.
pub fn store_with_identities(
    unit: &Unit,
    built: &Built,
    presentation: &mut Presentation,
    budget: &Budget,
) -> Result<Store, Vec<Diagnostic>> {
    let syntax = &built.syntax;
    let first_own = presentation.ops.len() - unit.ops.len();
    let mut store = Store::new(syntax.signature.clone());
    let mut coder = Coder::new(syntax);
    let mut identities = Vec::new();
    let mut errors = Vec::new();
    for op in syntax.signature.ops().filter(|&op| syntax.signature.op(op).axioms.has_identity()) {
        let sources = &built.sources[op.index()];
        let Some(&giver) = sources.iter().find(|&&source| presentation.ops[source].item.axioms.has_identity()) else {
            continue;
        };
        let identity = match &presentation.ops[giver].item.identity {
            Some(code) => coder.decode(&mut store, code, &[]).map_err(|missing| lost(missing, unit)),
            None if giver >= first_own => read(op, &unit.ops[giver - first_own], syntax, &mut store, budget),
            None => Err(lost(Missing(syntax.signature.op(op).name.clone()), unit)),
        };
        match identity {
            Ok(identity) => {
                identities.push((op, identity));
                for &source in sources.iter().filter(|&&source| source >= first_own) {
                    Rc::make_mut(&mut presentation.ops[source].item).identity = Some(coder.encode(&store, identity));
                }
            }
            Err(error) => errors.push(error.finished()),
        }
    }
    store.set_identities(&identities);
    if errors.is_empty() { Ok(store) } else { Err(errors) }
}

fn read(
    op: OpId,
    written: &OpDeclaration,
    syntax: &Syntax,
    store: &mut Store,
    budget: &Budget,
) -> Result<TermId, Diagnostic> {
    let operator = syntax.signature.op(op);
    let place = if operator.axioms.right_id { 1 } else { 0 };
    let shapes = [Shape::Term(Some(operator.domain[place]))];
    let tokens = &written.attributes.identity[..];
    let mut scope = Scope::default();
    let clauses = [Clause::one(&shapes)];
    let phrases = syntax.read((tokens, written.name.span), &clauses, Unknowns::Refused, store, &mut scope, budget)?;
    if !scope.variables.is_empty() {
        return Err(Diagnostic::at(tokens[0].span, "an identity element cannot have variables"));
    }
    Ok(phrases[0].sides[0])
}
