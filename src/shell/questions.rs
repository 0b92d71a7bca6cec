//! The commands about terms: reads their terms, echoes them, and answers or starts a stream of answers.

use std::io::Write;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use super::failure::{Outcome, explained};
use super::session::{Audience, Shell};
use crate::analysis::{Closedness, Embedding};
use crate::budget::Budget;
use crate::module::Module;
use crate::narrow::{Narrower, Purpose, Query, Tree};
use crate::rewrite::Rewriter;
use crate::syntax::ast::{Question, Verb};
use crate::syntax::{Clause, Diagnostic, Naming, Printer, Scope, Shape, Span, Unknowns};
use crate::term::{Store, TermId, VarId, Variable};
use crate::view::answers;

/// An echo is for orientation, so a huge term is cut off.
const LONGEST_ECHO: usize = 10_000;
/// A larger store's memory is given back after its command.
const LARGEST_SPARE: usize = 1 << 14;

const TERM: Clause = Clause::one(&[Shape::Term(None)]);
const UNIFICANDS: Clause = Clause { separator: Some("/\\"), ..Clause::one(&[Shape::Pair("=?")]) };
const MATCHANDS: Clause = Clause::one(&[Shape::Pair("<=?")]);
const JOINT_MATCHANDS: Clause = Clause { separator: Some("/\\"), ..MATCHANDS };
const CONSTRAINTS: Clause =
    Clause { opening: &["such", "that"], separator: Some(","), closing: Some("irreducible"), optional: true, ..TERM };
const EMBEDDED: Clause = Clause::one(&[Shape::Loose("embeds")]);
const ROOTED: Clause = Clause::one(&[Shape::Loose("wrt")]);

/// A command's terms, in a store of their own.
pub struct Problem {
    pub module: Rc<Module>,
    /// Boxed, because moving it shows in the time of a small request.
    pub store: Box<Store>,
    pub variables: Vec<Variable>,
    /// A lone term is both sides.
    pub pairs: Vec<(TermId, TermId)>,
    pub irreducible: Vec<TermId>,
}

/// The working memory of the last `reduce`, for the next command: allocation is much of a small one's cost.
/// No term in it is used again, so answers do not depend on earlier commands.
#[derive(Default)]
pub struct Spare {
    store: Option<Box<Store>>,
    rewriter: Option<Box<Rewriter>>,
}

/// The command's words, the word between two terms, and its clauses.
fn form(verb: Verb) -> (&'static str, &'static str, &'static [Clause<'static>]) {
    match verb {
        Verb::Parse => ("parse", "", &[TERM]),
        Verb::Reduce => ("reduce", "", &[TERM]),
        Verb::Match => ("match", "<=?", &[MATCHANDS]),
        Verb::Unify { irredundant } => (if irredundant { "irredundant unify" } else { "unify" }, "=?", &[UNIFICANDS]),
        Verb::Variants { irredundant } => {
            (if irredundant { "get irredundant variants" } else { "get variants" }, "", &[TERM, CONSTRAINTS])
        }
        Verb::ConstructorVariants => ("get constructor variants", "", &[TERM, CONSTRAINTS]),
        Verb::VariantUnify { filtered } => {
            (if filtered { "filtered variant unify" } else { "variant unify" }, "=?", &[UNIFICANDS, CONSTRAINTS])
        }
        Verb::VariantMatch => ("variant match", "<=?", &[JOINT_MATCHANDS, CONSTRAINTS]),
        Verb::Explore => ("explore", "", &[TERM, CONSTRAINTS]),
        Verb::Embeds => ("check embedding", "embeds", &[EMBEDDED]),
        Verb::Closed => ("check closed", "wrt", &[ROOTED]),
    }
}

