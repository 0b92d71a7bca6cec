//! Builds the signature and the syntax of a presentation, and reports the declarations that do not fit together.

use std::sync::Arc;

use super::code::TypeName;
use super::prelude::IMPLICIT;
use super::presentation::{Op, Owned, Presentation};
use super::{Messages, halted};
use crate::budget::Budget;
use crate::signature::{Builtin, Declaration, OpId, Operator, Signature, SortId, Sorts, irregularity};
use crate::syntax::{Diagnostic, Notation, Span, Syntax, holes, quoted};
use crate::util::Map;

/// The name of the operator `_:: Sort`.
pub fn sort_test(sort: &str) -> String {
    format!("_::`{}", backquoted(sort))
}

/// A name like `List{X}`, as operators' names are spelled.
pub fn backquoted(name: &str) -> String {
    name.replace('{', "`{").replace(',', "`,").replace('}', "`}")
}

pub fn tested_sort(name: &str) -> Option<String> {
    name.strip_prefix("_::`").map(|sort| sort.replace('`', ""))
}

pub struct Built {
    pub syntax: Syntax,
    /// For each operator, the indices of its declarations in the presentation.
    pub sources: Vec<Vec<usize>>,
}

struct Builder<'a> {
    presentation: &'a Presentation,
    sorts: Sorts,
    ids: Map<&'a str, SortId>,
    operators: Vec<Operator>,
    notations: Vec<Notation>,
    sources: Vec<Vec<usize>>,
    by_profile: Map<(String, Vec<SortId>), usize>,
}

/// `place` stands for the module in messages about what it imports. Operators from `first_own` on are its own.
pub fn build(
    presentation: &Presentation,
    aliases: &[(String, TypeName)],
    (place, first_own): (Span, usize),
    messages: &mut Messages,
    budget: &Budget,
) -> Option<Built> {
    let mut builder = match Builder::new(presentation, place) {
        Ok(builder) => builder,
        Err(error) => {
            messages.errors.push(error);
            return None;
        }
    };
    // A polymorphic operator gives way to one that is declared for the same kinds.
    for polymorphic in [false, true] {
        for (index, op) in presentation.ops.iter().enumerate().filter(|(_, op)| op.item.poly.is_empty() != polymorphic)
        {
            builder.declare(index, &op.item);
        }
    }
    let errors = messages.errors.len();
    for index in 0..builder.operators.len() {
        let last = builder.sources[index].last().copied().filter(|&last| last >= first_own);
        let span = last.map_or(place, |last| presentation.ops[last].span);
        if let Err(error) = builder.finish(index, span, budget) {
            messages.errors.push(error);
        }
        messages.warnings.extend(last.and_then(|_| builder.disagreement(index)));
    }
    if messages.errors.len() > errors {
        return None;
    }
    builder.add_sort_tests();
    let aliases = aliases.iter().filter_map(|(name, sort)| Some((name.clone(), builder.sort(sort)?))).collect();
    let signature = Arc::new(Signature::new(builder.sorts, builder.operators));
    Some(Built { syntax: Syntax::new(signature, &builder.notations, aliases), sources: builder.sources })
}

impl Built {
    /// The operators with an identity, and the declaration that gives it.
    pub fn identities(&self, presentation: &Presentation) -> Vec<(OpId, usize)> {
        let signature = &self.syntax.signature;
        let giver = |op: OpId| {
            self.sources[op.index()].iter().copied().find(|&index| presentation.ops[index].item.axioms.has_identity())
        };
        signature
            .ops()
            .filter(|&op| signature.op(op).axioms.has_identity())
            .filter_map(|op| Some((op, giver(op)?)))
            .collect()
    }
}

