//! `compare`. The two nodes may be of different trees, and even of different modules.

use super::Shell;
use super::failure::Outcome;
use crate::analysis;
use crate::module::{Module, TermTable};
use crate::syntax::Diagnostic;
use crate::syntax::ast::NodeName;
use crate::term::Store;
use crate::view::{self, compare::Side};

impl Shell {
    /// Both variants are copied into a scratch store of the first one's module.
    pub(super) fn compare(&mut self, first: NodeName, second: NodeName) -> Outcome {
        let budget = self.exploring_budget();
        let (exploration, _) = self.state.node(first)?;
        let module = exploration.module.clone();
        let mut store = module.theory.store.clone();
        let sides = [self.side(first, &module, &mut store)?, self.side(second, &module, &mut store)?];
        let mut comparison = analysis::compare(&mut store, [&sides[0].row, &sides[1].row], &budget)?;
        // Folding compares states without their substitutions.
        if sides.iter().all(|side| side.is_state) {
            comparison.subsumes =
                analysis::compare(&mut store, [&sides[0].row[..1], &sides[1].row[..1]], &budget)?.subsumes;
        }

        let sorts = self.state.settings.show.variable_sorts();
        let style = self.console.style;
        Ok(view::compare::show(&mut self.console, (&module.syntax, &mut store), &sides, &comparison, sorts, style)?)
    }

    /// Copies a node into `store`, which is of `module`, by the names of its symbols.
    fn side(&mut self, name: NodeName, module: &Module, store: &mut Store) -> Outcome<Side> {
        let (exploration, id) = self.state.node(name)?;
        let tree = &exploration.tree;
        let mut table = TermTable::default();
        let roots = table.writer(&exploration.module.syntax, &tree.store).add_all(tree.row(id));
        let terms = table.read(&module.syntax, store).map_err(|cause| {
            let message = format!("this node is not a term of {}, the module of the other one: {cause}", module.name());
            Diagnostic::at(name.span, message)
        })?;
        let prefix = name.tree.map_or(String::new(), |tree| format!("T{tree}."));
        let row = roots.into_iter().map(|root| terms[root]).collect();
        Ok(Side::new(exploration, id, prefix + &exploration.name(id), row))
    }
}