impl Problem {
    /// Makes one pair of several, with a tuple on each side. The variables of the first side come first.
    pub fn join_pairs(&mut self) {
        let (patterns, subjects): (Vec<TermId>, Vec<TermId>) = self.pairs.drain(..).unzip();
        let (store, tuple) = (&mut self.store, self.module.theory.signature().problem_op());
        let mut sides = [store.make(tuple, &patterns), store.make(tuple, &subjects)];
        let (own, named) = (store.variables(&patterns), VarId::enumerate(std::mem::take(&mut self.variables)));
        let mut named: Vec<_> =
            named.map(|(index, variable)| (store.variable(index, variable.sort), variable)).collect();
        named.sort_by_key(|(variable, _)| !own.contains(variable));
        let order: Vec<TermId>;
        (order, self.variables) = named.into_iter().unzip();
        let renaming = store.renaming(&order, VarId::starting_at(0));
        store.apply_all(&mut sides, &renaming);
        store.apply_all(&mut self.irreducible, &renaming);
        store.keep();
        self.pairs.push(sides.into());
    }

    /// The tree of the first term, or of all the pairs as a problem to solve.
    pub fn into_tree(mut self, purpose: Purpose, budget: &Budget) -> Outcome<Tree> {
        let sides: Vec<TermId> = self.pairs.iter().flat_map(|&(left, right)| [left, right]).collect();
        let term = if purpose == Purpose::Unifiers {
            self.store.make(self.module.theory.signature().problem_op(), &sides)
        } else {
            sides[0]
        };
        let mut tree = Tree::new(
            self.module.theory.clone(),
            *self.store,
            Query { term, variables: self.variables, irreducible: self.irreducible, purpose },
        );
        let planted = tree.plant(budget);
        planted.map_err(|halt| {
            explained(
                halt,
                &self.module,
                Some((&tree.narrower.rewriter, &tree.store, Naming::user(&tree.query.variables))),
            )
        })?;
        Ok(tree)
    }
}

impl Shell {
    pub(super) fn read_problem(&mut self, question: &Question, place: Span, budget: &Budget) -> Outcome<Problem> {
        let module = self.module(question.module.as_ref())?;
        let (original, mut scope) = (&module.theory.store, Scope::default());
        self.spare.store.iter_mut().for_each(|spare| spare.copy_from(original));
        let mut store = self.spare.store.take().unwrap_or_else(|| original.clone().into());
        let phrases = module.syntax.read(
            (&question.terms, place),
            form(question.verb).2,
            Unknowns::Variables,
            &mut store,
            &mut scope,
            budget,
        );
        let phrases = phrases.map_err(|error| match question.terms.iter().find(|token| token.is("such")) {
            Some(word) if question.verb == Verb::Match => {
                Diagnostic::at(word.span, "a condition on `match` is not supported")
            }
            _ => error,
        })?;
        for &(index, span) in &scope.inferred {
            let Variable { name, sort, .. } = &scope.variables[index];
            self.warn(&Diagnostic::at(
                span,
                format!(
                    "`{name}` is not declared; it is taken as the variable `{name}:{}`",
                    store.signature().sorts.name(*sort)
                ),
            ));
        }
        store.keep();
        let sides = |clause| {
            phrases
                .iter()
                .filter(move |phrase| phrase.clause == clause)
                .map(|phrase| (phrase.sides[0], phrase.sides[1]))
        };
        Ok(Problem {
            module,
            store,
            variables: scope.variables,
            pairs: sides(0).collect(),
            irreducible: sides(1).map(|(term, _)| term).collect(),
        })
    }

