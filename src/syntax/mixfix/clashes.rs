//! Finds where a module's syntax could give a printed term a second reading, so that the printer can avoid it.

use super::clause::Unknowns;
use super::grammar::Word;
use super::layout::Layout;
use super::notation::Piece;
use super::parse::Parser;
use super::table::Syntax;
use crate::budget::Budget;
use crate::signature::OpId;
use crate::syntax::token::{Span, Token};
use crate::util::Map;

/// Stands among an operator's words wherever a hole is followed by what may be another term.
const JUXTAPOSITION: &str = "";

/// The tokens of a sample term.
type Text = Vec<String>;

impl Syntax {
    /// Compares each operator's words and name with those of the others.
    pub(super) fn find_clashes(&mut self) {
        let uses = self.count_uses();
        for (name, ops) in &self.named {
            let first = &self.layouts[ops[0].index()];
            let shares_words = words(first).into_iter().any(|word| uses[word] > 1);
            let irregular = ops.iter().any(|op| self.layouts[op.index()].precedence != first.precedence);
            let is_taken = self.is_variable_or_literal(name);
            for &op in ops {
                let operator = self.signature.op(op);
                let rivals = || ops.iter().filter(|&&other| other != op).map(|&other| self.signature.op(other));
                let has_lookalike = rivals()
                    .any(|rival| rival.arity() == operator.arity() || rival.axioms.assoc || operator.axioms.assoc);
                let layout = &mut self.layouts[op.index()];
                layout.shares_words = shares_words;
                layout.irregular = irregular;
                layout.self_contained =
                    !layout.is_open() && layout.precedence == 0 && !shares_words && !operator.axioms.assoc;
                layout.overloaded =
                    has_lookalike || (shares_words && layout.starts_with_hole() && layout.ends_with_hole());
                layout.needs_sort =
                    rivals().any(|rival| rival.domain == operator.domain) || (operator.arity() == 0 && is_taken);
            }
        }
    }

    /// Operators of one name use its words once, unless they are written in different ways.
    fn count_uses(&self) -> Map<String, usize> {
        let mut uses: Map<String, usize> = ["(", ")", ","].map(|word| (word.into(), 1)).into_iter().collect();
        let form = |op: OpId| {
            let layout = &self.layouts[op.index()];
            (self.signature.op(op).arity(), layout.precedence, &layout.pieces)
        };
        for ops in self.named.values() {
            let forms = if ops.iter().all(|&op| form(op) == form(ops[0])) { 1 } else { 2 };
            for word in words(&self.layouts[ops[0].index()]) {
                *uses.entry(word.into()).or_default() += forms;
            }
        }
        uses
    }

    /// Some texts have two readings whatever parentheses go around the arguments: `a -> b . c` with `_->_`, `_._` and
    /// `_->_._`, or `f(a, b, c)` with `_,_`. The parser finds them, and prefix form or nesting avoids them.
    pub(super) fn avoid_hopeless_forms(&mut self) {
        let has_commas = !self.grammar.continuing[Word::COMMA].is_empty() || !self.grammar.juxtaposing.is_empty();
        for op in self.signature.ops() {
            let layout = &self.layouts[op.index()];
            let is_suspect = layout.mixfix && layout.shares_words;
            let needs_prefix_form = is_suspect && self.is_mixfix_form_ambiguous(op);
            let nests = if needs_prefix_form || (!layout.mixfix && has_commas) {
                self.is_flat_call_ambiguous(op)
            } else {
                is_suspect && self.is_run_ambiguous(op)
            };
            let layout = &mut self.layouts[op.index()];
            layout.nests = nests;
            if needs_prefix_form {
                layout.mixfix = false;
                layout.gaps = vec![self.signature.op(op).name.clone()];
            }
        }
    }

    /// `X + X` or `(X) + (X)`
    fn is_mixfix_form_ambiguous(&self, op: OpId) -> bool {
        let bare = self.variables_for(op);
        let wrapped: Vec<Text> =
            bare.iter().map(|variable| vec!["(".into(), variable[0].clone(), ")".into()]).collect();
        self.has_two_readings(&self.fill(op, &bare)) || self.has_two_readings(&self.fill(op, &wrapped))
    }

    /// `X + X + X`
    fn is_run_ambiguous(&self, op: OpId) -> bool {
        let operator = self.signature.op(op);
        let is_ambiguous_at = |place: usize| {
            let mut arguments = self.variables_for(op);
            arguments[place] = self.fill(op, &arguments);
            operator.domain[place] == operator.range && self.has_two_readings(&self.fill(op, &arguments))
        };
        is_ambiguous_at(0) || is_ambiguous_at(operator.arity() - 1)
    }

    /// `f(X, X, X)`
    fn is_flat_call_ambiguous(&self, op: OpId) -> bool {
        let operator = self.signature.op(op);
        if !operator.axioms.assoc {
            return false;
        }
        let variable = &self.variables_for(op)[0][0];
        self.has_two_readings(&[&operator.name, "(", variable, ",", variable, ",", variable, ")"].map(String::from))
    }

    fn variables_for(&self, op: OpId) -> Vec<Text> {
        let variable = |&kind| vec![format!("X:{}", self.signature.sorts.name(kind))];
        self.signature.op(op).domain.iter().map(variable).collect()
    }

    /// The mixfix form with these arguments in its holes.
    fn fill(&self, op: OpId, arguments: &[Text]) -> Text {
        let mut arguments = arguments.iter();
        let mut text = Text::new();
        for piece in &self.layouts[op.index()].pieces {
            match piece {
                Piece::Word(word) => text.push(word.clone()),
                Piece::Hole(_) => text.extend(arguments.next().into_iter().flatten().cloned()),
            }
        }
        text
    }

    /// Readings that differ only in their kind do not count: a qualifier tells those apart.
    fn has_two_readings(&self, text: &[String]) -> bool {
        let tokens: Vec<Token> =
            text.iter().map(|word| Token { text: word.into(), span: Span::NOWHERE, starts_line: false }).collect();
        let words = text.iter().map(|word| self.grammar.word(word).unwrap_or(Word::FOREIGN)).collect();
        let budget = Budget::default();
        let mut parser = Parser::new(self, &tokens, words, Unknowns::Refused, &budget);
        let end = parser.follows.before(Word::END);
        let readings = parser.terms(0, end).unwrap_or_default();
        let form = |parse| {
            let operator = self.signature.op(parser.forest.top(parse)?);
            Some((&operator.name, &operator.domain))
        };
        readings.iter().any(|reading| reading.rival.is_some() || form(reading.parse) != form(readings[0].parse))
    }
}

fn words(layout: &Layout) -> Vec<&str> {
    let mut words = Vec::new();
    for (at, piece) in layout.pieces.iter().enumerate() {
        match (piece, layout.pieces.get(at + 1)) {
            (Piece::Word(word), _) => words.push(word.as_str()),
            (_, Some(Piece::Hole(_))) => words.push(JUXTAPOSITION),
            (_, Some(Piece::Word(word))) if word == "(" => words.push(JUXTAPOSITION),
            _ => {}
        }
    }
    words
}

#[test]
fn an_operator_that_others_can_spell_is_printed_in_prefix_form() {
    let mut example =
        crate::testing::Example::new("sort S . op a : -> S . ops _>_ _#_ : S S -> S . op _>_#_ : S S S -> S .");
    let term = example.term("_>_#_(a, a, a)");
    assert_eq!(example.show(&example.store, &[term]), "_>_#_(a, a, a)");
}
