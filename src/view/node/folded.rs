//! The steps from a node that gave no child: summed up by reason and equation, or one by one.

use std::collections::{BTreeMap, BTreeSet};

use unicode_width::UnicodeWidthStr;

use super::fields::{field, position};
use crate::narrow::{FoldedStep, FoldedSteps, Law, NodeId, Reason};
use crate::term::TermId;
use crate::view::exploration::{Change, Listed, Speller, node_list};
use crate::view::rules::{law_name, law_text, law_title};
use crate::view::style::{Role, VariableSorts, clipped};
use crate::view::terms::INLINE;
use crate::view::{Exploration, Out, Shown, Style, counted};

/// The lines for equations in a summary, so that all of it fits a screen of 24.
const MOST_ROWS: usize = 15;
const MOST_RUNS: usize = 6;
const LONGEST_LABEL: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Summary,
    EachStep,
}

/// A [`Reason`] without its particulars.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    Instance,
    Reducible,
    LessGeneral,
}

impl Cause {
    fn of(reason: Reason) -> Self {
        match reason {
            Reason::Instance { .. } => Self::Instance,
            Reason::Reducible(_) => Self::Reducible,
            Reason::LessGeneral(_) => Self::LessGeneral,
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Instance => "instance of a node",
            Self::Reducible => "reducible substitution",
            Self::LessGeneral => "less general unifier",
        }
    }
}

type ByLaw<'a> = BTreeMap<Law, Vec<&'a FoldedStep>>;

/// The view of one node's folded steps.
pub struct Folded<'a> {
    pub exploration: &'a mut Exploration,
    pub id: NodeId,
    pub sorts: VariableSorts,
    pub style: Style,
}

