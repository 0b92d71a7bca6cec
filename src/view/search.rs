//! Narrowing with rules, in the lines that Maude prints: the command, its solutions, paths and sets of states.

use super::answers::LONGEST_ECHO;
use super::rules::rule_statement;
use super::terms::names_of_set;
use super::{Out, Shown};
use crate::answer::{Reachability, Solution};
use crate::budget::Budget;
use crate::module::Module;
use crate::narrow::{Fold, Law, NodeId, Tree};
use crate::syntax::ast::Narrowing;
use crate::syntax::{Naming, Printer};
use crate::term::{TermId, VarId};
use crate::unify::Coverage;

/// Fresh variables take turns among these: the first is for the start states, and the others alternate by step.
const FAMILIES: [char; 3] = ['#', '@', '%'];

/// The command as it was understood.
pub fn echo(out: Out, command: &Narrowing, question: &Reachability) -> Shown {
    let options = command.options;
    if command.is_abbreviated {
        write!(out, "fvu-narrow")?;
    } else {
        let fold = options.fold;
        let before =
            names_of_set(&[(fold == Fold::Axioms, "fold"), (fold == Fold::Variants, "vfold"), (command.path, "path")]);
        if !before.is_empty() {
            write!(out, "{{{}}} ", before.join(", "))?;
        }
        write!(out, "vu-narrow")?;
    }
    let after = names_of_set(&[(options.delay, "delay"), (options.filter, "filter")]);
    if !after.is_empty() {
        write!(out, " {{{}}}", after.join(", "))?;
    }
    match (command.bound, command.depth) {
        (Some(bound), Some(depth)) => write!(out, " [{bound}, {depth}]")?,
        (Some(bound), None) => write!(out, " [{bound}]")?,
        (None, Some(depth)) => write!(out, " [, {depth}]")?,
        (None, None) => {}
    }

    let mut printer = Printer::new(&question.module.syntax, Naming::typed(&question.variables));
    let mut text = |term| printer.elided(&question.store, term, LONGEST_ECHO);
    let starts: Vec<String> = question.starts.iter().map(|&start| text(start)).collect();
    write!(out, " in {} : {}", question.module.name(), starts.join(" \\/ "))?;
    if let Some(target) = question.target {
        write!(out, " {} {}", target.arrow.symbol(), text(target.goal))?;
    }
    Ok(writeln!(out, " .")?)
}

/// The first lines of a solution. `rewrites` is the line with the count so far.
pub fn heading(out: Out, number: usize, state: Option<usize>, rewrites: &str) -> Shown {
    match state {
        Some(state) => write!(out, "\nSolution {number} (state {state})\n{rewrites}")?,
        None => write!(out, "\nSolution {number}\n{rewrites}")?,
    }
    Ok(())
}

/// What follows the last of all solutions, of which there were `count`.
pub fn ending(out: Out, count: usize, coverage: Coverage, rewrites: &str) -> Shown {
    let line = match coverage {
        _ if count == 0 => "No solution.",
        Coverage::Complete => "No more solutions.",
        Coverage::Incomplete => "No more solutions were found, but some may be missing.",
    };
    Ok(write!(out, "\n{line}\n{rewrites}")?)
}

/// How much a path says about each step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edges {
    Rules,
    Labels,
}

/// Writes the states of one search.
pub struct Writer<'a> {
    module: &'a Module,
    /// By family.
    printers: [Printer<'a>; 3],
    /// Of the query's variables.
    names: Vec<String>,
}

impl<'a> Writer<'a> {
    pub fn new(module: &'a Module, tree: &Tree) -> Self {
        let syntax = &module.syntax;
        let printers = FAMILIES.map(|family| Printer::new(syntax, Naming { family, ..Naming::level(0) }));
        let names = tree.query.variables.iter().map(|variable| Printer::variable_name(syntax, variable)).collect();
        Self { module, printers, names }
    }

    /// The term and the end of the line. Its variables are those of a state after so many steps.
    fn term(&mut self, out: Out, tree: &Tree, steps: usize, term: TermId) -> Shown {
        out.write_all(self.printer(steps).bytes(&tree.store, term)?)?;
        Ok(out.write_all(b"\n")?)
    }

