//! The parse trees of one sentence. They share their subtrees, and no term is built until one of them is chosen.

use smallvec::SmallVec;

use crate::signature::{OpId, SortId};
use crate::util::{Short, index_type};

index_type! {
    pub struct ParseId(u32);
}

/// Each `token` is an index into the sentence.
pub enum Parse {
    Application(OpId, Short<ParseId>),
    /// The token has the count, as in `s^3`.
    Tower {
        op: OpId,
        token: usize,
        argument: ParseId,
    },
    Literal {
        op: OpId,
        token: usize,
    },
    /// The name is the first `length` bytes of the token.
    Variable {
        token: usize,
        length: usize,
        sort: SortId,
        origin: Origin,
    },
}

/// Where a variable's sort comes from.
#[derive(Clone, Copy)]
pub enum Origin {
    /// It was written with the variable, or declared for it.
    Stated,
    /// It is the kind of the variable's place.
    Inferred,
    Wildcard,
}

/// The tokens from some start up to `end`, as a term.
#[derive(Clone, Copy)]
pub struct Reading {
    pub end: usize,
    pub kind: SortId,
    pub precedence: i16,
    /// The implicit operators in it. A cheaper reading wins.
    pub cost: u32,
    pub parse: ParseId,
    /// Another reading of the same tokens.
    pub rival: Option<ParseId>,
}

/// Mostly one or two, and held in the frames of a deep recursion.
pub type Readings = SmallVec<[Reading; 2]>;

pub struct Forest {
    parses: Vec<Parse>,
}

impl Forest {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { parses: Vec::with_capacity(capacity) }
    }

    pub fn get(&self, parse: ParseId) -> &Parse {
        &self.parses[parse]
    }

    /// The operator, if it is an application.
    pub fn top(&self, parse: ParseId) -> Option<OpId> {
        if let Parse::Application(op, _) = self.parses[parse] { Some(op) } else { None }
    }

    pub fn add(&mut self, parse: Parse) -> ParseId {
        self.parses.push(parse);
        ParseId::new(self.parses.len() - 1)
    }

    /// The application, and its rival if an argument has one.
    pub fn apply(&mut self, op: OpId, arguments: &[Reading]) -> (ParseId, Option<ParseId>) {
        let parses: Short<ParseId> = arguments.iter().map(|argument| argument.parse).collect();
        let doubt = arguments.iter().enumerate().find_map(|(place, argument)| Some((place, argument.rival?)));
        let rival = doubt.map(|(place, rival)| {
            let mut parses = parses.clone();
            parses[place] = rival;
            self.add(Parse::Application(op, parses))
        });
        (self.add(Parse::Application(op, parses)), rival)
    }

    /// Keeps `found` in the order of the ends, with one entry for all readings that fit the same places.
    #[inline(never)]
    pub fn merge(&self, new: Reading, found: &mut Readings) {
        let place = found.partition_point(|other| other.end <= new.end);
        let mut same_end = found[..place].iter_mut().rev().take_while(|other| other.end == new.end);
        let Some(known) = same_end.find(|other| other.kind == new.kind && other.precedence == new.precedence) else {
            found.insert(place, new);
            return;
        };
        if new.cost < known.cost {
            *known = new;
        } else if new.cost == known.cost && (known.rival.is_none() || self.top(new.parse) != self.top(known.parse)) {
            // Readings with one top symbol may be equal modulo its axioms, so another is the better witness.
            known.rival = Some(new.parse);
        }
    }
}
