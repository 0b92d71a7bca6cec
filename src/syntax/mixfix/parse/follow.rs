//! Follow sets: the words that may come after a term. Each set gets a number, so that it can be part of a key.

use smallvec::smallvec;

use crate::syntax::mixfix::grammar::{Element, ProductionId, Word};
use crate::syntax::mixfix::table::Syntax;
use crate::util::{Map, Short, index_type};

index_type! {
    pub struct FollowId(u32);
}

/// What the place of a term asks of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    /// The highest precedence that it takes.
    pub loosest: i16,
    pub follow: FollowId,
}

#[derive(Default)]
pub struct Follows {
    sets: Vec<Short<Word>>,
    ids: Map<Short<Word>, FollowId>,
    /// The sets that are asked for again and again, by what they were made from.
    single: Map<Word, FollowId>,
    in_call: Option<FollowId>,
    last_hole: Map<(Place, ProductionId), FollowId>,
}

impl Follows {
    #[inline]
    pub fn words(&self, follow: FollowId) -> &[Word] {
        &self.sets[follow]
    }

    pub fn of(&mut self, mut words: Short<Word>) -> FollowId {
        words.sort_unstable();
        words.dedup();
        *self.ids.entry(words).or_insert_with_key(|words| {
            self.sets.push(words.clone());
            FollowId::new(self.sets.len() - 1)
        })
    }

    /// The set of one word.
    #[inline(never)]
    pub fn before(&mut self, word: Word) -> FollowId {
        if let Some(&follow) = self.single.get(&word) {
            return follow;
        }
        let follow = self.of(smallvec![word]);
        self.single.insert(word, follow);
        follow
    }

    /// What may follow an argument of a call that takes any number of them.
    #[inline(never)]
    pub fn in_call(&mut self) -> FollowId {
        let follow = self.in_call.unwrap_or_else(|| self.of(smallvec![Word::COMMA, Word::CLOSE]));
        self.in_call = Some(follow);
        follow
    }

    /// What may follow a production's last hole: what may follow the whole term, or an operator that extends it.
    #[inline(never)]
    pub fn after_last_hole(&mut self, syntax: &Syntax, production: ProductionId, place: Place) -> FollowId {
        if let Some(&follow) = self.last_hole.get(&(place, production)) {
            return follow;
        }
        let own = &syntax.grammar.productions[production];
        let mut words = self.sets[place.follow].clone();
        for other in syntax.grammar.productions.iter().filter(|other| other.precedence <= place.loosest) {
            if let [Element::Hole { kind, loosest }, second, ..] = other.elements[..]
                && kind == syntax.signature.op(own.op).range
                && own.precedence <= loosest
            {
                words.push(if let Element::Word(word) = second { word } else { Word::ANY_TERM });
            }
        }
        let follow = self.of(words);
        self.last_hole.insert((place, production), follow);
        follow
    }
}
