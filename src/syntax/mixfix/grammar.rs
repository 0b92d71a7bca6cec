//! The productions of a module's term syntax, by the words that they start with. Its nonterminals are the kinds.

use super::layout::Layout;
use super::notation::{LOOSEST, Piece};
use crate::signature::{OpId, Operator, SortId};
use crate::util::{Map, index_type};

index_type! {
    /// A token that the syntax uses.
    pub struct Word(u32);
}

impl Word {
    pub const OPEN: Self = Self(0);
    pub const CLOSE: Self = Self(1);
    pub const COMMA: Self = Self(2);
    /// These three are no words of the syntax: the end of the input, a token that it lacks, and any start of a term.
    pub const END: Self = Self(u32::MAX);
    pub const FOREIGN: Self = Self(u32::MAX - 1);
    pub const ANY_TERM: Self = Self(u32::MAX - 2);

    pub fn is_punctuation(self) -> bool {
        self <= Self::COMMA
    }
}

index_type! {
    pub struct ProductionId(u32);
}

#[derive(Clone, Copy)]
pub enum Element {
    Word(Word),
    Hole { kind: SortId, loosest: i16 },
}

/// One way to write an operator.
pub struct Production {
    pub op: OpId,
    pub elements: Vec<Element>,
    pub precedence: i16,
    /// The prefix form of an associative operator, whose last comma and hole may repeat.
    pub variadic: bool,
}

#[derive(Default)]
pub struct Grammar {
    pub words: Map<String, Word>,
    pub productions: Vec<Production>,
    /// By word: the productions that start with it.
    pub starting: Vec<Vec<ProductionId>>,
    /// By word: the productions that start with a hole and then it.
    pub continuing: Vec<Vec<ProductionId>>,
    /// The productions that start with two holes.
    pub juxtaposing: Vec<ProductionId>,
    /// The highest precedence that a first hole takes where that is above its operator's own. A term that is too loose
    /// for its place may still fit as such an argument.
    pub lenience: i16,
}

impl Grammar {
    pub fn new() -> Self {
        let mut grammar = Self::default();
        let punctuation = ["(", ")", ","].map(|text| grammar.intern(text));
        debug_assert_eq!(punctuation, [Word::OPEN, Word::CLOSE, Word::COMMA]);
        grammar
    }

    pub fn word(&self, text: &str) -> Option<Word> {
        self.words.get(text).copied()
    }

    #[inline]
    pub fn starting_with(&self, word: Word) -> &[ProductionId] {
        self.starting.get(word.index()).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub fn continuing_with(&self, word: Word) -> &[ProductionId] {
        self.continuing.get(word.index()).map_or(&[], Vec::as_slice)
    }

    /// An operator can be written as it is laid out, and in prefix form with its name as one token.
    pub fn add_operator(&mut self, op: OpId, operator: &Operator, layout: &Layout) {
        if operator.builtin.is_some_and(|builtin| builtin.is_literal()) {
            return;
        }
        let mut kinds = operator.domain.iter().copied();
        let mut elements = Vec::new();
        for piece in &layout.pieces {
            elements.push(match *piece {
                Piece::Word(ref text) => Element::Word(self.intern(text)),
                Piece::Hole(loosest) => Element::Hole { kind: kinds.next().unwrap_or(operator.range), loosest },
            });
        }
        if layout.mixfix {
            self.add(Production { op, elements, precedence: layout.precedence, variadic: false });
        } else {
            self.add(prefix_form(op, operator, elements));
        }
        if layout.mixfix || layout.pieces.len() > 1 {
            let name = Element::Word(self.intern(&operator.name));
            self.add(prefix_form(op, operator, vec![name]));
        }
    }

    fn intern(&mut self, text: &str) -> Word {
        if let Some(word) = self.word(text) {
            return word;
        }
        let word = Word::new(self.words.len());
        self.words.insert(text.into(), word);
        self.starting.push(Vec::new());
        self.continuing.push(Vec::new());
        word
    }

    fn add(&mut self, production: Production) {
        let id = ProductionId::new(self.productions.len());
        match production.elements[..] {
            [Element::Word(word), ..] => self.starting[word].push(id),
            [_, Element::Word(word), ..] => self.continuing[word].push(id),
            [_, _, ..] => self.juxtaposing.push(id),
            _ => {}
        }
        if let [Element::Hole { loosest, .. }, ..] = production.elements[..]
            && loosest > production.precedence
        {
            self.lenience = self.lenience.max(loosest);
        }
        self.productions.push(production);
    }
}

/// The name, and then the arguments in parentheses if there are any.
fn prefix_form(op: OpId, operator: &Operator, mut elements: Vec<Element>) -> Production {
    for (place, &kind) in operator.domain.iter().enumerate() {
        elements.push(Element::Word(if place == 0 { Word::OPEN } else { Word::COMMA }));
        elements.push(Element::Hole { kind, loosest: LOOSEST });
    }
    if operator.arity() > 0 {
        elements.push(Element::Word(Word::CLOSE));
    }
    Production { op, elements, precedence: 0, variadic: operator.axioms.assoc }
}