    fn printer(&mut self, steps: usize) -> &mut Printer<'a> {
        &mut self.printers[if steps == 0 { 0 } else { 2 - steps % 2 }]
    }

    /// What follows a solution's [`heading`].
    pub fn solution(&mut self, out: Out, tree: &mut Tree, solution: &Solution) -> Shown {
        let id = solution.state;
        let steps = tree.steps_to(id);
        write!(out, "state: ")?;
        self.term(out, tree, steps, tree.term(id))?;
        if tree.is_disjunction(NodeId::ROOT) {
            let mut printer = Printer::new(&self.module.syntax, Naming::user(&tree.query.variables));
            writeln!(out, "initial state: {}", printer.print(&tree.store, tree.start_term(id))?)?;
        }
        self.substitution(out, tree, id)?;

        writeln!(out, "variant unifier:")?;
        for (&variable, &value) in solution.variables.iter().zip(&solution.values) {
            match tree.store.var_id(variable).index().checked_sub(tree.node(id).bound) {
                Some(of_the_goal) => out.write_all(self.names[of_the_goal].as_bytes())?,
                None => out.write_all(self.printer(steps).bytes(&tree.store, variable)?)?,
            }
            out.write_all(b" --> ")?;
            self.term(out, tree, steps + 1, value)?;
        }
        Ok(())
    }

    /// For the variables of the start term that the state comes from.
    fn substitution(&mut self, out: Out, tree: &mut Tree, id: NodeId) -> Shown {
        writeln!(out, "accumulated substitution:")?;
        let start = tree.start_term(id);
        let mut inputs: Vec<VarId> =
            tree.store.variables(&[start]).iter().map(|&variable| tree.store.var_id(variable)).collect();
        inputs.sort_unstable();
        for input in inputs {
            write!(out, "{} --> ", self.names[input])?;
            self.term(out, tree, tree.steps_to(id), tree.row(id)[1..][input])?;
        }
        Ok(())
    }

    /// `path` runs from the root.
    pub fn path(&mut self, out: Out, tree: &mut Tree, path: &[NodeId], edges: Edges, budget: &Budget) -> Shown {
        for &id in path {
            budget.spend(64)?;
            if tree.is_disjunction(id) {
                continue;
            }
            self.edge(out, tree, id, edges)?;
            self.state(out, tree, id)?;
        }
        Ok(())
    }

    /// Each with its number, its sort and its substitution.
    pub fn listing(&mut self, out: Out, tree: &mut Tree, nodes: &[NodeId], budget: &Budget) -> Shown {
        for &id in nodes {
            budget.spend(64)?;
            if !tree.is_disjunction(id) {
                writeln!(out)?;
                self.state(out, tree, id)?;
            }
        }
        Ok(())
    }

    fn state(&mut self, out: Out, tree: &mut Tree, id: NodeId) -> Shown {
        let sort = tree.store.signature().sorts.name(tree.store.sort(tree.term(id)));
        write!(out, "state {}, {sort}: ", tree.state_number(id))?;
        self.term(out, tree, tree.steps_to(id), tree.term(id))?;
        self.substitution(out, tree, id)
    }

    /// The step to a state, unless it is a start state.
    fn edge(&mut self, out: Out, tree: &mut Tree, id: NodeId, edges: Edges) -> Shown {
        let node = tree.node(id);
        let Some((parent, step)) = node.parent.zip(node.step.clone()) else { return Ok(()) };
        let Law::Rule(rule_id) = step.law else { return Ok(()) };
        let rule = &self.module.theory.rules[rule_id];
        if edges == Edges::Labels {
            let label = rule.label.as_ref().map_or(String::new(), |label| format!(" {label} "));
            return Ok(writeln!(out, "---{label}--->")?);
        }

        writeln!(out, "===[ {} ]===>\nvariant unifier:", rule_statement(self.module, rule_id))?;
        let steps = tree.steps_to(id);
        let (for_state, for_rule) = step.unifier.split_at(tree.node(parent).bound);
        for (variable, &value) in rule.variables.iter().zip(for_rule) {
            write!(out, "{} --> ", Printer::variable_name(&self.module.syntax, variable))?;
            self.term(out, tree, steps, value)?;
        }
        let state = tree.term(parent);
        let mut variables = tree.store.variables(&[state]);
        variables.sort_unstable_by_key(|&variable| tree.store.var_id(variable));
        for variable in variables {
            write!(out, "{} --> ", self.printer(steps - 1).print(&tree.store, variable)?)?;
            self.term(out, tree, steps, for_state[tree.store.var_id(variable)])?;
        }
        Ok(())
    }

    /// As a disjunction, with one state to a line.
    pub fn states(&mut self, out: Out, tree: &Tree, states: &[NodeId], budget: &Budget) -> Shown {
        for (place, &id) in states.iter().enumerate() {
            budget.spend(16)?;
            out.write_all(self.printer(tree.steps_to(id)).bytes(&tree.store, tree.term(id))?)?;
            writeln!(out, "{}", if place + 1 < states.len() { " \\/" } else { "" })?;
        }
        Ok(())
    }
}