impl<'a> Builder<'a> {
    fn new(presentation: &'a Presentation, place: Span) -> Result<Self, Diagnostic> {
        let (mut ids, mut names) = (Map::default(), Vec::new());
        for sort in &presentation.sorts {
            ids.entry(sort.item.as_str()).or_insert_with(|| {
                names.push(sort.item.clone());
                SortId::new(names.len() - 1)
            });
        }
        if names.len() > Sorts::LIMIT {
            return Err(Diagnostic::at(place, format!("the module has too many sorts: the limit is {}", Sorts::LIMIT)));
        }
        let index = |name: &String| ids.get(name.as_str()).map(|sort| sort.index());
        let known = presentation
            .subsorts
            .iter()
            .filter_map(|subsort| Some(((index(&subsort.item[0])?, index(&subsort.item[1])?), subsort)));
        let (pairs, subsorts): (Vec<_>, Vec<&Owned<[String; 2]>>) = known.unzip();
        let sorts = Sorts::new(names, &pairs).map_err(|index| {
            let Owned { item: [lower, upper], span, prelude, .. } = subsorts[index];
            Diagnostic::at(
                if prelude.is_some() { place } else { *span },
                format!("subsort cycle: `{lower} < {upper}` makes `{lower}` a subsort of itself"),
            )
        })?;
        Ok(Self {
            presentation,
            sorts,
            ids,
            operators: Vec::new(),
            notations: Vec::new(),
            sources: Vec::new(),
            by_profile: Map::default(),
        })
    }

    fn sort(&self, name: &TypeName) -> Option<SortId> {
        self.ids.get(name.sort.as_str()).map(|&sort| if name.kind { self.sorts.kind(sort) } else { sort })
    }

    fn declare(&mut self, index: usize, op: &Op) {
        // The branches of a conditional have a common sort; any other polymorphic place has just a kind.
        let fillers: Vec<SortId> = match op.builtin {
            _ if op.poly.is_empty() => vec![SortId::new(0)],
            Some(Builtin::Branch) => self.sorts.declared().collect(),
            _ => self.sorts.kinds().collect(),
        };
        for filler in fillers {
            let types = op
                .types
                .iter()
                .enumerate()
                .map(|(place, name)| if op.poly.contains(&place) { Some(filler) } else { self.sort(name) });
            let Some(mut domain) = types.collect::<Option<Vec<SortId>>>() else { return };
            let (kinds, next) = (domain.iter().map(|&sort| self.sorts.kind(sort)).collect(), self.operators.len());
            let id = *self.by_profile.entry((op.name.clone(), kinds)).or_insert(next);
            let Some(range) = domain.pop() else { return };
            let declaration = Declaration { domain, range, ctor: op.ctor };
            if id == next {
                self.add(
                    Operator::new(op.name.clone(), vec![declaration], &self.sorts),
                    Notation::default(),
                    vec![index],
                );
            } else if op.poly.is_empty() {
                self.sources[id].push(index);
                let declarations = &mut self.operators[id].declarations;
                match declarations.iter_mut().find(|other| other.domain == declaration.domain && other.range == range) {
                    Some(other) => other.ctor |= op.ctor,
                    None => declarations.push(declaration),
                }
            } else if self.sources[id] == [index] {
                self.operators[id].declarations.push(declaration);
            }
        }
    }

    fn add(&mut self, operator: Operator, notation: Notation, sources: Vec<usize>) {
        self.operators.push(operator);
        self.notations.push(notation);
        self.sources.push(sources);
    }

    /// The declarations of an operator that have attributes of their own.
    fn stated(&self, index: usize) -> impl Iterator<Item = &'a Owned<std::rc::Rc<Op>>> + '_ {
        self.sources[index].iter().map(|&source| &self.presentation.ops[source]).filter(|op| !op.item.ditto)
    }