impl Folded<'_> {
    /// For a node from which there is no step at all.
    pub fn leaf(&self, out: Out) -> Shown {
        let name = self.exploration.name(self.id);
        let law = if self.exploration.tree.search.is_some() { "narrowing rule" } else { "variant equation" };
        let cause = format!("no subterm unifies with a {law}'s left side");
        self.style.paragraph(out, "", &format!("{name} is a leaf: {cause}, so there is no step."))
    }

    pub fn show(&mut self, out: Out, found: &FoldedSteps, extent: Extent) -> Shown {
        let name = self.exploration.name(self.id);
        let fruitful = counted(self.exploration.tree.children(self.id).len(), "step");
        let painted = self.style.paint(Role::Name, &name);
        writeln!(out, "From {painted}, {fruitful} gave a child and {} gave none.", found.steps.len())?;

        let module = self.exploration.module.clone();
        let mut speller = Speller::new(&module.syntax, &self.exploration.tree, self.sorts);
        match extent {
            Extent::Summary => self.summary(out, &mut speller, &found.steps)?,
            Extent::EachStep => {
                for step in &found.steps {
                    self.block(out, &mut speller, step)?;
                }
            }
        }
        if found.cut_short {
            writeln!(out, "Further unifiers, each reducible or less general, are not counted.")?;
        }
        if found.to_come > 0 {
            let noun = self.exploration.nouns().trim_end_matches('s');
            writeln!(out, "{} would give a new {noun}: `expand {name} .`", counted(found.to_come, "further step"))?;
        }
        if extent == Extent::Summary && !found.steps.is_empty() {
            writeln!(out, "`show folded {name} all .` lists each step.")?;
        }
        Ok(())
    }

    fn summary(&mut self, out: Out, speller: &mut Speller, steps: &[FoldedStep]) -> Shown {
        let mut groups: BTreeMap<Cause, ByLaw> = BTreeMap::new();
        for step in steps {
            groups.entry(Cause::of(step.reason)).or_default().entry(step.law).or_default().push(step);
        }
        let label_width = steps.iter().map(|step| self.label(step.law).width()).max().unwrap_or(0);
        let most_rows = rows_for_each(&groups);
        for (cause, by_law) in &groups {
            let total = counted(by_law.values().map(Vec::len).sum(), "step");
            writeln!(out, "{}: {total}", self.style.paint(Role::Warning, cause.title()))?;
            let shown = if by_law.len() <= most_rows { most_rows } else { most_rows - 1 };
            for (&law, steps) in by_law.iter().take(shown) {
                let label = self.style.padded(Role::Label, &self.label(law), label_width);
                let particulars = self.particulars(speller, *cause, steps);
                let room = self.style.width.saturating_sub(label_width + "12345    ".len());
                writeln!(out, "{:5}  {label}  {}", steps.len(), clipped(&particulars, room))?;
            }
            if by_law.len() > shown {
                let others: usize = by_law.values().skip(shown).map(Vec::len).sum();
                let laws = if self.exploration.tree.search.is_some() { "rules" } else { "equations" };
                writeln!(out, "{others:5}  with {} other {laws}", by_law.len() - shown)?;
            }
        }
        Ok(())
    }

    fn label(&self, law: Law) -> String {
        format!("[{}]", clipped(&law_name(&self.exploration.module, law), LONGEST_LABEL))
    }

    /// Of steps with one cause and one equation.
    fn particulars(&mut self, speller: &mut Speller, cause: Cause, steps: &[&FoldedStep]) -> String {
        let mut nodes = BTreeSet::new();
        let mut words = BTreeSet::new();
        let mut examples = Vec::new();
        for &step in steps {
            match step.reason {
                Reason::Instance { of, .. } => {
                    nodes.insert(self.exploration.tree.number(of));
                }
                Reason::Reducible(term) => {
                    let (culprit, example) = self.culprit(speller, step, term);
                    words.insert(culprit);
                    examples.extend(example);
                }
                Reason::LessGeneral(other) => {
                    words.insert(other.map_or("a solution".into(), |id| self.label(Law::Equation(id))));
                }
            }
        }
        let words = Vec::from_iter(words).join(" or ");
        match (cause, examples.into_iter().min_by_key(String::len)) {
            (Cause::Instance, _) => format!("of {}", node_list(&nodes, MOST_RUNS)),
            (Cause::Reducible, Some(example)) if steps.len() == 1 => example,
            (Cause::Reducible, Some(example)) => format!("{words}, as in {example}"),
            (Cause::Reducible, None) => words,
            (Cause::LessGeneral, _) => format!("covered by {words}"),
        }
    }

    /// The variable of the input whose value the step makes into the reducible `term`, and that binding.
    fn culprit(&mut self, speller: &mut Speller, step: &FoldedStep, term: TermId) -> (String, Option<String>) {
        let tree = &mut self.exploration.tree;
        let mut values = tree.row(self.id)[1..].to_vec();
        tree.store.apply_all(&mut values, &step.unifier);
        let Some(place) = values.iter().position(|&value| value == term) else {
            return ("an irreducibility constraint".into(), None);
        };
        let names = speller.change(tree, self.id, &step.unifier, &[term]).after;
        let value = speller.elided_with(&names, &tree.store, term, INLINE);
        let name = &tree.query.variables[place].name;
        (name.clone(), Some(format!("{name} --> {value}")))
    }

    fn block(&mut self, out: Out, speller: &mut Speller, step: &FoldedStep) -> Shown {
        let style = self.style;
        let result = match step.reason {
            Reason::Instance { term, .. } => vec![term],
            Reason::Reducible(_) | Reason::LessGeneral(_) => Vec::new(),
        };
        let change = speller.change(&mut self.exploration.tree, self.id, &step.unifier, &result);
        let verdict = match step.reason {
            Reason::Instance { of, .. } => format!("instance of {}", self.exploration.name(of)),
            reason => Cause::of(reason).title().into(),
        };
        writeln!(out, "\n{}: {}", style.paint(Role::Warning, &verdict), self.detail(speller, step, &change))?;
        let module = &self.exploration.module;
        let text = law_text(module, step.law, VariableSorts::Hidden, INLINE);
        field(out, style, law_title(step.law), [format!("[{}] {text}", law_name(module, step.law))])?;
        let redex = speller.elided(&mut self.exploration.tree, self.id, step.redex, INLINE);
        field(
            out,
            style,
            "redex",
            [format!("{redex}   at {}", position(&self.exploration.position(self.id, step.redex)))],
        )?;
        let unifier = self.exploration.restrict(self.id, &step.unifier);
        let store = &self.exploration.tree.store;
        field(out, style, "unifier", speller.bindings(store, &change, &unifier, Listed::Telling, INLINE))
    }

    fn detail(&mut self, speller: &mut Speller, step: &FoldedStep, change: &Change) -> String {
        match step.reason {
            Reason::Instance { term, .. } => {
                let store = &self.exploration.tree.store;
                format!("the step gives {}", speller.elided_with(&change.after, store, term, INLINE))
            }
            Reason::Reducible(term) => {
                let (culprit, binding) = self.culprit(speller, step, term);
                format!("{} can be rewritten", binding.unwrap_or(culprit))
            }
            Reason::LessGeneral(Some(other)) => format!("one with {} covers it", self.label(Law::Equation(other))),
            Reason::LessGeneral(None) => "a solution of the problem covers it".into(),
        }
    }
}

/// The most lines that one cause may have, if all together are to stay within [`MOST_ROWS`].
fn rows_for_each(groups: &BTreeMap<Cause, ByLaw>) -> usize {
    let total = |most: usize| groups.values().map(|group| group.len().min(most)).sum::<usize>();
    (1..=MOST_ROWS).rev().find(|&most| total(most) <= MOST_ROWS).unwrap_or(1)
}
