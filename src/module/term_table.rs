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
    /// The start terms of a search.
    Disjunction(Vec<usize>),
}

#[derive(Default, Serialize, Deserialize)]
pub struct TermTable {
    ops: Vec<OpKey>,
    entries: Vec<Entry>,
}

impl TermTable {
    pub fn writer<'a>(&'a mut self, syntax: &'a Syntax, store: &'a Store) -> Writer<'a> {
        Writer { table: self, syntax, store, ops: Map::default(), terms: Map::default() }
    }

    /// The term of each entry. The error says what does not fit the signature.
    pub fn read(&self, syntax: &Syntax, store: &mut Store) -> Result<Vec<TermId>, String> {
        let mut reader = Reader { syntax, store, ops: Vec::new(), terms: Vec::new() };
        for key in &self.ops {
            reader.ops.push(key.resolve(syntax).ok_or_else(|| format!("there is no operator `{}`", key.name))?);
        }
        for entry in &self.entries {
            let term = reader.term(entry).ok_or("a term does not fit the signature")?;
            reader.terms.push(term);
        }
        reader.store.keep();
        Ok(reader.terms)
    }
}

/// A table may come from a damaged file, so every index and every kind is checked.
struct Reader<'a> {
    syntax: &'a Syntax,
    store: &'a mut Store,
    ops: Vec<OpId>,
    /// Those of the earlier entries.
    terms: Vec<TermId>,
}

impl Reader<'_> {
    fn term(&mut self, entry: &Entry) -> Option<TermId> {
        match entry {
            Entry::Variable(index, sort) => {
                let sort = sort.resolve(self.syntax)?;
                (*index < MOST_VARIABLES).then(|| self.store.variable(VarId::new(*index), sort))
            }
            Entry::Literal(op, text) => {
                let op = *self.ops.get(*op)?;
                let builtin = self.syntax.signature.op(op).builtin?;
                builtin.is_literal().then(|| self.store.literal(op, text))
            }
            Entry::Tower(op, count, argument) => self.tower(*self.ops.get(*op)?, count, *self.terms.get(*argument)?),
            Entry::Apply(op, arguments) => self.application(*self.ops.get(*op)?, &self.earlier(arguments)?),
            Entry::Problem(sides) => self.problem(&self.earlier(sides)?),
            Entry::Disjunction(starts) => self.disjunction(&self.earlier(starts)?),
        }
    }

    fn earlier(&self, indices: &[usize]) -> Option<Vec<TermId>> {
        indices.iter().map(|&index| self.terms.get(index).copied()).collect()
    }

    fn tower(&mut self, op: OpId, count: &str, argument: TermId) -> Option<TermId> {
        let operator = self.syntax.signature.op(op);
        let count = count.parse().ok()?;
        let fits = operator.axioms.iter && self.store.kind(argument) == operator.range;
        fits.then(|| self.store.iterate(op, count, argument))
    }

    fn application(&mut self, op: OpId, arguments: &[TermId]) -> Option<TermId> {
        let operator = self.syntax.signature.op(op);
        let is_flattened = operator.axioms.assoc && arguments.len() > 2;
        if !is_flattened && arguments.len() != operator.arity() {
            return None;
        }
        let mut places = arguments.iter().zip(operator.domain.iter().cycle());
        let fits = places.all(|(&argument, &kind)| self.store.kind(argument) == kind);
        fits.then(|| self.store.make(op, arguments))
    }

    fn disjunction(&mut self, starts: &[TermId]) -> Option<TermId> {
        let kind = self.store.kind(*starts.first()?);
        let fits =
            kind != self.syntax.signature.sorts.problem() && starts.iter().all(|&start| self.store.kind(start) == kind);
        fits.then(|| self.store.make(self.syntax.signature.disjunction_op(), starts))
    }

    fn problem(&mut self, sides: &[TermId]) -> Option<TermId> {
        let is_equation = |pair: &[TermId]| pair.len() == 2 && self.store.kind(pair[0]) == self.store.kind(pair[1]);
        let fits = !sides.is_empty() && sides.chunks(2).all(is_equation);
        fits.then(|| self.store.make(self.syntax.signature.problem_op(), sides))
    }
}

pub struct Writer<'a> {
    table: &'a mut TermTable,
    syntax: &'a Syntax,
    store: &'a Store,
    ops: Map<OpId, usize>,
    terms: Map<TermId, usize>,
}

impl Writer<'_> {
    pub fn add_all(&mut self, terms: &[TermId]) -> Vec<usize> {
        terms.iter().map(|&term| deep(|| self.add(term))).collect()
    }

    /// The index of the term's entry.
    pub fn add(&mut self, term: TermId) -> usize {
        if let Some(&index) = self.terms.get(&term) {
            return index;
        }
        let entry = self.entry(term);
        let index = self.table.entries.len();
        self.table.entries.push(entry);
        self.terms.insert(term, index);
        index
    }

    fn entry(&mut self, term: TermId) -> Entry {
        let store = self.store;
        if let Some(variable) = store.as_variable(term) {
            return Entry::Variable(variable.index(), TypeName::of(self.syntax, store.sort(term)));
        }
        let arguments = self.add_all(store.args(term));
        if store.op(term) == store.signature().problem_op() {
            return Entry::Problem(arguments);
        }
        if store.op(term) == store.signature().disjunction_op() {
            return Entry::Disjunction(arguments);
        }
        let op = self.add_op(store.op(term));
        match store.text(term) {
            Some(text) => Entry::Literal(op, text.into()),
            None if store.axioms(term).iter => Entry::Tower(op, store.count(term).to_string(), arguments[0]),
            None => Entry::Apply(op, arguments),
        }
    }

    fn add_op(&mut self, op: OpId) -> usize {
        *self.ops.entry(op).or_insert_with(|| {
            self.table.ops.push(OpKey::of(self.syntax, op));
            self.table.ops.len() - 1
        })
    }
}
