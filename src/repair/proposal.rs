//! Other theories that the user may have meant, for laws that have no good presentation. These are only guesses: the
//! caller repairs each, and shows one that works.

use super::fact::Sides;
use super::laws::Laws;
use crate::analysis::theory::ops_of;
use crate::rewrite::EquationId;
use crate::signature::{Axioms, OpId, SortId};
use crate::term::{Store, TermId, VarId, Variable};

/// So many variables are tried one by one.
const MOST_WIDENED: usize = 4;

pub struct Proposal {
    pub changes: Vec<Change>,
}

pub enum Change {
    /// In all laws, this variable gets a larger sort.
    Widen { variable: Variable, sort: SortId },
    /// The operator gets these axioms. The laws that they cover go.
    Declare { op: OpId, axioms: Axioms, covered: Vec<EquationId> },
    /// The operator loses its identity, and gets these laws for it.
    Spell { op: OpId, laws: Vec<Sides> },
    /// A permutative equation is replaced by one with a new operator.
    Join(Joining),
}

/// `lhs = rhs`, where the variable `result` stands for the new operator over the two variables that may be swapped.
pub struct Joining {
    /// None if the permutative equation is only a consequence of the laws.
    pub law: Option<EquationId>,
    pub sides: Sides,
    pub operands: [TermId; 2],
    pub result: TermId,
    pub axioms: Axioms,
}

/// The most likely first. `unorientable` is a consequence of the laws on which completion has failed.
pub fn proposals(laws: &Laws, unorientable: Option<Sides>, store: &mut Store) -> Vec<Proposal> {
    let mut changes = Vec::new();
    for &id in laws.own() {
        changes.extend(for_permutative(laws, laws.sides(id), Some(id), store));
    }
    if changes.is_empty() {
        changes.extend(unorientable.and_then(|sides| for_permutative(laws, sides, None, store)));
    }
    if changes.is_empty()
        && let Some(sides) = unorientable
    {
        changes = for_identities(laws, sides, store);
    }
    if changes.is_empty() { widenings(laws) } else { vec![Proposal { changes }] }
}

/// Modulo an identity, `X + X = 0` has the instance `0 = 0`. With a law for the identity, it does not.
fn for_identities(laws: &Laws, unorientable: Sides, store: &mut Store) -> Vec<Change> {
    let signature = store.signature().clone();
    let used = ops_of(store, &unorientable);
    let mut changes = Vec::new();
    for op in laws.subject.declared().filter(|op| used.contains(op)) {
        let Some(identity) = store.identity(op) else { continue };
        let operator = signature.op(op);
        let mut spelled = Vec::new();
        for sort in signature.sorts.maximal(operator.declarations.iter().map(|declaration| declaration.range)) {
            let variable = store.variable(VarId::new(0), sort);
            if operator.axioms.right_id {
                spelled.push([store.make_raw(op, &[variable, identity]), variable]);
            }
            if operator.axioms.left_id && !operator.axioms.comm {
                spelled.push([store.make_raw(op, &[identity, variable]), variable]);
            }
        }
        changes.push(Change::Spell { op, laws: spelled });
    }
    changes
}

/// Each variable that has a larger sort goes to its kind, then all do, and then the same with the largest sorts.
fn widenings(laws: &Laws) -> Vec<Proposal> {
    let theory = laws.subject.theory;
    let sorts = &theory.signature().sorts;
    let largest = |sort| sorts.maximal(sorts.declared().filter(|&upper| sorts.leq(sort, upper))).first().copied();
    let mut small: Vec<(&Variable, SortId)> = Vec::new();
    for variable in laws.own().iter().flat_map(|&id| &theory.equations[id].variables) {
        if let Some(top) = largest(variable.sort).filter(|&top| top != variable.sort)
            && !small.contains(&(variable, top))
        {
            small.push((variable, top));
        }
    }
    let mut groups: Vec<_> = small.chunks(1).take(MOST_WIDENED).collect();
    if small.len() > 1 {
        groups.push(&small);
    }
    let mut found = Vec::new();
    let targets: [&dyn Fn(SortId) -> SortId; 2] = [&|top| sorts.kind(top), &|top| top];
    for group in groups {
        for target in targets {
            let widen =
                |&(variable, top): &(&Variable, _)| Change::Widen { variable: variable.clone(), sort: target(top) };
            found.push(Proposal { changes: group.iter().map(widen).collect() });
        }
    }
    found
}

