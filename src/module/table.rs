//! A table of terms by the names of their symbols, with shared subterms once: for saving, and for moving between modules.

use serde::{Deserialize, Serialize};

use super::code::{OpKey, TypeName};
use crate::signature::OpId;
use crate::syntax::Syntax;
use crate::term::{Store, TermId, VarId};
use crate::util::{Map, deep};

/// No variable of a tree has a larger index.
const MOST_VARIABLES: usize = 1 << 24;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Entry {
    Variable(usize, TypeName),
    /// An index into the operators, and indices of earlier entries.
    Apply(usize, Vec<usize>),
    /// The count is in decimal.
    Tower(usize, String, usize),
    Literal(usize, String),
    /// The sides of a unification problem.
    Problem(Vec<usize>),
}

#[derive(Default, Serialize, Deserialize)]
pub struct TermTable {
    ops: Vec<OpKey>,
    entries: Vec<Entry>,
}

pub struct Writer<'a> {
    table: &'a mut TermTable,
    syntax: &'a Syntax,
    store: &'a Store,
    ops: Map<OpId, usize>,
    terms: Map<TermId, usize>,
}

impl TermTable {
    pub fn writer<'a>(&'a mut self, syntax: &'a Syntax, store: &'a Store) -> Writer<'a> {
        Writer { table: self, syntax, store, ops: Map::default(), terms: Map::default() }
    }

    /// The term of each entry. The error says what does not fit the signature.
    pub fn read(&self, syntax: &Syntax, store: &mut Store) -> Result<Vec<TermId>, String> {
        let ops = self
            .ops
            .iter()
            .map(|key| key.resolve(syntax).ok_or_else(|| format!("there is no operator `{}`", key.name)));
        let (ops, mut terms): (Vec<OpId>, Vec<TermId>) = (ops.collect::<Result<_, _>>()?, Vec::new());
        for entry in &self.entries {
            terms.push(entry.read(syntax, store, &ops, &terms).ok_or("a term does not fit the signature")?);
        }
        store.keep();
        Ok(terms)
    }
}

impl Entry {
    fn read(&self, syntax: &Syntax, store: &mut Store, ops: &[OpId], terms: &[TermId]) -> Option<TermId> {
        let signature = &syntax.signature;
        let arguments =
            |indices: &[usize]| indices.iter().map(|&index| terms.get(index).copied()).collect::<Option<Vec<TermId>>>();
        match self {
            Self::Variable(index, sort) => {
                Some(store.variable((*index < MOST_VARIABLES).then(|| VarId::new(*index))?, sort.resolve(syntax)?))
            }
            Self::Literal(op, text) => {
                signature.op(*ops.get(*op)?).builtin?.is_literal().then(|| store.literal(ops[*op], text))
            }
            Self::Tower(op, count, argument) => {
                let (op, argument, count) = (*ops.get(*op)?, *terms.get(*argument)?, count.parse().ok()?);
                (signature.op(op).axioms.iter && store.kind(argument) == signature.op(op).range)
                    .then(|| store.iterate(op, count, argument))
            }
            Self::Apply(op, indices) => {
                let (op, arguments) = (*ops.get(*op)?, arguments(indices)?);
                let (domain, flattened) =
                    (&signature.op(op).domain, signature.op(op).axioms.assoc && arguments.len() > 2);
                let fits = (flattened || arguments.len() == domain.len())
                    && arguments
                        .iter()
                        .zip(domain.iter().cycle())
                        .all(|(&argument, &kind)| store.kind(argument) == kind);
                fits.then(|| store.make(op, &arguments))
            }
            Self::Problem(indices) => {
                let sides = arguments(indices)?;
                let fits = !sides.is_empty()
                    && sides.chunks(2).all(|pair| pair.len() == 2 && store.kind(pair[0]) == store.kind(pair[1]));
                fits.then(|| store.make(signature.problem_op(), &sides))
            }
        }
    }
}

impl Writer<'_> {
    pub fn add_all(&mut self, terms: &[TermId]) -> Vec<usize> {
        terms.iter().map(|&term| deep(|| self.add(term))).collect()
    }

    pub fn add(&mut self, term: TermId) -> usize {
        if let Some(&index) = self.terms.get(&term) {
            return index;
        }
        let (store, arguments) = (self.store, self.add_all(self.store.args(term)));
        let mut op = || {
            *self.ops.entry(store.op(term)).or_insert_with_key(|&op| {
                self.table.ops.push(OpKey::of(self.syntax, op));
                self.table.ops.len() - 1
            })
        };
        let entry = match (store.as_variable(term), store.text(term)) {
            (Some(index), _) => Entry::Variable(index.index(), TypeName::of(self.syntax, store.sort(term))),
            (_, Some(text)) => Entry::Literal(op(), text.into()),
            _ if store.op(term) == store.signature().problem_op() => Entry::Problem(arguments),
            _ if store.axioms(term).iter => Entry::Tower(op(), store.count(term).to_string(), arguments[0]),
            _ => Entry::Apply(op(), arguments),
        };
        self.table.entries.push(entry);
        self.terms.insert(term, self.table.entries.len() - 1);
        self.table.entries.len() - 1
    }
}
