//! Normal forms, unifiers and variants as data. Terms go in and come out in Maude's syntax.

use super::session::{Error, Session};
use crate::answer::{self, Answer, Ending, GetVariants, Legend, Method, Minimality, Problem, Question, Search, Source};
use crate::answer::{Unify, VariantUnify};
use crate::budget::Budget;
use crate::narrow::Tree;
use crate::shell::{Outcome, printable};
use crate::syntax::ast::Verb;
use crate::syntax::{Naming, Printer, read_request};
use crate::term::{Store, TermId};
use crate::unify::Coverage;

/// The answer of [`Session::reduce`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduced {
    /// The normal form.
    pub term: String,
    /// Its least sort.
    pub sort: String,
}

/// One unifier.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unifier {
    /// Each variable of the problem, and its value.
    pub substitution: Vec<(String, String)>,
}

/// The answer of [`Session::unify`] and [`Session::variant_unify`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unifiers {
    /// In the order of the command. Some may be instances of others.
    pub unifiers: Vec<Unifier>,
    /// Whether every unifier of the problem is known to be an instance of one of these.
    pub complete: bool,
}

/// One variant, in Maude's syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variant {
    /// The normal form of the input's instance.
    pub term: String,
    /// The term's least sort.
    pub sort: String,
    /// Each variable of the input, and its value.
    pub substitution: Vec<(String, String)>,
}

/// The answer of [`Session::variants`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variants {
    /// In the order of `get variants`.
    pub variants: Vec<Variant>,
    /// Whether every variant of the term is known to be an instance of one of these.
    pub complete: bool,
}

impl Session {
    /// The normal form of a term.
    ///
    /// ```
    /// let mut session = glints::Session::new();
    /// session.run("select NAT .")?;
    /// let reduced = session.reduce("2 ^ 10")?;
    /// assert_eq!((&*reduced.term, &*reduced.sort), ("1024", "NzNat"));
    /// assert!(session.reduce("2 ^").is_err());
    /// # Ok::<(), glints::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the term cannot be read, its rewriting loops, or a limit ends it.
    pub fn reduce(&mut self, term: &str) -> Result<Reduced, Error> {
        self.with_problem(Verb::Reduce, term, |mut problem, budget| {
            let normal_form = answer::reduce(&mut problem, budget)?.normal_form;
            let mut printer = Printer::new(&problem.module.syntax, Naming::user(&problem.variables));
            let term = printer.print(&problem.store, normal_form)?.into();
            Ok(Reduced { term, sort: sort_name(&problem.store, normal_form) })
        })
    }

    /// The unifiers of `A =? B /\ …` modulo the axioms: a complete set, or its first `bound`.
    ///
    /// ```
    /// let mut session = glints::Session::new();
    /// session.run("fmod BAG is sort S . ops a b : -> S . op _+_ : S S -> S [assoc comm] . vars X Y : S . endfm")?;
    /// let found = session.unify("X + a =? Y + b", None)?;
    /// assert!(found.complete);
    /// assert_eq!(found.unifiers.len(), 2);
    /// let ground = [("X".to_string(), "b".to_string()), ("Y".to_string(), "a".to_string())];
    /// assert!(found.unifiers.iter().any(|unifier| unifier.substitution == ground));
    ///
    /// assert!(!session.unify("X + a =? Y + b", Some(1))?.complete);
    /// # Ok::<(), glints::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the problem cannot be read, its axioms are not supported, or a limit ends the search.
    pub fn unify(&mut self, problem: &str, bound: Option<usize>) -> Result<Unifiers, Error> {
        self.with_problem(Verb::Unify, problem, |problem, budget| {
            unifiers(Unify { problem, minimality: Minimality::Any, bound }, bound, budget)
        })
    }

    /// The unifiers of `A =? B /\ …` modulo the axioms and the variant equations: a complete set, or its first `bound`.
    ///
    /// ```
    /// let mut session = glints::Session::new();
    /// session.run(
    ///     "fmod CIPHER is
    ///        sort Msg .  ops m k : -> Msg .  ops enc dec : Msg Msg -> Msg .  vars X K : Msg .
    ///        eq dec(enc(X, K), K) = X [variant] .
    ///      endfm",
    /// )?;
    /// let found = session.variant_unify("dec(X, k) =? m", None)?;
    /// assert!(found.complete);
    /// assert_eq!(found.unifiers[0].substitution, [("X".to_string(), "enc(m, k)".to_string())]);
    /// # Ok::<(), glints::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the problem cannot be read, or a limit ends the search.
    pub fn variant_unify(&mut self, problem: &str, bound: Option<usize>) -> Result<Unifiers, Error> {
        self.with_problem(Verb::VariantUnify, problem, |problem, budget| {
            unifiers(VariantUnify(problem, Minimality::Any), bound, budget)
        })
    }