fn for_permutative(laws: &Laws, sides: Sides, law: Option<EquationId>, store: &mut Store) -> Option<Change> {
    let operands = swapped_variables(sides, store)?;
    let lhs = sides[0];
    let commutative = Axioms { comm: true, ..Axioms::default() };
    if store.arity(lhs) == 2 && store.args(lhs).iter().all(|argument| operands.contains(argument)) {
        let op = store.op(lhs);
        let mut covered = Vec::from_iter(law);
        let associativity = laws.own().iter().find(|&&id| is_associativity(laws.sides(id), op, store));
        covered.extend(associativity);
        let axioms =
            Axioms { comm: true, assoc: store.axioms(lhs).assoc || associativity.is_some(), ..store.axioms(lhs) };
        return Some(Change::Declare { op, axioms, covered });
    }
    let variables = store.variables(&sides);
    let unused = VarId::new(store.index_bound(&variables));

    // `f(f(t, X), Y)` collects its operands, and so would a third `f` above it: the new operator is associative too.
    if let Some((inner, place)) = nested(lhs, operands, store) {
        let result = store.variable(unused, store.sort(operands[0]));
        let rhs = store.replace(inner, &[place], result, &[]);
        let axioms = Axioms { assoc: true, ..commutative };
        return Some(Change::Join(Joining { law, sides: [lhs, rhs], operands, result, axioms }));
    }
    if variables.len() > 2 {
        return None;
    }
    let result = store.variable(unused, store.sort(lhs));
    Some(Change::Join(Joining { law, sides: [lhs, result], operands, result, axioms: commutative }))
}

/// Two variables of one sort whose exchange turns the left side into the right side.
fn swapped_variables([lhs, rhs]: Sides, store: &mut Store) -> Option<[TermId; 2]> {
    if lhs == rhs || store.size(lhs) != store.size(rhs) {
        return None;
    }
    let variables = store.variables(&[lhs]);
    for (place, &second) in variables.iter().enumerate() {
        for &first in &variables[..place] {
            let mut exchange = vec![TermId::NONE; store.index_bound(&variables)];
            exchange[store.var_id(first)] = second;
            exchange[store.var_id(second)] = first;
            if store.sort(first) == store.sort(second) && store.apply(lhs, &exchange) == rhs {
                return Some([first, second]);
            }
        }
    }
    None
}

/// For `f(f(t, X), Y)` or its mirror image: the inner application, and the place of its operand.
fn nested(term: TermId, operands: [TermId; 2], store: &mut Store) -> Option<(TermId, u32)> {
    if store.arity(term) != 2 || !store.axioms(term).is_free() {
        return None;
    }
    let place = store.args(term).iter().position(|argument| operands.contains(argument))?;
    let inner = store.arg(term, 1 - place);
    if store.op(inner) != store.op(term) || !operands.contains(&store.arg(inner, place)) {
        return None;
    }
    let base = store.arg(inner, 1 - place);
    operands.iter().all(|&operand| !store.occurs(operand, base)).then_some((inner, place as u32))
}

fn is_associativity(sides: Sides, op: OpId, store: &mut Store) -> bool {
    let [x, y, z] = store.variables(&sides[..1])[..] else { return false };
    if store.op(sides[0]) != op || [x, y, z].iter().any(|&variable| store.kind(variable) != store.kind(sides[0])) {
        return false;
    }
    let first_two = store.make(op, &[x, y]);
    let last_two = store.make(op, &[y, z]);
    let groupings = [store.make(op, &[first_two, z]), store.make(op, &[x, last_two])];
    groupings.iter().all(|grouping| sides.contains(grouping))
}