    fn finish(&mut self, index: usize, span: Span, budget: &Budget) -> Result<(), Diagnostic> {
        let name = quoted(&self.operators[index].name);
        let Some(first) = self.stated(index).next() else {
            return Err(Diagnostic::at(span, format!("`ditto` needs another declaration of {name} in the same kinds")));
        };
        let is_implicit = |op: &Owned<_>| op.prelude.as_deref().is_some_and(|unit| IMPLICIT.contains(&unit));
        let notation = Notation {
            precedence: self.stated(index).find_map(|op| op.item.precedence),
            gather: self
                .stated(index)
                .map(|op| op.item.gather.clone())
                .find(|gather| !gather.is_empty())
                .unwrap_or_default(),
            implicit: self.stated(index).all(is_implicit),
        };
        self.notations[index] = notation;
        let builtin = self.stated(index).find_map(|op| op.item.builtin);
        let operator = &mut self.operators[index];
        (operator.axioms, operator.builtin, operator.strategy) =
            (first.item.axioms, builtin, first.item.strategy.clone());
        if operator.strategy.last().is_some_and(|&last| last != 0) {
            operator.strategy.push(0);
        }
        if let Some(fault) = misfit(operator, &self.notations[index]) {
            return Err(Diagnostic::at(span, format!("{name} {fault}")));
        }
        // Two sorts may have no least common supersort. That is no fault of the user's, and any minimal one will do.
        if builtin == Some(Builtin::Branch) {
            return Ok(());
        }
        let Some(found) = irregularity(operator, &self.sorts, budget).map_err(|halt| halted(halt, span))? else {
            return Ok(());
        };
        let arguments: Vec<&str> = found.arguments.iter().map(|&sort| self.sorts.name(sort)).collect();
        let [one, other] = found.sorts.map(|sort| self.sorts.name(sort));
        let case = if arguments.is_empty() {
            String::new()
        } else {
            format!("on arguments of sorts {} ", arguments.join(", "))
        };
        let error = Diagnostic::at(
            span,
            format!("{name} is not preregular: {case}it has the sorts {one} and {other}, and no least sort"),
        );
        Err(error.note(format!("declare it with a common subsort of {one} and {other} as the result")))
    }

    fn disagreement(&self, index: usize) -> Option<Diagnostic> {
        let other = self.stated(index).find(|op| op.item.axioms != self.operators[index].axioms)?;
        let message = format!(
            "this declaration of {} has other axioms than the first in its kinds; those of the first hold for all",
            quoted(&other.item.name)
        );
        Some(Diagnostic::at(other.span, message))
    }

    fn add_sort_tests(&mut self) {
        let Some(equality) = self.operators.iter().find(|operator| operator.builtin == Some(Builtin::Equal)) else {
            return;
        };
        let range = equality.declarations[0].range;
        for sort in self.sorts.declared() {
            let declaration = Declaration { domain: vec![self.sorts.kind(sort)], range, ctor: false };
            let mut operator = Operator::new(sort_test(self.sorts.name(sort)), vec![declaration], &self.sorts);
            operator.builtin = Some(Builtin::HasSort(sort));
            self.add(operator, Notation { precedence: Some(51), gather: Vec::new(), implicit: true }, Vec::new());
        }
    }
}

/// Why the operator cannot have its attributes.
fn misfit(operator: &Operator, notation: &Notation) -> Option<String> {
    let (axioms, arity, range) = (operator.axioms, operator.arity(), operator.range);
    let (first, second) = (operator.domain.first().copied(), operator.domain.get(1).copied().filter(|_| arity == 2));
    let closed = first == Some(range) && second == Some(range);
    let needs = |attribute: &str, requirement: &str| Some(format!("cannot be `{attribute}`: that needs {requirement}"));
    let edged = operator.name.starts_with('_') || operator.name.ends_with('_');
    match () {
        () if axioms.assoc && !closed => needs("assoc", "two arguments and a result in one kind"),
        () if axioms.idem && !closed => needs("idem", "two arguments and a result in one kind"),
        () if axioms.comm && (second.is_none() || first != second) => needs("comm", "two arguments in one kind"),
        () if axioms.iter && operator.domain != [range] => needs("iter", "one argument in the kind of the result"),
        () if (axioms.left_id && second != Some(range)) || (axioms.right_id && (second.is_none() || first != Some(range))) => {
            Some("cannot have an identity (`id:`): that needs two arguments, and the one that remains in the kind of the result".into())
        }
        () if axioms.assoc && axioms.idem => Some("cannot be both `assoc` and `idem`; write idempotence as an equation".into()),
        () if holes(&operator.name) != arity && edged => Some(format!("has {} underscores, but {arity} arguments", holes(&operator.name))),
        () if operator.name == "_" => Some("needs a word or a second hole in its name".into()),
        () if !notation.gather.is_empty() && notation.gather.len() != arity => Some(format!("needs one letter in `gather` for each of its {arity} arguments")),
        () if notation.precedence.is_some_and(|precedence| precedence > 127) => Some("has a precedence that is too large: the most is 127".into()),
        () if operator.strategy.iter().any(|&place| place > arity) => Some(format!("has only {arity} arguments, but `strat` names a later one")),
        () => None,
    }
}
