//! A term's own text: a variable, a literal, a call in prefix form, or a mixfix operator with its holes filled.

use super::page::TooLong;
use super::printer::{Printer, Slot};
use crate::rewrite::quote;
use crate::signature::OpId;
use crate::syntax::mixfix::layout::Layout;
use crate::syntax::mixfix::notation::{LOOSEST, Piece};
use crate::term::{Store, TermId, VarId, Variable};

impl Printer<'_> {
    pub(super) fn write_form(&mut self, store: &Store, term: TermId) -> Result<(), TooLong> {
        if let Some(variable) = store.as_variable(term) {
            self.write_variable(variable, store.signature().sorts.name(store.sort(term)));
            return Ok(());
        }
        let op = store.op(term);
        let arguments = store.ordered_args(term);
        let Some(layout) = self.layout(op) else { return self.write_undeclared(store, op, &arguments) };
        if self.mixfix_layout(store, term).is_some() {
            let is_flattened = arguments.len() >= layout.gaps.len();
            return if is_flattened {
                self.write_chain(store, term, layout, &arguments)
            } else {
                self.write_mixfix(store, term, layout, &arguments)
            };
        }
        if store.signature().op(op).builtin.is_some()
            && let Some(literal) = self.literal(store, term)
        {
            self.page.push(&literal);
            return Ok(());
        }
        if arguments.len() == 1 && store.op(arguments[0]) == op && !layout.needs_sort {
            return self.write_tower(store, term, layout);
        }
        self.write_call(store, term, layout, &arguments)
    }

    fn write_variable(&mut self, variable: VarId, sort_name: &str) {
        let mut shows_sort = self.naming.sorts;
        if let Some(name) = self.names.get(variable.index()).filter(|name| !name.is_empty()) {
            self.page.push(name);
        } else if let Some(Variable { name, sort, inferred }) = self.naming.user.get(variable.index()) {
            self.page.push(name);
            let is_declared = self.syntax.aliases.get(name) == Some(sort) && self.syntax.grammar.word(name).is_none();
            if is_declared || (*inferred && self.naming.as_typed) {
                shows_sort = false;
            }
        } else {
            self.page.text.push(self.naming.family as u8);
            self.page.push(itoa::Buffer::new().format(variable.index() - self.naming.user.len() + 1));
        }
        if shows_sort {
            self.page.push(":");
            self.page.push(sort_name);
        }
    }

    /// The text of a numeral, a string or a quoted identifier.
    fn literal(&self, store: &Store, term: TermId) -> Option<String> {
        let builtins = &self.syntax.builtins;
        if store.arity(term) > 0 {
            return builtins.integer(store, term).map(|number| number.to_string());
        }
        let text = store.text(term)?;
        Some(if builtins.qid == Some(store.op(term)) { format!("'{text}") } else { quote(text) })
    }

    /// `l1 =? r1 /\ l2 =? r2`, or `t1 \/ t2`
    fn write_undeclared(&mut self, store: &Store, op: OpId, sides: &[TermId]) -> Result<(), TooLong> {
        let separators = if op == store.signature().problem_op() { [" /\\ ", " =? "] } else { [" \\/ "; 2] };
        for (place, &side) in sides.iter().enumerate() {
            if place > 0 {
                self.page.push(separators[place % 2]);
            }
            let parenthesised =
                !store.is_variable(side) && store.signature().op(store.op(side)).name.contains(separators[0].trim());
            self.write(store, side, Slot { parenthesised, tells_kind: false })?;
        }
        Ok(())
    }

    fn write_call(
        &mut self,
        store: &Store,
        term: TermId,
        layout: &Layout,
        arguments: &[TermId],
    ) -> Result<(), TooLong> {
        let operator = store.signature().op(store.op(term));
        if operator.axioms.iter && store.small_count(term) != Some(1) {
            self.page.push(&format!("{}^{}", operator.name, store.count(term)));
        } else {
            self.page.push(&layout.gaps[0]);
        }
        let minds_commas = arguments.len() > 1 || layout.shares_words;
        let mut open = arguments.len().min(1);
        for (place, &argument) in arguments.iter().enumerate() {
            self.page.push(if place == 0 { "(" } else { ", " });
            if layout.nests && place > 0 && place + 1 < arguments.len() {
                self.page.push(&layout.gaps[0]);
                self.page.push("(");
                open += 1;
            }
            let parenthesised = minds_commas && self.has_bare_comma(store, argument);
            self.write(store, argument, Slot { parenthesised, tells_kind: !layout.overloaded })?;
        }
        self.page.close_parentheses(open);
        Ok(())
    }

    /// Whether a comma of the term's own could be read as the end of an argument.
    #[inline]
    fn has_bare_comma(&mut self, store: &Store, term: TermId) -> bool {
        self.layout(store.op(term)).is_some_and(|own| own.shares_words && own.mixfix)
            && store.signature().op(store.op(term)).name.contains(',')
            && self.edges(store, term).is_bare()
    }

    /// A run of one unary operator, such as a Peano numeral, is written in a loop.
    fn write_tower(&mut self, store: &Store, top: TermId, layout: &Layout) -> Result<(), TooLong> {
        // Down to the first term that has another operator, or can be copied.
        let opening = [&layout.gaps[0], "("].concat();
        let start = self.page.text.len();
        let mut bottom = top;
        let mut height = 0;
        while store.op(bottom) == store.op(top) && self.page.find(bottom).is_none() && !self.page.is_overfull() {
            self.page.push(&opening);
            bottom = store.arg(bottom, 0);
            height += 1;
        }
        self.write(store, bottom, Slot { parenthesised: false, tells_kind: !layout.overloaded })?;
        self.page.close_parentheses(height);

        // The text of each level is that of the one above, less its opening and one parenthesis.
        let end = self.page.text.len();
        let mut term = top;
        for level in 0..height {
            self.page.remember(term, start + level * opening.len()..end - level);
            term = store.arg(term, 0);
        }
        Ok(())
    }

    fn write_mixfix(
        &mut self,
        store: &Store,
        term: TermId,
        layout: &Layout,
        arguments: &[TermId],
    ) -> Result<(), TooLong> {
        for (place, hole) in layout.holes().enumerate() {
            self.page.push(&layout.gaps[place]);
            let parenthesised = self.needs_parentheses(store, term, hole, arguments[place]);
            self.write(store, arguments[place], Slot { parenthesised, tells_kind: !layout.overloaded })?;
        }
        self.page.push(&layout.gaps[arguments.len()]);
        Ok(())
    }

    /// A flattened application is written as if it were nested to the right.
    fn write_chain(
        &mut self,
        store: &Store,
        term: TermId,
        layout: &Layout,
        arguments: &[TermId],
    ) -> Result<(), TooLong> {
        let [before, between, after] = &layout.gaps[..] else { unreachable!("an associative operator has two holes") };
        let left_hole = layout.holes().next().unwrap_or_default();
        let right_hole = layout.holes().next_back().unwrap_or_default();
        let (open, close) = if self.runs_on(layout, right_hole) { ("", "") } else { ("(", ")") };
        let into_nested = [between, open, before].concat();
        let last = arguments.len() - 1;

        // An argument's top symbol and edges decide its parentheses, and in a long chain they repeat.
        let mut previous_shape = None;
        let mut exposed_as_left = false;
        let mut exposed_as_right = false;
        for (place, &argument) in arguments.iter().enumerate() {
            self.page.push(match place {
                0 => before,
                _ if place == last => between,
                _ => &into_nested,
            });
            let shape = Some((store.op(argument), self.edges(store, argument)));
            if shape != previous_shape {
                previous_shape = shape;
                exposed_as_left = self.needs_parentheses(store, term, left_hole, argument);
                exposed_as_right = self.needs_parentheses(store, term, right_hole, argument);
            }
            // In the middle of a chain an argument has the operator on both sides.
            let parenthesised = (exposed_as_left && place < last) || (exposed_as_right && place > 0);
            self.write(store, argument, Slot { parenthesised, tells_kind: !layout.overloaded })?;
        }
        self.page.push(after);
        self.page.push(&[close, after].concat().repeat(arguments.len() - 2));
        Ok(())
    }

    /// Whether an associative operator can stand in its own second hole without parentheses.
    fn runs_on(&self, layout: &Layout, right_hole: usize) -> bool {
        match layout.pieces[..] {
            [Piece::Hole(left), .., Piece::Hole(right)] => {
                left.max(right) >= layout.precedence && !self.explicit && !layout.nests
            }
            _ => layout.pieces[right_hole] == Piece::Hole(LOOSEST) && !layout.shares_words,
        }
    }
}
