//! Finds where a module's syntax could give a printed term a second reading, so that the printer can avoid it.

use super::notation::Piece;
use super::parser::{END, FOREIGN, Parser, Reading, Tree};
use super::table::{COMMA, Layout, Syntax};
use crate::budget::Budget;
use crate::signature::OpId;
use crate::syntax::{Span, Token, Unknowns};
use crate::util::Map;

impl Layout {
    /// Its words, with an empty one wherever a hole is followed by what may be another term.
    fn words(&self) -> Vec<&str> {
        let after = |at: usize| match (&self.pieces[at], self.pieces.get(at + 1)) {
            (Piece::Word(word), _) => Some(word.as_str()),
            (_, Some(Piece::Hole(_))) => Some(""),
            (_, Some(Piece::Word(word))) if word == "(" => Some(""),
            _ => None,
        };
        (0..self.pieces.len()).filter_map(after).collect()
    }

    fn has_holes_at_ends(&self) -> [bool; 2] {
        [self.pieces.first(), self.pieces.last()].map(|end| matches!(end, Some(Piece::Hole(_))))
    }
}

impl Syntax {
    pub(super) fn find_clashes(&mut self) {
        let signature = &self.signature;
        let mut uses: Map<String, usize> = ["(", ")", ","].map(|word| (word.into(), 1)).into_iter().collect();
        for ops in self.named.values() {
            let form = |op: OpId| {
                (signature.op(op).arity(), self.layouts[op.index()].precedence, &self.layouts[op.index()].pieces)
            };
            let forms = 1 + usize::from(ops.iter().any(|&op| form(op) != form(ops[0])));
            self.layouts[ops[0].index()]
                .words()
                .into_iter()
                .for_each(|word| *uses.entry(word.into()).or_default() += forms);
        }
        for (name, ops) in &self.named {
            let shares_words = self.layouts[ops[0].index()].words().into_iter().any(|word| uses[word] > 1);
            let irregular =
                ops.iter().any(|op| self.layouts[op.index()].precedence != self.layouts[ops[0].index()].precedence);
            let is_taken = self.literal_kinds(name).next().is_some() || self.aliases.contains_key(name);
            for &op in ops {
                let rivals = || ops.iter().filter(|&&other| other != op).map(|&other| signature.op(other));
                let (layout, operator) = (&mut self.layouts[op.index()], signature.op(op));
                (layout.shares_words, layout.irregular) = (shares_words, irregular);
                layout.self_contained = layout.has_holes_at_ends() == [false; 2]
                    && layout.precedence == 0
                    && !shares_words
                    && !operator.axioms.assoc;
                layout.overloaded = (shares_words && layout.has_holes_at_ends() == [true; 2])
                    || rivals()
                        .any(|rival| rival.arity() == operator.arity() || rival.axioms.assoc || operator.axioms.assoc);
                layout.needs_sort =
                    rivals().any(|rival| rival.domain == operator.domain) || (operator.arity() == 0 && is_taken);
            }
        }
    }

    /// Some texts have two readings whatever parentheses go around the arguments: `a -> b . c` with `_->_`, `_._` and
    /// `_->_._`, or `f(a, b, c)` with `_,_`. The parser finds them, and prefix form or nesting avoids them.
    pub(super) fn avoid_hopeless_forms(&mut self) {
        let signature = self.signature.clone();
        let has_commas = self.continuing[COMMA as usize].len() + self.juxtaposing.len() > 0;
        for op in signature.ops() {
            let (layout, operator) = (&self.layouts[op.index()], signature.op(op));
            let variable = |place: usize| format!("X:{}", signature.sorts.name(operator.domain[place]));
            let spell = |arguments: &[Vec<String>]| {
                let mut arguments = arguments.iter();
                let pieces = layout.pieces.iter().map(|piece| {
                    if let Piece::Word(word) = piece {
                        vec![word.clone()]
                    } else {
                        arguments.next().cloned().unwrap_or_default()
                    }
                });
                pieces.flatten().collect::<Vec<String>>()
            };
            let (mut in_prefix_form, mut nests) = (false, false);
            if layout.mixfix && layout.shares_words {
                let mut arguments: Vec<Vec<String>> =
                    (0..operator.arity()).map(|place| vec![variable(place)]).collect();
                let wrapped: Vec<Vec<String>> =
                    arguments.iter().map(|own| vec!["(".into(), own[0].clone(), ")".into()]).collect();
                let alone = spell(&arguments);
                in_prefix_form = self.has_two_readings(&alone) || self.has_two_readings(&spell(&wrapped));
                for place in
                    [0, operator.arity() - 1].into_iter().filter(|&place| operator.domain[place] == operator.range)
                {
                    let plain = std::mem::replace(&mut arguments[place], alone.clone());
                    nests |= self.has_two_readings(&spell(&arguments));
                    arguments[place] = plain;
                }
            }
            if in_prefix_form || (!layout.mixfix && operator.axioms.assoc && has_commas) {
                let flat =
                    [&operator.name, "(", &variable(0), ",", &variable(0), ",", &variable(0), ")"].map(String::from);
                nests = operator.axioms.assoc && self.has_two_readings(&flat);
            }
            let layout = &mut self.layouts[op.index()];
            layout.nests = nests;
            if in_prefix_form {
                (layout.mixfix, layout.gaps) = (false, vec![operator.name.clone()]);
            }
        }
    }

    /// Readings that differ only in their kind do not count: a qualifier tells those apart.
    fn has_two_readings(&self, texts: &[String]) -> bool {
        let tokens: Vec<Token> =
            texts.iter().map(|text| Token { text: text.into(), span: Span::NOWHERE, starts_line: false }).collect();
        let (words, budget) = (
            texts.iter().map(|text| self.words.get(text).copied().unwrap_or(FOREIGN)).chain([END]).collect(),
            Budget::default(),
        );
        let mut parser = Parser::new(self, &tokens, words, Unknowns::Refused, &budget);
        let follow = parser.follow(smallvec::smallvec![END]);
        let readings = parser.terms(0, follow).unwrap_or_default();
        let top = |reading: &Reading| match parser.trees[reading.tree as usize] {
            Tree::Application(op, _) => Some((&self.signature.op(op).name, &self.signature.op(op).domain)),
            _ => None,
        };
        readings.iter().any(|reading| reading.rival.is_some() || top(reading) != top(&readings[0]))
    }
}
