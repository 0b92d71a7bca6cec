//! Parameters, and the instantiation of a module or a view that has some.
//!
//! A parameter is a copy of its theory with qualified names. To instantiate it, each sort and operator of the copy is
//! traced back to the theory and on along the view. The copy is then dropped, and the view's target takes its place.

use std::rc::Rc;

use super::morphism::{Argument, Image, Morphism};
use super::presentation::{Parameter, Presentation, Role};
use super::spelling::{qualified, unqualified};
use super::view::View;
use crate::budget::{Budget, Limited};
use crate::syntax::ast::Unit;

/// A presentation that was made from another, and the morphism that leads to it.
pub struct Derived {
    pub presentation: Presentation,
    pub morphism: Morphism,
}

/// What one parameter is instantiated with.
pub struct Binding {
    pub argument: Argument,
    /// If it is to a theory, then to the copy of that theory that stays a parameter.
    pub view: View,
}

/// A theory as the parameter `name` of `unit`: its own sorts become `name$Sort`, and its `pconst`s `name$constant`.
pub fn as_parameter(theory: &Presentation, name: &str, unit: &Unit, budget: &Budget) -> Limited<Derived> {
    let mut morphism = Morphism::on(theory);
    for sort in theory.sorts.iter().filter(|sort| sort.role == Role::Theory) {
        morphism.sorts.insert(sort.item.clone(), qualified(name, &sort.item));
    }
    for op in theory.ops.iter().filter(|op| op.role == Role::Theory && op.item.pconst) {
        let constant = qualified(name, &op.item.name);
        // A unit may go on calling it by its name in the theory.
        if mentions(unit, &constant) || !mentions(unit, &op.item.name) {
            morphism.ops.push((op.item.key(), Image::named(constant)));
        }
    }
    let mut presentation = morphism.apply(theory, budget)?;
    for (copy, original) in presentation.ops.iter_mut().zip(&theory.ops) {
        if original.role == Role::Theory {
            Rc::make_mut(&mut copy.item).in_theory = Some(original.item.key());
        }
    }
    presentation.recast(&Role::Theory, &Role::Parameter(name.into()));
    Ok(Derived { presentation, morphism })
}

fn mentions(unit: &Unit, word: &str) -> bool {
    let in_statements = unit.statements.iter().flat_map(|statement| &statement.body);
    let in_identities = unit.ops.iter().flat_map(|op| &op.attributes.identity);
    in_statements.chain(in_identities).any(|token| token.is(word))
}

/// There is a binding for each parameter of `generic`.
pub fn instantiate(generic: &Presentation, bindings: Vec<Binding>, budget: &Budget) -> Limited<Derived> {
    debug_assert_eq!(generic.parameters.len(), bindings.len());
    let mut morphism = Morphism::on(generic);
    let mut instance = Presentation::default();
    for (Parameter { name, .. }, Binding { argument, view }) in generic.parameters.iter().zip(bindings) {
        follow_view(&mut morphism, generic, name, &view);
        if let Argument::ToTheory(_) = argument
            && let Some(theory) = view.target.theory
        {
            instance.parameters.push(Parameter { name: name.clone(), theory });
        }
        instance.include(&view.target.presentation);
        morphism.arguments.insert(name.clone(), argument);
    }
    // All parameters are mapped at once, because an argument may have the name of another parameter.
    let mut body = morphism.apply(generic, budget)?;
    for parameter in &generic.parameters {
        body.remove(&Role::Parameter(parameter.name.clone()));
    }
    instance.include(&body);
    Ok(Derived { presentation: instance, morphism })
}

/// Maps the sorts and operators of one parameter as `view` maps their originals.
fn follow_view(morphism: &mut Morphism, generic: &Presentation, parameter: &str, view: &View) {
    let role = Role::Parameter(parameter.into());
    for sort in generic.sorts.iter().filter(|sort| sort.role == role) {
        if let Some(original) = unqualified(parameter, &sort.item) {
            morphism.sorts.insert(sort.item.clone(), view.morphism.sort(original));
        }
    }
    for op in generic.ops.iter().filter(|op| op.role == role) {
        if let Some(original) = &op.item.in_theory
            && let Some(image) = view.morphism.image(original)
        {
            morphism.ops.push((op.item.key(), image.clone()));
        }
    }
}
