//! The commands that give answers one after another, and `continue`.

use std::io::Write;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::time::Instant;

use super::failure::{Failure, Outcome, explained};
use super::questions::Problem;
use super::session::{Audience, Shell};
use crate::budget::{Budget, Halt, Limited};
use crate::matching::{Matcher, Want};
use crate::module::Module;
use crate::narrow::{
    ConstructorVariants, Folder, Goal, Purpose, Stop, Tree, TreeId, filter_unifiers, variant_matchers,
};
use crate::syntax::ast::Verb;
use crate::syntax::{Diagnostic, Naming, Printer};
use crate::term::{Store, TermId, Variable};
use crate::unify::{self, Coverage, unify};
use crate::util::{Set, stop_if};
use crate::view::answers::{self, Variants};
use crate::view::{Exploration, Fault};

pub const INCOMPLETE: &str = "unification modulo associativity was incomplete here: some answers may have been missed";

/// A command that has given some of its answers.
pub struct Stream {
    verb: Verb,
    module: Rc<Module>,
    variables: Vec<Variable>,
    given: usize,
    source: Source,
    /// The tree of a tuple of patterns. A tuple is no term of the module, so the session does not get it.
    private: Option<Exploration>,
}

enum Source {
    /// Solved again from the start each time; the answers come in the same order.
    Axioms(Box<Problem>),
    /// From the tree with this number.
    Tree(TreeId, Box<Harvest>),
}

/// Picks a command's answers from a growing tree.
struct Harvest {
    /// Whether no answer is given before the tree is whole.
    waits: bool,
    /// The next candidate: a node's number, or a row of the solutions or of `rows`.
    cursor: usize,
    exhausted: bool,
    subject: TermId,
    constructors: ConstructorVariants,
    matchers: Vec<Vec<TermId>>,
}

impl Stream {
    fn names(&self, count: usize) -> Vec<String> {
        self.variables[..count].iter().map(|variable| Printer::variable_name(&self.module.syntax, variable)).collect()
    }

    /// The user's names for a matcher's values, and a family for other variables that none of those is from.
    fn naming(&self) -> Naming<'_> {
        let user = if matches!(self.verb, Verb::Match | Verb::VariantMatch) { &self.variables[..] } else { &[] };
        let family = ['#', '%', '@']
            .into_iter()
            .find(|&family| !self.variables.iter().any(|variable| variable.name.starts_with(family)));
        Naming { family: family.unwrap_or('#'), ..Naming::user(user) }
    }
}

impl Harvest {
    /// Grows the tree until there may be new answers. `most` bounds the variants, if those are the answers.
    fn advance(&mut self, verb: Verb, tree: &mut Tree, most: Option<usize>, budget: &Budget) -> Limited<()> {
        let stop = if self.waits {
            tree.grow(Goal::default(), budget)?
        } else {
            tree.grow_level(most.filter(|_| matches!(verb, Verb::Variants { .. })), budget)?
        };
        match verb {
            Verb::ConstructorVariants => self.constructors.catch_up(tree, budget)?,
            Verb::VariantUnify { filtered: true } => filter_unifiers(tree, budget)?,
            Verb::VariantMatch => {
                self.matchers = variant_matchers(tree, self.subject, tree.query.variables.len(), budget)?
            }
            _ => {}
        }
        self.exhausted = stop == Stop::Complete;
        Ok(())
    }

