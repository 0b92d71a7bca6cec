//! Builds the signature and the syntax of a presentation: declarations with one name in the same kinds are one operator.

use std::rc::Rc;
use std::sync::Arc;

use super::attributes;
use super::code::TypeName;
use super::failure::Messages;
use super::prelude::IMPLICIT;
use super::presentation::{Op, Owned, Presentation};
use super::spelling::sort_test;
use crate::budget::Budget;
use crate::signature::{Builtin, Declaration, Operator, Signature, SortId, Sorts};
use crate::syntax::{Diagnostic, Notation, Span, Syntax, quoted};
use crate::util::Map;

const SORT_TEST_PRECEDENCE: usize = 51;

pub struct Built {
    pub syntax: Syntax,
    /// For each operator, the indices of its declarations in the presentation.
    pub sources: Vec<Vec<usize>>,
}

/// Where messages point.
#[derive(Clone, Copy)]
pub struct Blame {
    /// The unit's name, which stands for all that it imports.
    pub unit: Span,
    /// The presentation's operators from here on are the unit's own.
    pub first_own_op: usize,
}

/// None if the declarations do not fit together. The errors are then among the messages.
pub fn build(
    presentation: &Presentation,
    aliases: &[(String, TypeName)],
    blame: Blame,
    messages: &mut Messages,
    budget: &Budget,
) -> Option<Built> {
    let mut builder = match Builder::new(presentation, blame.unit) {
        Ok(builder) => builder,
        Err(error) => {
            messages.errors.push(error);
            return None;
        }
    };
    builder.declare_all();
    let earlier_errors = messages.errors.len();
    for family in &mut builder.families {
        family.finish(presentation, &builder.sorts, blame, messages, budget);
    }
    if messages.errors.len() > earlier_errors {
        return None;
    }
    builder.add_sort_tests();
    Some(builder.into_built(aliases))
}

/// The declarations that make one operator.
struct Family {
    operator: Operator,
    notation: Notation,
    /// Indices into the presentation's operators.
    sources: Vec<usize>,
}

struct Builder<'a> {
    presentation: &'a Presentation,
    sorts: Sorts,
    sort_ids: Map<&'a str, SortId>,
    families: Vec<Family>,
    /// An index into the families, by name and kinds.
    by_profile: Map<(&'a str, Vec<SortId>), usize>,
}

impl<'a> Builder<'a> {
    /// Starts with the sorts.
    fn new(presentation: &'a Presentation, unit: Span) -> Result<Self, Diagnostic> {
        let mut sort_ids = Map::default();
        let mut names = Vec::new();
        for sort in &presentation.sorts {
            if !sort_ids.contains_key(sort.item.as_str()) {
                sort_ids.insert(sort.item.as_str(), SortId::new(names.len()));
                names.push(sort.item.clone());
            }
        }
        if names.len() > Sorts::LIMIT {
            return Err(Diagnostic::at(unit, format!("the module has too many sorts: the limit is {}", Sorts::LIMIT)));
        }
        let mut pairs = Vec::new();
        let mut subsorts = Vec::new();
        for subsort in &presentation.subsorts {
            // An unknown sort has been reported already.
            if let [Some(lower), Some(upper)] = subsort.item.each_ref().map(|name| sort_ids.get(name.as_str())) {
                pairs.push((lower.index(), upper.index()));
                subsorts.push(subsort);
            }
        }
        let sorts = Sorts::new(names, &pairs).map_err(|closing| subsort_cycle(subsorts[closing], unit))?;
        Ok(Self { presentation, sorts, sort_ids, families: Vec::new(), by_profile: Map::default() })
    }

    fn sort(&self, name: &TypeName) -> Option<SortId> {
        let sort = *self.sort_ids.get(name.sort.as_str())?;
        Some(if name.kind { self.sorts.kind(sort) } else { sort })
    }

    fn declare_all(&mut self) {
        let ops = || self.presentation.ops.iter().map(|op| &*op.item).enumerate();
        let (plain, polymorphic): (Vec<_>, Vec<_>) = ops().partition(|(_, op)| op.poly.is_empty());
        for (source, op) in plain {
            self.declare(source, op, None);
        }
        // A polymorphic operator comes later, to give way to one that is declared for the same kinds.
        for (source, op) in polymorphic {
            // The branches of a conditional have a common sort; any other polymorphic place has just a kind.
            let fillers: Vec<SortId> = match op.builtin {
                Some(Builtin::Branch) => self.sorts.declared().collect(),
                _ => self.sorts.kinds().collect(),
            };
            for filler in fillers {
                self.declare(source, op, Some(filler));
            }
        }
    }

    /// `filler` is the sort for the polymorphic places.
    fn declare(&mut self, source: usize, op: &'a Op, filler: Option<SortId>) {
        let Some(declaration) = self.declaration(op, filler) else { return };
        let kinds = declaration.domain.iter().chain([&declaration.range]).map(|&sort| self.sorts.kind(sort));
        let index = *self.by_profile.entry((&op.name, kinds.collect())).or_insert(self.families.len());
        match self.families.get_mut(index) {
            None => {
                let operator = Operator::new(op.name.clone(), vec![declaration], &self.sorts);
                self.families.push(Family { operator, notation: Notation::default(), sources: vec![source] });
            }
            Some(family) if op.poly.is_empty() => family.overload(source, declaration),
            Some(family) if family.sources == [source] => family.operator.declarations.push(declaration),
            Some(_) => {}
        }
    }