    fn echo(&mut self, question: &Question, problem: &Problem) -> Outcome {
        let ((words, between, _), mut printer) =
            (form(question.verb), Printer::new(&problem.module.syntax, Naming::typed(&problem.variables)));
        let mut text = |term| printer.elided(&problem.store, term, LONGEST_ECHO);
        let pairs: Vec<String> = problem
            .pairs
            .iter()
            .map(
                |&(left, right)| {
                    if between.is_empty() { text(left) } else { format!("{} {between} {}", text(left), text(right)) }
                },
            )
            .collect();
        let constraints: Vec<String> = problem.irreducible.iter().map(|&term| text(term)).collect();
        let constraints = if constraints.is_empty() {
            String::new()
        } else {
            format!(" such that {} irreducible", constraints.join(", "))
        };
        let bound = question.bound.map_or(String::new(), |bound| format!(" [{bound}]"));
        if self.audience == Audience::Script {
            writeln!(self.console, "{}", "=".repeat(42))?;
        }
        Ok(writeln!(
            self.console,
            "{words}{bound} in {} : {}{constraints} .",
            problem.module.name(),
            pairs.join(" /\\ ")
        )?)
    }

    /// The line `rewrites: N`.
    pub(super) fn rewrites_line(&self, rewrites: u64, start: Instant) -> String {
        let time = if self.state.settings.show.timing {
            format!(" in {}ms real", start.elapsed().as_millis())
        } else {
            String::new()
        };
        format!("rewrites: {rewrites}{time}\n")
    }

    pub(super) fn ask(&mut self, question: &Question, place: Span) -> Outcome {
        let budget = self.budget(matches!(question.verb, Verb::Embeds | Verb::Closed));
        let mut problem = self.read_problem(question, place, &budget)?;
        let (module, (left, right)) = (problem.module.clone(), problem.pairs[0]);
        if self.state.settings.show.command
            && !matches!(question.verb, Verb::Parse | Verb::Explore | Verb::Embeds | Verb::Closed)
        {
            self.echo(question, &problem)?;
        }
        let verdict = |holds: bool| if holds { "yes" } else { "no" };
        let store = &mut problem.store;
        match question.verb {
            Verb::Parse => answers::sorted(
                &mut self.console,
                &mut Printer::new(&module.syntax, Naming::user(&problem.variables)),
                store,
                left,
            )?,
            Verb::Reduce => self.reduce(problem, &budget)?,
            Verb::Embeds => writeln!(
                self.console,
                "Embeds: {}",
                verdict(Embedding::default().embeds(store, left, right, &budget)?)
            )?,
            Verb::Closed => {
                let closed = Closedness::new(right).is_closed(
                    store,
                    &mut Narrower::new(module.theory.clone(), Purpose::Variants),
                    left,
                    &budget,
                )?;
                writeln!(self.console, "Closed: {}", verdict(closed))?;
            }
            Verb::Explore => self.explore(problem, &budget)?,
            verb => {
                self.start_stream(verb, problem, question.bound, &budget)?;
            }
        }
        module.name().clone_into(self.state.module.get_or_insert_default());
        Ok(())
    }

    fn reduce(&mut self, Problem { module, mut store, variables, pairs, .. }: Problem, budget: &Budget) -> Outcome {
        let spare = self.spare.rewriter.take().filter(|spare| Arc::ptr_eq(spare.theory(), &module.theory));
        let mut rewriter = spare.unwrap_or_else(|| Rewriter::new(module.theory.clone()).into());
        let (start, naming) = (Instant::now(), Naming::user(&variables));
        rewriter.rewrites = 0;
        let progress = self.console.progress("reducing", None);
        let normal = rewriter.normalize(&mut store, pairs[0].0, budget);
        drop(progress);
        let normal = normal.map_err(|halt| explained(halt, &module, Some((&rewriter, &store, naming))))?;
        let mut printer = Printer::new(&module.syntax, naming);
        let (text, sort) = (printer.print(&store, normal)?, store.signature().sorts.name(store.sort(normal)));
        let stats =
            if self.state.settings.show.stats { self.rewrites_line(rewriter.rewrites, start) } else { String::new() };
        for piece in [&stats, "result ", sort, ": ", text, "\n"] {
            self.console.write_all(piece.as_bytes())?;
        }
        if store.capacity() <= LARGEST_SPARE {
            self.spare = Spare { store: Some(store), rewriter: Some(rewriter) };
        }
        Ok(())
    }
}
