//! A computation that was given up, with what is needed to say why.

use std::rc::Rc;

use crate::budget::Halt;
use crate::module::Module;
use crate::narrow::Tree;
use crate::rewrite::{EquationId, Rewriter};
use crate::syntax::{Naming, Printer};
use crate::term::Store;

/// The term of a [`Runaway`] is cut off after this many characters.
const LONGEST_RUNAWAY: usize = 200;

pub type Answered<T> = Result<T, Halted>;

pub struct Halted {
    pub halt: Halt,
    pub module: Rc<Module>,
    pub runaway: Option<Runaway>,
}

/// The rewriting that was going on: it loops, or had not ended when a limit was reached.
pub struct Runaway {
    /// As text, because its store may be gone when the halt is reported.
    pub term: String,
    pub equations: Vec<EquationId>,
}

impl Halted {
    pub fn new(halt: Halt, module: &Rc<Module>) -> Self {
        Self { halt, module: module.clone(), runaway: None }
    }

    pub fn in_rewriting(halt: Halt, module: &Rc<Module>, rewriter: &Rewriter, store: &Store, naming: Naming) -> Self {
        let runaway = rewriter.runaway.as_ref().map(|runaway| Runaway {
            term: Printer::new(&module.syntax, naming).elided(store, runaway.term, LONGEST_RUNAWAY),
            equations: runaway.equations.clone(),
        });
        Self { halt, module: module.clone(), runaway }
    }

    pub fn in_tree(halt: Halt, module: &Rc<Module>, tree: &Tree) -> Self {
        Self::in_rewriting(halt, module, &tree.narrower.rewriter, &tree.store, Naming::level(0))
    }
}
