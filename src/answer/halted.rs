//! A computation that was given up, with what is needed to say why.

use std::rc::Rc;

use crate::budget::Halt;
use crate::module::Module;
use crate::narrow::{Task, Tree, Unfinished};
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
    pub stuck: Option<Box<Stuck>>,
}

/// The narrowing with equations that a search with rules was waiting for.
pub struct Stuck {
    /// As text, with its number.
    pub state: String,
    pub task: Task,
}

/// The rewriting that was going on: it loops, or had not ended when a limit was reached.
pub struct Runaway {
    /// As text, because its store may be gone when the halt is reported.
    pub term: String,
    pub equations: Vec<EquationId>,
}

impl Halted {
    pub fn new(halt: Halt, module: &Rc<Module>) -> Self {
        Self { halt, module: module.clone(), runaway: None, stuck: None }
    }

    pub fn in_rewriting(halt: Halt, module: &Rc<Module>, rewriter: &Rewriter, store: &Store, naming: Naming) -> Self {
        let runaway = rewriter.runaway.as_ref().map(|runaway| Runaway {
            term: Printer::new(&module.syntax, naming).elided(store, runaway.term, LONGEST_RUNAWAY),
            equations: runaway.equations.clone(),
        });
        Self { halt, module: module.clone(), runaway, stuck: None }
    }

    pub fn in_tree(halt: Halt, module: &Rc<Module>, tree: &Tree) -> Self {
        Self::in_rewriting(halt, module, &tree.narrower.rewriter, &tree.store, Naming::level(0)).with_unfinished(tree)
    }

    pub(super) fn with_unfinished(mut self, tree: &Tree) -> Self {
        let Some(Unfinished { state, task }) = tree.search.as_ref().and_then(|search| search.unfinished()) else {
            return self;
        };
        let term =
            Printer::new(&self.module.syntax, Naming::level(0)).elided(&tree.store, tree.term(state), LONGEST_RUNAWAY);
        self.stuck = Some(Box::new(Stuck { state: format!("state {}, {term}", tree.state_number(state)), task }));
        self
    }
}
