//! The printer: what it can be asked, and how it puts a term into its place.

use std::rc::Rc;

use super::naming::Naming;
use super::page::{Edges, Page, TooLong};
use crate::signature::OpId;
use crate::syntax::mixfix::layout::Layout;
use crate::syntax::mixfix::table::Syntax;
use crate::term::{Store, TermId, Variable};
use crate::util::deep;

/// The longest text of one term, in bytes.
pub const LONGEST_TEXT: usize = 128 << 20;
/// In UTF-8.
const LONGEST_CHARACTER: usize = 4;

/// Prints the terms of one store. Terms that it has printed must not be released.
pub struct Printer<'a> {
    pub(super) syntax: &'a Syntax,
    pub(super) naming: Naming<'a>,
    /// By index. These come before the names that `naming` gives.
    pub(super) names: Rc<[String]>,
    pub(super) explicit: bool,
    pub(super) page: Page,
    /// The last placement that was looked at, and whether it needs parentheses.
    pub(super) last_placement: Option<(Placement, bool)>,
}

/// All that decides an argument's parentheses.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Placement {
    pub parent: OpId,
    /// The index of the parent's piece that the argument fills.
    pub hole: usize,
    pub argument: OpId,
    pub edges: Edges,
}

/// What a term's place means for its text.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub parenthesised: bool,
    /// If it does not, an overloaded term needs its sort.
    pub tells_kind: bool,
}

impl<'a> Printer<'a> {
    pub fn new(syntax: &'a Syntax, naming: Naming<'a>) -> Self {
        Self { syntax, naming, names: Rc::default(), explicit: false, page: Page::new(), last_placement: None }
    }

    /// Puts parentheses around every mixfix argument, and gives every overloaded constant its sort.
    pub fn explicit(self) -> Self {
        Self { explicit: true, ..self }
    }

    /// Calls the variables by these names from now on. They are listed by index, and an empty one is none.
    pub fn rename(&mut self, names: &Rc<[String]>) {
        if !Rc::ptr_eq(&self.names, names) {
            self.names = names.clone();
            self.page.start_round();
        }
    }

    pub fn print(&mut self, store: &Store, term: TermId) -> Result<&str, TooLong> {
        self.bytes(store, term).map(|text| std::str::from_utf8(text).unwrap_or_default())
    }

    /// The same text, for writing out.
    pub fn bytes(&mut self, store: &Store, term: TermId) -> Result<&[u8], TooLong> {
        let start = self.page.begin(term, LONGEST_TEXT);
        self.write_top(store, term, start)?;
        Ok(&self.page.text[start..])
    }

    /// The text, or its first characters and `...`, in at most `width` characters.
    pub fn elided(&mut self, store: &Store, term: TermId, width: usize) -> String {
        let start = self.page.begin(term, width.saturating_mul(LONGEST_CHARACTER).min(LONGEST_TEXT));
        let is_whole = self.write_top(store, term, start).is_ok();
        let text = String::from_utf8_lossy(&self.page.text[start..]);
        if is_whole && text.chars().nth(width).is_none() {
            return text.into();
        }
        text.chars().take(width.saturating_sub(3)).chain("...".chars()).collect()
    }

    /// The name of a user's variable, as it was typed.
    pub fn variable_name(syntax: &Syntax, variable: &Variable) -> String {
        let declared = syntax.aliases.get(&variable.name) == Some(&variable.sort);
        if declared || variable.inferred {
            variable.name.clone()
        } else {
            format!("{}:{}", variable.name, syntax.signature.sorts.name(variable.sort))
        }
    }

    fn write_top(&mut self, store: &Store, term: TermId, start: usize) -> Result<(), TooLong> {
        let outcome = self.write(store, term, Slot { parenthesised: false, tells_kind: false });
        self.page.end(start);
        outcome
    }

    /// Writes a term in its place. Most are plain copies.
    #[inline(always)]
    pub(super) fn write(&mut self, store: &Store, term: TermId, slot: Slot) -> Result<(), TooLong> {
        match self.page.find(term) {
            Some(earlier) if slot.tells_kind && !slot.parenthesised => self.page.copy(earlier),
            _ => self.dress(store, term, slot)?,
        }
        if self.page.is_overfull() { Err(TooLong) } else { Ok(()) }
    }

    /// Writes a term that is new, or may need parentheses or its sort.
    #[inline(never)]
    fn dress(&mut self, store: &Store, term: TermId, slot: Slot) -> Result<(), TooLong> {
        let qualified = !slot.tells_kind && (self.naming.sorts || self.explicit) && self.needs_sort(store, term);
        let parenthesised = slot.parenthesised || qualified;
        if parenthesised {
            self.page.push("(");
        }
        if let Some(earlier) = self.page.find(term) {
            self.page.copy(earlier);
        } else if !self.page.is_overfull() {
            let start = self.page.text.len();
            deep(|| self.write_form(store, term))?;
            self.page.remember(term, start..self.page.text.len());
        }
        if parenthesised {
            self.page.push(")");
        }
        if qualified {
            let sorts = &self.syntax.signature.sorts;
            let sort = store.sort(term);
            self.page.push(".");
            self.page.push(sorts.name(if sorts.is_kind(sort) { self.syntax.representative(sort) } else { sort }));
        }
        Ok(())
    }

    fn needs_sort(&self, store: &Store, term: TermId) -> bool {
        // A numeral needs it if a constant has its name.
        if store.arity(term) > 0
            && let Some(number) = self.syntax.builtins.integer(store, term)
        {
            let is_constant = |&op: &OpId| store.signature().op(op).arity() == 0;
            return number.bits() < 64 && self.syntax.ops_named(&number.to_string()).iter().any(is_constant);
        }
        self.layout(store.op(term)).is_some_and(|layout| layout.needs_sort)
    }

    /// None for a variable, and for a unification problem.
    #[inline]
    pub(super) fn layout(&self, op: OpId) -> Option<&'a Layout> {
        self.syntax.layouts.get(op.index())
    }

    /// The layout, if the term is written with its operator's holes filled.
    #[inline]
    pub(super) fn mixfix_layout(&self, store: &Store, term: TermId) -> Option<&'a Layout> {
        let layout = self.layout(store.op(term)).filter(|layout| layout.mixfix)?;
        let operator = store.signature().op(store.op(term));
        let is_numeral = operator.builtin.is_some() && self.syntax.builtins.integer(store, term).is_some();
        let is_power = operator.axioms.iter && store.small_count(term) != Some(1);
        (!is_numeral && !is_power).then_some(layout)
    }
}
