//! Decides which arguments of a mixfix operator need parentheses.
//!
//! Precedence alone does not tell. A hole at an argument's edge may take in the parent's words, and words that several
//! operators share may be read as another's. Where that cannot be ruled out, the argument gets parentheses.

use super::page::Edges;
use super::printer::{Placement, Printer};
use crate::syntax::mixfix::layout::Layout;
use crate::syntax::mixfix::notation::Piece;
use crate::term::{Store, TermId};
use crate::util::deep;

impl Printer<'_> {
    #[inline(always)]
    pub(super) fn edges(&mut self, store: &Store, term: TermId) -> Edges {
        self.page.edges(term).unwrap_or_else(|| self.find_edges(store, term))
    }

    #[inline(never)]
    fn find_edges(&mut self, store: &Store, term: TermId) -> Edges {
        let mut edges = Edges::CLOSED;
        if let Some(layout) = self.mixfix_layout(store, term) {
            edges.precedence = layout.precedence;
            // An edge goes on into the argument there, unless that is in parentheses.
            let arguments = store.ordered_args(term);
            if let Piece::Hole(loosest) = layout.pieces[0] {
                edges.left = loosest.max(self.edges_in_place(store, term, 0, arguments[0]).left);
            }
            let last = layout.pieces.len() - 1;
            if let Piece::Hole(loosest) = layout.pieces[last] {
                edges.right = loosest.max(self.edges_in_place(store, term, last, arguments[arguments.len() - 1]).right);
            }
        }
        self.page.set_edges(term, edges);
        edges
    }

    fn edges_in_place(&mut self, store: &Store, parent: TermId, hole: usize, argument: TermId) -> Edges {
        deep(|| {
            if self.needs_parentheses(store, parent, hole, argument) {
                Edges::CLOSED
            } else {
                self.edges(store, argument)
            }
        })
    }

    /// For `argument` in the hole that is this piece of its parent.
    #[inline]
    pub(super) fn needs_parentheses(&mut self, store: &Store, parent: TermId, hole: usize, argument: TermId) -> bool {
        if self.layout(store.op(argument)).is_none_or(|own| own.self_contained) {
            return false;
        }
        let edges = self.edges(store, argument);
        let placement = Placement { parent: store.op(parent), hole, argument: store.op(argument), edges };
        // Down a list the same question comes again and again.
        if let Some((last, answer)) = self.last_placement
            && last == placement
        {
            return answer;
        }
        let answer = self.is_exposed(placement);
        self.last_placement = Some((placement, answer));
        answer
    }

    #[inline(never)]
    fn is_exposed(&self, Placement { parent, hole, argument, edges }: Placement) -> bool {
        let outer = &self.syntax.layouts[parent.index()];
        let inner = &self.syntax.layouts[argument.index()];
        let is_nested = parent == argument;
        // An associative operator is nested in itself only to show that the axiom is used.
        if is_nested && self.syntax.signature.op(parent).axioms.assoc {
            return true;
        }
        let site = Site { outer, hole, inner, edges, is_nested };
        let has_no_reliable_precedence = self.explicit || outer.irregular || inner.irregular;
        site.is_too_loose()
            || site.captures_parent()
            || (site.shares_words() && !site.is_plain_chain())
            || (edges.is_bare() && (has_no_reliable_precedence || site.is_lost_in_the_middle()))
    }
}

/// An argument in a hole of its parent.
struct Site<'a> {
    outer: &'a Layout,
    hole: usize,
    inner: &'a Layout,
    /// The argument's.
    edges: Edges,
    /// The two have one operator.
    is_nested: bool,
}

impl Site<'_> {
    fn is_first(&self) -> bool {
        self.hole == 0
    }

    fn is_last(&self) -> bool {
        self.hole + 1 == self.outer.pieces.len()
    }

    fn is_at_edge(&self) -> bool {
        self.is_first() || self.is_last()
    }

    fn is_too_loose(&self) -> bool {
        matches!(self.outer.pieces[self.hole], Piece::Hole(loosest) if self.edges.precedence > loosest)
    }

    /// The argument's own edge could take in the parent.
    fn captures_parent(&self) -> bool {
        let precedence = self.outer.precedence;
        (self.is_first() && self.edges.right >= precedence)
            || (self.is_last() && self.edges.left >= precedence)
            || (self.is_at_edge() && self.edges.is_bare() && self.edges.precedence > precedence)
    }

    /// The argument's words could be read as another operator's.
    fn shares_words(&self) -> bool {
        if !self.inner.shares_words {
            return false;
        }
        if self.outer.is_beside_hole(self.hole) {
            return true;
        }
        if self.edges.is_bare() {
            return self.outer.is_open() || self.outer.shares_words;
        }
        // With `|_|`, nothing tells an opening word from a closing one.
        let is_barred = self.inner.mixfix && self.inner.pieces.first() == self.inner.pieces.last();
        is_barred && self.outer.shares_words
    }

    /// A run such as `a - b - c`, which `clashes` has found to have one reading.
    fn is_plain_chain(&self) -> bool {
        self.is_nested
            && self.is_at_edge()
            && !self.outer.nests
            && self.outer.pieces.len() <= 3
            && self.outer.starts_with_hole() == self.outer.ends_with_hole()
    }

    /// In an inner hole, nothing may show where the argument ends.
    fn is_lost_in_the_middle(&self) -> bool {
        let may_be_confused = (self.is_nested || self.outer.shares_words) && self.outer.is_open();
        !self.is_at_edge() && (self.outer.is_beside_hole(self.hole) || may_be_confused)
    }
}

#[test]
fn parentheses_stand_only_where_another_reading_is_possible() {
    let mut example = crate::testing::Example::new(
        "sort S . ops a b : -> S . op _-_ : S S -> S [prec 33 gather (E e)] . op _*_ : S S -> S [prec 31 gather (E e)] .",
    );
    let term = example.term("((a * b) - a) - ((a - b) * b)");
    assert_eq!(example.show(&example.store, &[term]), "a * b - a - (a - b) * b");
}
