//! A discrimination tree: finds the left sides that may match a term, in a set that changes all the time.
//!
//! A left side is filed under its symbols in preorder. The arguments of an operator with axioms are passed over, since
//! they have no fixed places.

use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Short, deep, index_type};

index_type! {
    struct BranchId(u32);
}

const ROOT: BranchId = BranchId::new(0);
/// The key of a subterm that may match any term.
const ANYTHING: OpId = OpId::VARIABLE;

struct Branch<T> {
    children: Vec<(OpId, BranchId)>,
    items: Vec<T>,
}

impl<T> Branch<T> {
    fn empty() -> Self {
        Self { children: Vec::new(), items: Vec::new() }
    }

    fn child(&self, key: OpId) -> Option<BranchId> {
        self.children.iter().find(|&&(other, _)| other == key).map(|&(_, child)| child)
    }
}

pub struct Index<T> {
    branches: Vec<Branch<T>>,
}

impl<T: Copy> Index<T> {
    pub fn new() -> Self {
        Self { branches: vec![Branch::empty()] }
    }

    /// The items that are filed where this left side belongs.
    pub fn items_at(&mut self, store: &Store, lhs: TermId) -> &mut Vec<T> {
        let mut at = ROOT;
        let mut unread = Short::from_elem(lhs, 1);
        while let Some(term) = unread.pop() {
            let key = if store.is_rigid(term) { store.op(term) } else { ANYTHING };
            if key != ANYTHING {
                push_arguments(store, term, &mut unread);
            }
            at = self.branches[at].child(key).unwrap_or_else(|| self.add_branch(at, key));
        }
        &mut self.branches[at].items
    }

    fn add_branch(&mut self, parent: BranchId, key: OpId) -> BranchId {
        let child = BranchId::new(self.branches.len());
        self.branches.push(Branch::empty());
        self.branches[parent].children.push((key, child));
        child
    }

    pub fn candidates(&self, store: &Store, term: TermId) -> Short<T> {
        let mut found = Short::new();
        self.collect(store, ROOT, &mut Short::from_elem(term, 1), &mut found);
        found
    }

    /// Leaves `unread` as it was.
    fn collect(&self, store: &Store, at: BranchId, unread: &mut Short<TermId>, found: &mut Short<T>) {
        let branch = &self.branches[at];
        let Some(term) = unread.pop() else { return found.extend_from_slice(&branch.items) };
        let height = unread.len();
        for &(key, child) in &branch.children {
            if key == ANYTHING {
                deep(|| self.collect(store, child, unread, found));
            } else if key == store.op(term) {
                push_arguments(store, term, unread);
                deep(|| self.collect(store, child, unread, found));
                unread.truncate(height);
            }
        }
        unread.push(term);
    }
}

fn push_arguments(store: &Store, term: TermId, unread: &mut Short<TermId>) {
    if store.axioms(term).is_free() {
        unread.extend(store.args(term).iter().rev().copied());
    }
}

#[test]
fn left_sides_with_other_symbols_are_not_proposed() {
    let mut example = crate::testing::Example::new("sort S . ops a b : -> S . op f : S S -> S . var X : S .");
    let mut index = Index::new();
    for text in ["f(a, X)", "f(X, a)", "f(X, X)", "a"] {
        let lhs = example.term(text);
        index.items_at(&example.store, lhs).push(text);
    }
    let term = example.term("f(a, b)");
    assert_eq!(index.candidates(&example.store, term)[..], ["f(a, X)", "f(X, X)"]);
}