    /// The next answer that is ready, and its depth.
    fn next<'a>(&'a mut self, verb: Verb, tree: &'a Tree) -> Option<(&'a [TermId], usize)> {
        if self.waits && !self.exhausted {
            return None;
        }
        let mut pick = |count: usize, wanted: &dyn Fn(usize) -> bool| {
            let found = (self.cursor..count).find(|&index| wanted(index));
            self.cursor = found.map_or(count, |index| index + 1);
            found
        };
        match verb {
            Verb::VariantMatch => pick(self.matchers.len(), &|_| true).map(|index| (&self.matchers[index][..], 0)),
            Verb::VariantUnify { .. } => pick(tree.solutions.len(), &|index| tree.solutions.is_alive(index))
                .map(|index| (tree.solutions.row(index), 0)),
            Verb::ConstructorVariants => {
                let ConstructorVariants { rows, sources, .. } = &self.constructors;
                pick(rows.len(), &|index| rows.is_alive(index))
                    .map(|index| (rows.row(index), tree.node(sources[index]).depth))
            }
            _ => {
                let (nodes, waits) = (tree.published(), self.waits);
                pick(nodes.len(), &|number| !waits || tree.is_live(nodes[number]))
                    .map(|number| (tree.row(nodes[number]), tree.node(nodes[number]).depth))
            }
        }
    }
}

impl Shell {
    pub(super) fn start_stream(
        &mut self,
        verb: Verb,
        mut problem: Problem,
        bound: Option<usize>,
        budget: &Budget,
    ) -> Outcome {
        let (joint, mut private) = (verb == Verb::VariantMatch && problem.pairs.len() > 1, None);
        if joint {
            problem.join_pairs();
        }
        let (module, variables, subject) = (problem.module.clone(), problem.variables.clone(), problem.pairs[0].1);
        let source = if matches!(verb, Verb::Match | Verb::Unify { .. }) {
            Source::Axioms(problem.into())
        } else {
            let mut tree = problem.into_tree(
                if matches!(verb, Verb::VariantUnify { .. }) { Purpose::Unifiers } else { Purpose::Variants },
                budget,
            )?;
            if tree.is_contradictory(budget)? {
                self.warn(&Diagnostic::new(
                    "an irreducibility constraint is reducible as it stands, so nothing can satisfy it",
                ));
                self.stream = None;
                return Ok(writeln!(self.console, "\n{}", answers::ending(nouns(verb).1, 0, true))?);
            }
            let waits = match verb {
                Verb::Variants { irredundant: minimal } | Verb::VariantUnify { filtered: minimal } => minimal,
                _ => verb == Verb::VariantMatch || bound.is_none(),
            };
            let harvest = Harvest {
                waits,
                cursor: 0,
                exhausted: false,
                subject,
                constructors: ConstructorVariants::default(),
                matchers: Vec::new(),
            };
            if joint {
                private = Some(Exploration::new(TreeId::new(0), module.clone(), tree));
                Source::Tree(TreeId::new(0), harvest.into())
            } else {
                Source::Tree(self.keep_tree(module.clone(), tree), harvest.into())
            }
        };
        self.stream = Some(Stream { verb, module, variables, given: 0, source, private });
        self.give(bound, budget)
    }

    pub(super) fn resume(&mut self, count: Option<usize>) -> Outcome {
        let dropped = |stream: &Stream| match stream.source {
            Source::Tree(number, _) => stream.private.is_none() && !self.state.trees.contains_key(&number),
            Source::Axioms(_) => false,
        };
        if self.stream.as_ref().is_none_or(dropped) {
            return Err(Diagnostic::new("there is nothing to continue")
                .note("`continue` follows a command that stopped at its bound `[n]` or at a limit")
                .into());
        }
        self.give(count, &self.budget(false))
    }