    /// The variants of a term in the current module: all of them, or the first `bound`. Without a bound or a
    /// `set timeout`, a term with infinitely many runs into the memory limit.
    ///
    /// # Errors
    /// If the term cannot be read, or a limit ends the search.
    pub fn variants(&mut self, term: &str, bound: Option<usize>) -> Result<Variants, Error> {
        self.with_problem(Verb::Variants, term, |problem, budget| {
            let Search { legend, method } = GetVariants(problem, Minimality::Any).ask(budget)?;
            let Method::Narrowing(mut tree, mut harvest) = method else {
                return Ok(Variants { variants: Vec::new(), complete: true });
            };
            let (answers, _) = take(&mut harvest.source(&mut tree), bound, budget)?;
            // The tree can tell that it is complete even if the bound was just enough.
            let complete = answers.len() == tree.published().len() && tree.is_complete(budget)?;
            Ok(Variants { variants: variants(&answers, &legend, &tree)?, complete })
        })
    }

    /// Reads `text` as what follows the words of a command, and works on it.
    fn with_problem<T>(
        &mut self,
        verb: Verb,
        text: &str,
        work: impl FnOnce(Problem, &Budget) -> Outcome<T>,
    ) -> Result<T, Error> {
        let text = printable(text);
        self.attempt(&text, |shell, source| {
            let (request, place) = read_request(verb, &text, source)?;
            let budget = shell.budget();
            work(shell.read_problem(&request, place, &budget)?, &budget)
        })
    }
}

/// The first `bound` answers or all, and whether they are known to be a complete set.
fn take(source: &mut dyn Source, bound: Option<usize>, budget: &Budget) -> Outcome<(Vec<Answer>, Coverage)> {
    match source.collect(bound, budget) {
        (answers, Ending::Exhausted) => Ok((answers, source.coverage())),
        (answers, Ending::Bound) => Ok((answers, Coverage::Incomplete)),
        (_, Ending::Halted(halted)) => Err(halted.into()),
    }
}

fn unifiers(question: impl Question, bound: Option<usize>, budget: &Budget) -> Outcome<Unifiers> {
    let Search { legend, method } = question.ask(budget)?;
    let from = |source: &mut dyn Source| {
        let (answers, coverage) = take(source, bound, budget)?;
        let mut printer = Printer::new(&legend.module.syntax, legend.naming());
        let mut unifiers = Vec::new();
        for answer in &answers {
            unifiers.push(Unifier { substitution: substitution(answer, &legend, &mut printer, source.store())? });
        }
        Ok(Unifiers { unifiers, complete: coverage == Coverage::Complete })
    };
    match method {
        Method::Axioms(mut enumeration) => from(&mut *enumeration),
        Method::Narrowing(mut tree, mut harvest) | Method::TupleNarrowing(mut tree, mut harvest) => {
            from(&mut harvest.source(&mut tree))
        }
        Method::Unsatisfiable => Ok(Unifiers { unifiers: Vec::new(), complete: true }),
    }
}

fn variants(answers: &[Answer], legend: &Legend, tree: &Tree) -> Outcome<Vec<Variant>> {
    // Two families of variables alternate by level.
    let mut printers = [0, 1].map(|depth| Printer::new(&legend.module.syntax, Naming::level(depth)));
    let mut variants = Vec::new();
    for answer in answers {
        if let Answer::Variant { term, depth, .. } = *answer {
            let printer = &mut printers[depth % 2];
            variants.push(Variant {
                term: printer.print(&tree.store, term)?.into(),
                sort: sort_name(&tree.store, term),
                substitution: substitution(answer, legend, printer, &tree.store)?,
            });
        }
    }
    Ok(variants)
}

fn substitution(
    answer: &Answer,
    legend: &Legend,
    printer: &mut Printer,
    store: &Store,
) -> Outcome<Vec<(String, String)>> {
    let mut bindings = Vec::new();
    for (name, &value) in legend.names.iter().zip(answer.values()) {
        bindings.push((name.clone(), printer.print(store, value)?.into()));
    }
    Ok(bindings)
}

fn sort_name(store: &Store, term: TermId) -> String {
    store.signature().sorts.name(store.sort(term)).into()
}
