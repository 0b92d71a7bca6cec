//! What a command or a statement expects of its terms, and what it gets.

use compact_str::CompactString;

use crate::signature::SortId;
use crate::syntax::token::Span;
use crate::term::{TermId, VarId, Variable};
use crate::util::Map;

/// What a name that the module lacks can be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unknowns {
    Refused,
    /// If it is capitalised, a variable of the kind of its place.
    Variables,
    /// As before; and each `_` and `?` is a variable of its own.
    Wildcards,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Of this kind, if one is given.
    Term(Option<SortId>),
    /// Two terms of one kind, around this word.
    Pair(&'static str),
    /// Two terms of any kinds, around this word.
    Loose(&'static str),
    /// `term : Sort`
    Sorted,
}

impl Shape {
    /// The word between its two terms, if it has two.
    pub(super) fn infix(self) -> Option<&'static str> {
        match self {
            Self::Pair(word) | Self::Loose(word) => Some(word),
            Self::Term(_) | Self::Sorted => None,
        }
    }
}

/// A stretch of a sentence: one phrase or several, between fixed words. One that has opening words may be optional.
#[derive(Clone, Copy)]
pub struct Clause<'a> {
    pub opening: &'static [&'static str],
    pub shapes: &'a [Shape],
    pub separator: Option<&'static str>,
    pub closing: Option<&'static str>,
    pub optional: bool,
}

impl<'a> Clause<'a> {
    pub const fn one(shapes: &'a [Shape]) -> Self {
        Self { opening: &[], shapes, separator: None, closing: None, optional: false }
    }

    /// The words that can follow a term within the clause.
    pub(super) fn inner_words(&self) -> impl Iterator<Item = &'static str> + use<'a> {
        let between =
            self.shapes.iter().filter_map(|&shape| if shape == Shape::Sorted { Some(":") } else { shape.infix() });
        between.chain(self.separator).chain(self.closing)
    }
}

#[derive(Clone)]
pub struct Phrase<T = TermId> {
    pub clause: usize,
    pub shape: Shape,
    /// A lone term is both.
    pub sides: [T; 2],
    pub sort: Option<SortId>,
}

/// The variables of a sentence, in order of appearance.
#[derive(Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    indices: Map<(CompactString, SortId), VarId>,
    /// The variables that were given the kind of their place, and where.
    pub inferred: Vec<(VarId, Span)>,
}

impl Scope {
    /// The index of a variable whose sort was written or declared. It is new if this is its first appearance.
    pub(super) fn sorted(&mut self, name: &str, sort: SortId) -> VarId {
        self.index(name, sort, || Variable { name: name.into(), sort, inferred: false })
    }

    /// The same for a variable that has the kind of its place. None if its name has been given another kind.
    pub(super) fn unsorted(&mut self, name: &str, kind: SortId, place: Span) -> Option<VarId> {
        let next = VarId::new(self.variables.len());
        let id = self.index(name, kind, || Variable { name: name.into(), sort: kind, inferred: true });
        if id == next {
            if self.inferred.iter().any(|&(other, _)| self.variables[other].name == name) {
                return None;
            }
            self.inferred.push((id, place));
        }
        Some(id)
    }

    /// A variable that occurs nowhere else.
    pub(super) fn wildcard(&mut self, name: &str, kind: SortId) -> VarId {
        self.variables.push(Variable { name: name.into(), sort: kind, inferred: true });
        VarId::new(self.variables.len() - 1)
    }

    fn index(&mut self, name: &str, sort: SortId, variable: impl FnOnce() -> Variable) -> VarId {
        *self.indices.entry((name.into(), sort)).or_insert_with(|| {
            self.variables.push(variable());
            VarId::new(self.variables.len() - 1)
        })
    }
}