    fn give(&mut self, count: Option<usize>, budget: &Budget) -> Outcome {
        let Some(mut stream) = self.stream.take() else { return Ok(()) };
        let goal = count.map(|count| stream.given.saturating_add(count));
        let (outcome, tree) = match stream.source {
            Source::Axioms(_) => (self.give_by_axioms(&mut stream, goal, budget), None),
            Source::Tree(..) if stream.private.is_some() => {
                let mut private = stream.private.take();
                let outcome =
                    private.as_mut().map_or(Ok(true), |own| self.give_from_tree(&mut stream, own, goal, budget));
                stream.private = private;
                (outcome, None)
            }
            Source::Tree(number, _) => {
                let Some(mut exploration) = self.state.trees.remove(&number) else { return Ok(()) };
                (self.give_from_tree(&mut stream, &mut exploration, goal, budget), Some(exploration))
            }
        };
        let over = matches!(outcome, Ok(true));
        // A client gets no trees, except one that it can still continue.
        if self.audience == Audience::Client {
            self.state.trees.clear();
        }
        self.state.trees.extend(
            tree.filter(|_| self.audience != Audience::Client || !over)
                .map(|exploration| (exploration.number, exploration)),
        );
        self.stream = (!over).then_some(stream);
        outcome.map(drop)
    }

    /// Says whether the search is over.
    fn give_from_tree(
        &mut self,
        stream: &mut Stream,
        exploration: &mut Exploration,
        goal: Option<usize>,
        budget: &Budget,
    ) -> Outcome<bool> {
        let (module, names, start) = (stream.module.clone(), exploration.variable_names(), Instant::now());
        let (verb, (noun, plural), tree) = (stream.verb, nouns(stream.verb), &mut exploration.tree);
        let (family, user) = (stream.naming().family, stream.naming().user.to_vec());
        let (mut variants, mut printer) = (
            Variants::new(&module.syntax, names.clone()),
            Printer::new(&module.syntax, Naming { family, ..Naming::user(&user) }),
        );
        let Source::Tree(_, harvest) = &mut stream.source else { return Ok(true) };
        // Like Maude, a command that waits for the whole search gives its count of rewrites once, before its answers.
        let once = harvest.waits && verb != Verb::ConstructorVariants;
        let mut rewrites = self.rewrites_line(tree.narrower.rewriter.rewrites, start);
        let outcome = loop {
            if Some(stream.given) == goal {
                break Ok(false);
            }
            if let Some((row, depth)) = harvest.next(verb, tree) {
                stream.given += 1;
                answers::heading(&mut self.console, noun, stream.given, (!once).then_some(&rewrites))?;
                match noun {
                    "Variant" => variants.write(&mut self.console, &tree.store, row, depth)?,
                    _ => answers::substitution(&mut self.console, &mut printer, &tree.store, &names, row)?,
                }
                budget.spend(row.iter().map(|&term| tree.store.size(term) as usize / 8 + 1).sum())?;
                continue;
            }
            if harvest.exhausted {
                let ending = answers::ending(plural, stream.given, !tree.may_miss_variants());
                write!(self.console, "\n{ending}\n{}", if once { "" } else { &rewrites })?;
                break Ok(true);
            }
            self.console.flush()?;
            let progress = self.console.progress("narrowing", Some(tree.size.clone()));
            let advanced = harvest.advance(verb, tree, goal, budget);
            drop(progress);
            if let Err(halt) = advanced {
                let error = explained(halt, &module, Some((&tree.narrower.rewriter, &tree.store, Naming::level(0))));
                let note = match exploration.number.index() {
                    0 => "the answers are incomplete".into(),
                    number => format!("the answers are incomplete; the tree so far is T{number}"),
                };
                break Err(error.note(note).into());
            }
            rewrites = self.rewrites_line(tree.narrower.rewriter.rewrites, start);
            if once && self.state.settings.show.stats {
                write!(self.console, "{rewrites}")?;
            }
        };
        if tree.may_miss_variants() {
            self.warn(&Diagnostic::new(INCOMPLETE));
        }
        outcome
    }

