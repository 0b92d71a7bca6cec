//! Terms by the names of their symbols, so that they can move from one signature to another.

use std::rc::Rc;

use num_bigint::BigUint;

use crate::signature::{OpId, SortId};
use crate::syntax::Syntax;
use crate::term::{Store, TermId, VarId};
use crate::util::{Map, deep};

/// An operator's name, with one sort from the kind of each argument and then of the result.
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
    /// To this many arguments.
    Apply(Rc<OpKey>, usize),
    Tower(Rc<OpKey>, BigUint),
    Literal(Rc<OpKey>, String),
}

/// A term in postfix order.
pub type Code = Vec<Instruction>;

impl OpKey {
    pub fn of(syntax: &Syntax, op: OpId) -> Self {
        let operator = syntax.signature.op(op);
        let declaration = &operator.declarations[0];
        let sorts = declaration.domain.iter().chain([&declaration.range]).map(|&sort| TypeName::of(syntax, sort).sort);
        Self { name: operator.name.clone(), sorts: sorts.collect() }
    }

    pub fn resolve(&self, syntax: &Syntax) -> Option<OpId> {
        let kinds = self.sorts.iter().map(|name| syntax.sort(name).map(|sort| syntax.signature.sorts.kind(sort)));
        let kinds: Vec<SortId> = kinds.collect::<Option<_>>()?;
        let (range, domain) = kinds.split_last()?;
        let fits = |&op: &OpId| syntax.signature.op(op).domain == domain && syntax.signature.op(op).range == *range;
        syntax.ops_named(&self.name).iter().copied().find(fits)
    }
}

impl TypeName {
    pub fn of(syntax: &Syntax, sort: SortId) -> Self {
        let kind = syntax.signature.sorts.is_kind(sort);
        Self { sort: syntax.signature.sorts.name(if kind { syntax.representative(sort) } else { sort }).into(), kind }
    }

    pub fn resolve(&self, syntax: &Syntax) -> Option<SortId> {
        syntax.sort(&self.sort).map(|sort| if self.kind { syntax.signature.sorts.kind(sort) } else { sort })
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
        if let Some(index) = store.as_variable(term) {
            return code.push(Instruction::Variable(index));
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

    /// The error names an operator that the signature lacks, or has with axioms that do not fit.
    pub fn decode(&mut self, store: &mut Store, code: &Code, variables: &[TermId]) -> Result<TermId, String> {
        let mut stack: Vec<TermId> = Vec::new();
        for instruction in code {
            let term = match instruction {
                Instruction::Variable(index) => variables[*index],
                Instruction::Literal(key, text) => store.literal(self.op(key)?, text),
                Instruction::Tower(key, count) => {
                    let op = Some(self.op(key)?).filter(|&op| store.signature().op(op).axioms.iter).ok_or(&key.name)?;
                    let argument = stack.pop().ok_or(&key.name)?;
                    store.iterate(op, count.clone(), argument)
                }
                Instruction::Apply(key, count) => {
                    let op = self.op(key)?;
                    let operator = store.signature().op(op);
                    if *count != operator.arity() && !operator.axioms.assoc {
                        return Err(key.name.clone());
                    }
                    let arguments = stack.split_off(stack.len() - count);
                    store.make(op, &arguments)
                }
            };
            stack.push(term);
        }
        stack.pop().ok_or_else(String::new)
    }

    fn op(&mut self, key: &Rc<OpKey>) -> Result<OpId, String> {
        if let Some(&op) = self.ops.get(key) {
            return Ok(op);
        }
        let op = key.resolve(self.syntax).ok_or(&key.name)?;
        self.ops.insert(key.clone(), op);
        Ok(op)
    }
}
