//! Evaluates module expressions to presentations, and view expressions to views.

use std::rc::Rc;

use super::definition::Definition;
use super::failure::{Failure, halted, refuse};
use super::flat::Module;
use super::instance::{Binding, Derived, as_parameter, instantiate};
use super::morphism::Argument;
use super::presentation::{Parameter, Presentation};
use super::renaming::{Domain, resolve};
use super::spelling::Structured;
use super::view::{End, View};
use crate::budget::{Budget, Limited};
use crate::syntax::ast::{Expression, Mapping, Name};
use crate::syntax::{Diagnostic, quoted};
use crate::util::deep;

type Outcome<T> = Result<T, Failure>;

/// What the names in an `importer`'s expressions stand for.
pub trait Units {
    fn import_module(&mut self, name: &Name, importer: &Definition, budget: &Budget) -> Outcome<Rc<Module>>;

    /// A view, and the units that it needs, itself included.
    fn import_view(
        &mut self,
        name: &Name,
        importer: &Definition,
        budget: &Budget,
    ) -> Outcome<(View, Vec<Rc<Definition>>)>;

    /// The prelude's module, whatever the user has under this name.
    fn import_prelude(&mut self, name: &str, budget: &Budget) -> Outcome<Rc<Module>>;

    fn is_theory(&mut self, name: &Name, importer: &Definition) -> bool;
}

/// Evaluates the expressions of one unit.
pub struct Evaluator<'a> {
    units: &'a mut dyn Units,
    definition: &'a Definition,
    budget: &'a Budget,
    /// The user's units that were needed.
    pub depends_on: Vec<Rc<Definition>>,
    /// Why some mappings are about nothing.
    pub idle_mappings: Vec<Diagnostic>,
}

impl<'a> Evaluator<'a> {
    pub fn new(units: &'a mut dyn Units, definition: &'a Definition, budget: &'a Budget) -> Self {
        Self { units, definition, budget, depends_on: Vec::new(), idle_mappings: Vec::new() }
    }

    /// Everything that a module or theory has before its own declarations.
    pub fn imports(&mut self) -> Outcome<Presentation> {
        let unit = &self.definition.unit;
        let mut presentation = self.parameters()?;
        for name in &self.definition.includes {
            if name == "BOOL" {
                presentation.include(&self.units.import_prelude(name, self.budget)?.presentation);
            } else if *name != unit.name.text {
                presentation.include(&self.module(&Name { text: name.clone(), span: unit.name.span })?.presentation);
            }
        }
        let mut errors = Vec::new();
        for import in &unit.imports {
            match self.closed(import) {
                Ok(imported) => presentation.include(&imported),
                Err(Failure::Errors(more)) => errors.extend(more),
                Err(lack) => return Err(lack),
            }
        }
        if errors.is_empty() { Ok(presentation) } else { Err(Failure::Errors(errors)) }
    }

    /// The view that the unit is.
    pub fn view(&mut self) -> Outcome<View> {
        let unit = &self.definition.unit;
        let [from, to] = &unit.imports[..] else { return Err(Failure::Errors(unit.errors.clone())) };
        let source = self.theory(from)?;
        let mut presentation = self.parameters()?;
        presentation.include(&self.closed(to)?);
        let theory = self.units.is_theory(to.head(), self.definition).then(|| to.head().text.clone());
        let target = End { theory, presentation };
        View::read(unit, from.head().text.clone(), &source, target, &mut self.idle_mappings, self.budget)
    }

    /// The unit's parameters with their theories.
    fn parameters(&mut self) -> Outcome<Presentation> {
        let mut presentation = Presentation::default();
        for (name, required) in &self.definition.unit.parameters {
            let theory = self.theory(required)?;
            presentation.include(&self.copy_for(&name.text, &theory)?.presentation);
            presentation.parameters.push(Parameter { name: name.text.clone(), theory: required.head().text.clone() });
        }
        Ok(presentation)
    }

    fn theory(&mut self, expression: &Expression) -> Outcome<Presentation> {
        let presentation = self.evaluate(expression)?;
        let name = expression.head();
        if !self.units.is_theory(name, self.definition) {
            return refuse(name.span, format!("{} is a module, but a theory is needed here", quoted(&name.text)));
        }
        Ok(presentation)
    }

    /// An expression with no parameter left free.
    fn closed(&mut self, expression: &Expression) -> Outcome<Presentation> {
        let presentation = self.evaluate(expression)?;
        if let Some(Parameter { theory, .. }) = presentation.parameters.first() {
            let name = expression.head();
            return refuse(name.span, format!("{} needs a view from {theory} in braces", quoted(&name.text)));
        }
        Ok(presentation)
    }

    fn evaluate(&mut self, expression: &Expression) -> Outcome<Presentation> {
        self.budget.check().map_err(|halt| halted(halt, expression.head().span))?;
        match expression {
            Expression::Named(name) => Ok(self.module(name)?.presentation.clone()),
            Expression::Sum(summands) => self.sum(summands),
            Expression::Renamed(inner, mappings) => self.renamed(inner, mappings),
            Expression::Instance(inner, arguments) => {
                let generic = self.evaluate(inner)?;
                Ok(self.instance(inner.head(), &generic, arguments)?.presentation)
            }
        }
    }