    /// None if a sort is unknown.
    fn declaration(&self, op: &Op, filler: Option<SortId>) -> Option<Declaration> {
        let mut domain = Vec::new();
        for (place, name) in op.types.iter().enumerate() {
            domain.push(if op.poly.contains(&place) { filler? } else { self.sort(name)? });
        }
        let range = domain.pop()?;
        Some(Declaration { domain, range, ctor: op.ctor })
    }

    /// A module that has `_==_` has a test `_:: Sort` for each sort.
    fn add_sort_tests(&mut self) {
        let is_equality = |family: &&Family| family.operator.builtin == Some(Builtin::Equal);
        let Some(equality) = self.families.iter().find(is_equality) else { return };
        let range = equality.operator.declarations[0].range;
        for sort in self.sorts.declared() {
            let declaration = Declaration { domain: vec![self.sorts.kind(sort)], range, ctor: false };
            let mut operator = Operator::new(sort_test(self.sorts.name(sort)), vec![declaration], &self.sorts);
            operator.builtin = Some(Builtin::HasSort(sort));
            let notation = Notation { precedence: Some(SORT_TEST_PRECEDENCE), gather: Vec::new(), implicit: true };
            self.families.push(Family { operator, notation, sources: Vec::new() });
        }
    }

    fn into_built(self, aliases: &[(String, TypeName)]) -> Built {
        let aliases = aliases.iter().filter_map(|(name, sort)| Some((name.clone(), self.sort(sort)?))).collect();
        let mut operators = Vec::new();
        let mut notations = Vec::new();
        let mut sources = Vec::new();
        for family in self.families {
            operators.push(family.operator);
            notations.push(family.notation);
            sources.push(family.sources);
        }
        let signature = Arc::new(Signature::new(self.sorts, operators));
        Built { syntax: Syntax::new(signature, &notations, aliases), sources }
    }
}

fn subsort_cycle(closing: &Owned<[String; 2]>, unit: Span) -> Diagnostic {
    let [lower, upper] = &closing.item;
    let span = if closing.is_users() { closing.span } else { unit };
    Diagnostic::at(span, format!("subsort cycle: `{lower} < {upper}` makes `{lower}` a subsort of itself"))
}

impl Family {
    fn overload(&mut self, source: usize, new: Declaration) {
        self.sources.push(source);
        let declarations = &mut self.operator.declarations;
        match declarations.iter_mut().find(|other| other.domain == new.domain && other.range == new.range) {
            Some(same) => same.ctor |= new.ctor,
            None => declarations.push(new),
        }
    }

    /// Gives the operator its attributes, and checks them.
    fn finish(
        &mut self,
        presentation: &Presentation,
        sorts: &Sorts,
        blame: Blame,
        messages: &mut Messages,
        budget: &Budget,
    ) {
        let own = self.sources.last().filter(|&&last| last >= blame.first_own_op);
        let own_span = own.map(|&last| presentation.ops[last].span);
        let span = own_span.unwrap_or(blame.unit);
        let stated: Vec<_> =
            self.sources.iter().map(|&source| &presentation.ops[source]).filter(|op| !op.item.ditto).collect();
        if stated.is_empty() {
            let message =
                format!("`ditto` needs another declaration of {} in the same kinds", quoted(&self.operator.name));
            messages.errors.push(Diagnostic::at(span, message));
            return;
        }
        self.take_attributes(&stated);
        if let Err(error) = attributes::check(&self.operator, &self.notation, sorts, span, budget) {
            messages.errors.push(error);
        }
        messages.objections.extend(attributes::clash(&self.operator, &stated, span));
        // An imported disagreement has had its warning.
        if own_span.is_some() {
            messages.warnings.extend(attributes::disagreement(&self.operator, &stated));
        }
    }

    /// `stated` are the declarations that have attributes of their own. The first that says something decides.
    fn take_attributes(&mut self, stated: &[&Owned<Rc<Op>>]) {
        let is_implicit = |op: &&Owned<_>| op.prelude.as_deref().is_some_and(|unit| IMPLICIT.contains(&unit));
        let gather = stated.iter().map(|op| &op.item.gather).find(|gather| !gather.is_empty());
        self.notation = Notation {
            precedence: stated.iter().find_map(|op| op.item.precedence),
            gather: gather.cloned().unwrap_or_default(),
            implicit: stated.iter().all(is_implicit),
        };
        let operator = &mut self.operator;
        operator.builtin = stated.iter().find_map(|op| op.item.builtin);
        operator.axioms = stated[0].item.axioms;
        operator.strategy = stated[0].item.strategy.clone();
        operator.frozen = stated[0].item.frozen.clone();
        // Every strategy ends by trying the equations.
        if operator.strategy.last().is_some_and(|&last| last != 0) {
            operator.strategy.push(0);
        }
    }
}
