//! Terms by the names of their symbols, so that they can move from one signature to another.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::signature::{OpId, SortId};
use crate::syntax::Syntax;
use crate::term::{Store, TermId, VarId};
use crate::util::{Map, deep};

/// The highest tower that is spelled out, when a view takes an `iter` operator to one that is not.
const HIGHEST_PLAIN_TOWER: usize = 1 << 20;

/// An operator's name, with one sort from the kind of each argument and then of the result. That identifies the
/// operator within one module, and means nothing outside it: a morphism takes keys from one module to the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct OpKey {
    pub name: String,
    pub sorts: Vec<String>,
}

/// A sort, or its kind.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct TypeName {
    pub sort: String,
    pub kind: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    Variable(VarId),
    /// To this many arguments, which under an associative operator may be more than two.
    Apply(Rc<OpKey>, usize),
    Tower(Rc<OpKey>, BigUint),
    Literal(Rc<OpKey>, String),
}

/// A term in postfix order.
pub type Code = Vec<Instruction>;

/// The name of a sort or an operator that a module does not have in the form that some code needs.
pub struct Missing(pub String);

impl OpKey {
    pub fn of(syntax: &Syntax, op: OpId) -> Self {
        let operator = syntax.signature.op(op);
        let declaration = &operator.declarations[0];
        let sorts = declaration.domain.iter().chain([&declaration.range]).map(|&sort| TypeName::of(syntax, sort).sort);
        Self { name: operator.name.clone(), sorts: sorts.collect() }
    }

    pub fn arity(&self) -> usize {
        self.sorts.len() - 1
    }

    pub fn resolve(&self, syntax: &Syntax) -> Option<OpId> {
        let signature = &syntax.signature;
        let mut domain = Vec::new();
        for name in &self.sorts {
            domain.push(signature.sorts.kind(syntax.sort(name)?));
        }
        let range = domain.pop()?;
        let fits = |&op: &OpId| signature.op(op).domain == domain && signature.op(op).range == range;
        syntax.ops_named(&self.name).iter().copied().find(fits)
    }
}

impl TypeName {
    pub fn of(syntax: &Syntax, sort: SortId) -> Self {
        let sorts = &syntax.signature.sorts;
        let kind = sorts.is_kind(sort);
        let named = if kind { syntax.representative(sort) } else { sort };
        Self { sort: sorts.name(named).into(), kind }
    }

    pub fn resolve(&self, syntax: &Syntax) -> Option<SortId> {
        let sort = syntax.sort(&self.sort)?;
        Some(if self.kind { syntax.signature.sorts.kind(sort) } else { sort })
    }

    pub(super) fn require(&self, syntax: &Syntax) -> Result<SortId, Missing> {
        self.resolve(syntax).ok_or_else(|| Missing(self.sort.clone()))
    }
}

impl Instruction {
    /// How many of the terms before it are its arguments.
    pub fn operands(&self) -> usize {
        match self {
            Self::Variable(_) | Self::Literal(..) => 0,
            Self::Apply(_, count) => *count,
            Self::Tower(..) => 1,
        }
    }

    pub fn key(&self) -> Option<&OpKey> {
        match self {
            Self::Variable(_) => None,
            Self::Apply(key, _) | Self::Tower(key, _) | Self::Literal(key, _) => Some(key),
        }
    }

    /// The same with another operator.
    pub fn with_key(&self, key: OpKey) -> Self {
        match self {
            Self::Variable(_) => self.clone(),
            Self::Apply(_, count) => Self::Apply(key.into(), *count),
            Self::Tower(_, count) => Self::Tower(key.into(), count.clone()),
            Self::Literal(_, text) => Self::Literal(key.into(), text.clone()),
        }
    }
}

/// Translates between the terms of one signature and code.
pub struct Coder<'a> {
    pub syntax: &'a Syntax,
    keys: Map<OpId, Rc<OpKey>>,
    ops: Map<Rc<OpKey>, OpId>,
}

impl<'a> Coder<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        Self { syntax, keys: Map::default(), ops: Map::default() }
    }

    pub fn encode(&mut self, store: &Store, term: TermId) -> Code {
        let mut code = Code::new();
        self.append(store, term, &mut code);
        code
    }

    fn append(&mut self, store: &Store, term: TermId, code: &mut Code) {
        if let Some(variable) = store.as_variable(term) {
            code.push(Instruction::Variable(variable));
            return;
        }
        for &argument in store.ordered_args(term).iter() {
            deep(|| self.append(store, argument, code));
        }
        let key = self.keys.entry(store.op(term)).or_insert_with_key(|&op| OpKey::of(self.syntax, op).into()).clone();
        code.push(match store.text(term) {
            Some(text) => Instruction::Literal(key, text.into()),
            None if store.axioms(term).iter => Instruction::Tower(key, store.count(term)),
            None => Instruction::Apply(key, store.arity(term)),
        });
    }

    pub fn decode(&mut self, store: &mut Store, code: &Code, variables: &[TermId]) -> Result<TermId, Missing> {
        let mut stack: Vec<TermId> = Vec::new();
        for instruction in code {
            let arguments = stack.split_off(stack.len() - instruction.operands());
            stack.push(match instruction {
                Instruction::Variable(variable) => variables[*variable],
                Instruction::Literal(key, text) => store.literal(self.op(key)?, text),
                Instruction::Apply(key, _) => apply(store, self.op(key)?, arguments),
                Instruction::Tower(key, count) => tower(store, self.op(key)?, count, arguments[0])?,
            });
        }
        debug_assert_eq!(stack.len(), 1, "code is one term");
        Ok(stack[0])
    }

    fn op(&mut self, key: &Rc<OpKey>) -> Result<OpId, Missing> {
        if let Some(&op) = self.ops.get(key) {
            return Ok(op);
        }
        let op = key.resolve(self.syntax).ok_or_else(|| Missing(key.name.clone()))?;
        self.ops.insert(key.clone(), op);
        Ok(op)
    }
}

/// A view may take an associative operator to one without that attribute. Its arguments are then nested to the right.
fn apply(store: &mut Store, op: OpId, mut arguments: Vec<TermId>) -> TermId {
    let operator = store.signature().op(op);
    if !operator.axioms.assoc && operator.arity() == 2 {
        while arguments.len() > 2 {
            let last_two = arguments.split_off(arguments.len() - 2);
            arguments.push(store.make(op, &last_two));
        }
    }
    store.make(op, &arguments)
}

fn tower(store: &mut Store, op: OpId, count: &BigUint, argument: TermId) -> Result<TermId, Missing> {
    let operator = store.signature().op(op);
    if operator.axioms.iter {
        return Ok(store.iterate(op, count.clone(), argument));
    }
    let Some(height @ ..=HIGHEST_PLAIN_TOWER) = count.to_usize() else { return Err(Missing(operator.name.clone())) };
    let mut term = argument;
    for _ in 0..height {
        term = store.make(op, &[term]);
    }
    Ok(term)
}