    fn module(&mut self, name: &Name) -> Outcome<Rc<Module>> {
        let module = deep(|| self.units.import_module(name, self.definition, self.budget))?;
        for definition in module.depends_on.iter().chain([&module.definition]) {
            self.depend_on(definition);
        }
        Ok(module)
    }

    fn depend_on(&mut self, definition: &Rc<Definition>) {
        if !definition.prelude && !self.depends_on.iter().any(|known| Rc::ptr_eq(known, definition)) {
            self.depends_on.push(definition.clone());
        }
    }

    fn sum(&mut self, summands: &[Expression]) -> Outcome<Presentation> {
        // Maude takes the summands, and so their equations, in the order of their names.
        let mut summands: Vec<&Expression> = summands.iter().collect();
        summands.sort_by_key(|summand| &summand.head().text);
        let mut sum = Presentation::default();
        for summand in summands {
            sum.include(&self.closed(summand)?);
        }
        Ok(sum)
    }

    fn renamed(&mut self, inner: &Expression, mappings: &[Mapping]) -> Outcome<Presentation> {
        for mapping in mappings {
            if let Mapping::Term(mapping) = mapping {
                return refuse(mapping.span, "only a view can map an operator to a term");
            }
        }
        let source = self.evaluate(inner)?;
        let morphism = resolve(mappings, &source, Domain::AllButParameters, &mut self.idle_mappings)?;
        self.within_limits(morphism.apply(&source, self.budget))
    }

    /// `generic` is the module `name`, or the target of the view `name`.
    fn instance(&mut self, name: &Name, generic: &Presentation, arguments: &[Name]) -> Outcome<Derived> {
        let wanted = generic.parameters.len();
        let given = arguments.len();
        if wanted != given {
            return refuse(name.span, format!("{} has {wanted} parameters, but {given} are given", quoted(&name.text)));
        }
        let mut bindings = Vec::new();
        for (parameter, argument) in generic.parameters.iter().zip(arguments) {
            let binding = self.binding(parameter, argument)?;
            if binding.view.theory != parameter.theory {
                let message = format!(
                    "{} is for the theory {}, but this parameter needs {}",
                    quoted(&argument.text),
                    binding.view.theory,
                    parameter.theory
                );
                return refuse(argument.span, message);
            }
            bindings.push(binding);
        }
        self.within_limits(instantiate(generic, bindings, self.budget))
    }

    /// An argument is one of the unit's own parameters, a view to a theory, or a view to a module.
    fn binding(&mut self, parameter: &Parameter, argument: &Name) -> Outcome<Binding> {
        let text = argument.text.clone();
        if let Some((_, required)) = self.definition.unit.parameters.iter().find(|(own, _)| own.text == text) {
            let view = View::identity(required.head().text.clone(), self.theory(required)?);
            return Ok(Binding { view: self.view_to_copy(&text, view)?, argument: Argument::Final(text) });
        }
        let view = self.view_expression(argument)?;
        if view.target.theory.is_some() {
            return Ok(Binding { view: self.view_to_copy(&parameter.name, view)?, argument: Argument::ToTheory(text) });
        }
        Ok(Binding { view, argument: Argument::Final(text) })
    }

    /// A view such as `Nat`, `List{Nat}` or `Set{Ordered}{Nat}`, with no parameter left free.
    fn view_expression(&mut self, expression: &Name) -> Outcome<View> {
        let part = |text: &str| Name { text: text.into(), span: expression.span };
        let Structured { base, groups } = Structured::of(&expression.text);
        let name = part(base);
        let (mut view, needed) = deep(|| self.units.import_view(&name, self.definition, self.budget))?;
        for definition in &needed {
            self.depend_on(definition);
        }
        for group in groups {
            let arguments: Vec<Name> = group.into_iter().map(part).collect();
            let instance = self.instance(&name, &view.target.presentation, &arguments)?;
            view = self.within_limits(view.then(&instance.morphism, instance.presentation, self.budget))?;
        }
        if let Some(Parameter { theory, .. }) = view.target.presentation.parameters.first() {
            let message = format!("{} needs a view from {theory} in braces", quoted(&expression.text));
            return refuse(expression.span, message);
        }
        Ok(view)
    }

    /// Makes a view to a theory go on to `parameter`'s copy of that theory.
    fn view_to_copy(&self, parameter: &str, view: View) -> Outcome<View> {
        let copy = self.copy_for(parameter, &view.target.presentation)?;
        self.within_limits(view.then(&copy.morphism, copy.presentation, self.budget))
    }

    fn copy_for(&self, parameter: &str, theory: &Presentation) -> Outcome<Derived> {
        self.within_limits(as_parameter(theory, parameter, &self.definition.unit, self.budget))
    }

    fn within_limits<T>(&self, outcome: Limited<T>) -> Outcome<T> {
        outcome.map_err(|halt| halted(halt, self.definition.unit.name.span).into())
    }
}
