//! Resolves the mappings that the user wrote, in `* (…)` or in a view, to a morphism.

use std::rc::Rc;

use super::code::OpKey;
use super::morphism::{Image, Morphism};
use super::presentation::{Op, Owned, Presentation, Role};
use crate::syntax::ast::{Mapping, Name, OpMapping};
use crate::syntax::{Diagnostic, holes, quoted};

/// Which declarations the mappings are about.
#[derive(Clone, Copy)]
pub enum Domain {
    /// A renaming leaves a parameter's sorts and operators alone: they belong to whatever its argument will be.
    AllButParameters,
    /// A view maps what its theory requires, and not the modules that the theory imports.
    Requirements,
}

impl Domain {
    fn contains(self, role: &Role) -> bool {
        match self {
            Self::AllButParameters => !matches!(role, Role::Parameter(_)),
            Self::Requirements => *role == Role::Theory,
        }
    }

    fn excludes(self, name: &Name) -> Diagnostic {
        let reason = match self {
            Self::AllButParameters => "comes from a parameter, so it cannot be renamed",
            Self::Requirements => "comes from a module, so a view cannot map it",
        };
        Diagnostic::at(name.span, format!("{} {reason}", quoted(&name.text)))
    }
}

/// The morphism for these mappings; those to terms are left to the caller. A mapping that is about nothing is no error,
/// and `idle` gets the reason.
pub fn resolve(
    mappings: &[Mapping],
    source: &Presentation,
    domain: Domain,
    idle: &mut Vec<Diagnostic>,
) -> Result<Morphism, Diagnostic> {
    let mut resolver = Resolver { source, domain, idle, morphism: Morphism::on(source) };
    let mut op_mappings = Vec::new();
    for mapping in mappings {
        match mapping {
            Mapping::Sort(from, to) => resolver.map_sort(from, to),
            Mapping::Label(from, to) => {
                resolver.morphism.labels.insert(from.text.clone(), to.text.clone());
            }
            Mapping::Op(mapping) => op_mappings.push(mapping),
            Mapping::Term(_) => {}
        }
    }
    // A mapping that gives the sorts wins against one for all operators of the name.
    op_mappings.sort_by_key(|mapping| mapping.types.is_none());
    for mapping in op_mappings {
        resolver.map_op(mapping)?;
    }
    Ok(resolver.morphism)
}

struct Resolver<'a> {
    source: &'a Presentation,
    domain: Domain,
    idle: &'a mut Vec<Diagnostic>,
    morphism: Morphism,
}

impl<'a> Resolver<'a> {
    fn map_sort(&mut self, from: &Name, to: &Name) {
        let is_mapped = |sort: &Owned<String>| sort.item == from.text && self.domain.contains(&sort.role);
        if self.source.sorts.iter().any(is_mapped) {
            self.morphism.sorts.insert(from.text.clone(), to.text.clone());
        } else if self.source.has_sort(&from.text) {
            self.idle.push(self.domain.excludes(from));
        } else {
            self.idle.push(self.source.unknown_sort(from));
        }
    }

    fn map_op(&mut self, mapping: &OpMapping) -> Result<(), Diagnostic> {
        let OpMapping { to, attributes, .. } = mapping;
        let declarations = match self.meant(mapping) {
            Ok(declarations) => declarations,
            Err(reason) => {
                self.idle.push(reason);
                return Ok(());
            }
        };
        for declaration in declarations {
            let key = declaration.item.key();
            if self.morphism.image(&key).is_some() {
                continue;
            }
            if ![0, key.arity()].contains(&holes(&to.text)) {
                let message = format!("{} does not have one underscore for each argument", quoted(&to.text));
                return Err(Diagnostic::at(to.span, message));
            }
            let gather = attributes.gather.clone();
            let image = Image::Op { name: to.text.clone(), precedence: attributes.precedence, gather };
            self.morphism.ops.push((key, image));
        }
        Ok(())
    }

    /// The declarations that a mapping is about, or why there are none.
    fn meant(&self, mapping: &OpMapping) -> Result<Vec<&'a Owned<Rc<Op>>>, Diagnostic> {
        let from = &mapping.from;
        let mut declarations: Vec<_> = self.source.ops.iter().filter(|op| op.item.name == from.text).collect();
        if declarations.is_empty() {
            let reason = Diagnostic::at(from.span, format!("unknown operator {}", quoted(&from.text)));
            return Err(reason.suggest(&from.text, self.source.ops.iter().map(|op| op.item.name.as_str())));
        }
        if let Some(types) = &mapping.types {
            let mut key = OpKey { name: from.text.clone(), sorts: Vec::new() };
            for sort in types.iter().map(|written| &written.sorts[0]) {
                if !self.source.has_sort(&sort.text) {
                    return Err(self.source.unknown_sort(sort));
                }
                key.sorts.push(sort.text.clone());
            }
            declarations.retain(|op| op.item.poly.is_empty() && self.morphism.kinds.identifies(&key, &op.item.key()));
            if declarations.is_empty() {
                let message = format!("there is no operator {} in these kinds", quoted(&from.text));
                return Err(Diagnostic::at(from.span, message));
            }
        }
        declarations.retain(|op| self.domain.contains(&op.role));
        if declarations.is_empty() { Err(self.domain.excludes(from)) } else { Ok(declarations) }
    }
}