    fn give_by_axioms(&mut self, stream: &mut Stream, goal: Option<usize>, budget: &Budget) -> Outcome<bool> {
        let Source::Axioms(problem) = &mut stream.source else { return Ok(true) };
        let (mut store, pairs) = (
            std::mem::replace(&mut *problem.store, Store::new(stream.module.theory.signature().clone())),
            problem.pairs.clone(),
        );
        let count =
            if stream.verb == Verb::Match { store.variables(&[pairs[0].0]).len() } else { stream.variables.len() };
        let (names, mut printer) = (stream.names(count), Printer::new(&stream.module.syntax, stream.naming()));
        let (skipped, mut seen, mut fault) = (stream.given, 0, None);
        let mut print = |store: &mut Store, values: &[TermId]| {
            seen += 1;
            if seen > skipped && Some(skipped) != goal {
                printer.forget();
                let written = answers::heading(&mut self.console, nouns(stream.verb).0, seen, None);
                fault = written
                    .and_then(|()| answers::substitution(&mut self.console, &mut printer, store, &names, values))
                    .err();
            }
            Ok(stop_if(fault.is_some() || goal.is_some_and(|goal| seen >= goal)))
        };
        let variables: Vec<TermId> = store.declare(&stream.variables);
        // Associativity and identities together give mostly redundant unifiers, which a search without a bound can drop.
        let sides: Vec<TermId> = pairs.iter().flat_map(|&(left, right)| [left, right]).collect();
        let has_words =
            store.subterms(&sides).into_iter().any(|term| store.axioms(term).assoc && !store.axioms(term).comm);
        let thins =
            stream.verb != Verb::Match && goal.is_none() && skipped == 0 && has_words && !store.units().is_empty();
        let coverage = solve(
            if thins { Verb::Unify { irredundant: true } } else { stream.verb },
            &mut store,
            &pairs,
            &variables[..count],
            budget,
            &mut print,
        );
        stream.given = seen.max(skipped).min(goal.unwrap_or(usize::MAX));
        if let Source::Axioms(problem) = &mut stream.source {
            *problem.store = store;
        }
        fault.map_or(Ok(()), |fault: Fault| Err(Failure::from(fault)))?;
        if coverage.map_err(|halt: Halt| explained(halt, &stream.module, None))? == Coverage::Incomplete {
            self.warn(&Diagnostic::new(INCOMPLETE));
        }
        let over = goal.is_none_or(|goal| seen < goal);
        if over && seen == 0 {
            writeln!(self.console, "No {}.", if stream.verb == Verb::Match { "match" } else { "unifier" })?;
        }
        Ok(over)
    }
}

fn nouns(verb: Verb) -> (&'static str, &'static str) {
    match verb {
        Verb::Match | Verb::VariantMatch => ("Matcher", "matchers"),
        Verb::Unify { .. } | Verb::VariantUnify { .. } => ("Unifier", "unifiers"),
        _ => ("Variant", "variants"),
    }
}

/// Hands out the distinct matchers or unifiers modulo the axioms.
fn solve(
    verb: Verb,
    store: &mut Store,
    pairs: &[(TermId, TermId)],
    variables: &[TermId],
    budget: &Budget,
    receiver: &mut unify::Receiver,
) -> Limited<Coverage> {
    let (problem, mut seen) = (unify::Problem { equations: pairs, variables, guards: None }, Set::default());
    let mut distinct = |store: &mut Store, values: &[TermId]| {
        store.keep();
        if seen.insert(values.to_vec()) { receiver(store, values) } else { Ok(ControlFlow::Continue(())) }
    };
    match verb {
        Verb::Match => {
            let _ = Matcher::default().solve(store, pairs[0], Want::All, budget, &mut |store, solution| {
                distinct(store, &solution.bindings[..variables.len()])
            })?;
            Ok(Coverage::Complete)
        }
        Verb::Unify { irredundant: true } => {
            let mut folder = Folder::default();
            let coverage = unify(store, problem, budget, &mut |store, values| {
                folder.offer(store, values, budget).map(|_| ControlFlow::Continue(()))
            })?;
            for id in folder.survivors() {
                if distinct(store, folder.row(id))?.is_break() {
                    break;
                }
            }
            Ok(coverage)
        }
        _ => unify(store, problem, budget, &mut distinct),
    }
}
