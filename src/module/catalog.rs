//! The units of a session. A unit is checked when it is entered, and flattened again after a unit that it imports is
//! replaced.

use std::rc::Rc;

use super::definition::{Definition, Namespace};
use super::directory::{Asker, Directory};
use super::expression::{Evaluator, Units};
use super::failure::{Failure, Messages, refuse};
use super::flat::Module;
use super::flatten::flatten;
use super::prelude;
use super::view::View;
use crate::budget::Budget;
use crate::syntax::ast::{Name, Unit, UnitKind};
use crate::syntax::{Diagnostic, quoted};
use crate::tamarin::Translation;
use crate::util::Map;

/// The last words of the warning about a unit that needs what glints lacks.
pub const SET_ASIDE: &str = "it is set aside";

/// Whether a unit imports the modules that `set include` names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Includes {
    Implicit,
    None,
}

pub struct Catalog {
    /// The user's units, in the order of their entry.
    entered: Vec<Rc<Definition>>,
    /// Those that came from a saved session.
    restored: Vec<Rc<Definition>>,
    directory: Directory,
    cache: Cache,
    /// The units being evaluated, outermost first.
    underway: Vec<Rc<Definition>>,
    /// The modules that every new one imports.
    pub includes: Vec<String>,
}

/// What flattening has given so far, by name.
#[derive(Clone, Default)]
struct Cache {
    user: Map<String, Rc<Module>>,
    prelude: Map<String, Rc<Module>>,
    /// The user's modules that are known to need what we lack.
    lacking: Map<String, String>,
}

impl Cache {
    fn modules_like(&mut self, definition: &Definition) -> &mut Map<String, Rc<Module>> {
        if definition.prelude { &mut self.prelude } else { &mut self.user }
    }

    fn forget(&mut self, definition: &Rc<Definition>) {
        self.user.retain(|_, module| !module.is_made_from(definition));
        self.lacking.clear();
    }
}

/// What a unit's expressions come to.
struct Evaluated<T> {
    value: T,
    depends_on: Vec<Rc<Definition>>,
    idle_mappings: Vec<Diagnostic>,
}

impl Default for Catalog {
    fn default() -> Self {
        Self::of([])
    }
}

impl Catalog {
    /// A catalog of units that were checked before.
    pub fn of(definitions: impl IntoIterator<Item = Rc<Definition>>) -> Self {
        let entered: Vec<Rc<Definition>> = definitions.into_iter().collect();
        let mut directory = Directory::default();
        for definition in &entered {
            directory.insert(definition.clone());
        }
        Self {
            restored: entered.clone(),
            entered,
            directory,
            cache: Cache::default(),
            underway: Vec::new(),
            includes: vec!["BOOL".into()],
        }
    }

    pub fn definitions(&self) -> &[Rc<Definition>] {
        &self.entered
    }

    /// The user's modules or views, and then the prelude's that they do not hide.
    pub fn names(&self, namespace: Namespace) -> impl Iterator<Item = &str> {
        let own = self.entered.iter().filter(|definition| Namespace::of(&definition.unit) == namespace);
        let mut names: Vec<&str> = own.map(|definition| definition.name()).collect();
        for name in prelude::names(namespace) {
            if !self.directory.is_taken(namespace, name) {
                names.push(name);
            }
        }
        names.into_iter()
    }

    /// Enters a unit, and gives the warnings about it. If it has errors, the catalog stays as it was.
    pub fn declare(
        &mut self,
        unit: Unit,
        includes: Includes,
        budget: &Budget,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        self.enter(unit, includes, None, budget)
    }

    /// The same for the module of a Tamarin model, which imports nothing.
    pub fn declare_model(
        &mut self,
        unit: Unit,
        model: Translation,
        budget: &Budget,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        self.enter(unit, Includes::None, Some(model), budget)
    }

    fn enter(
        &mut self,
        unit: Unit,
        includes: Includes,
        model: Option<Translation>,
        budget: &Budget,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let includes = if includes == Includes::Implicit { self.includes.clone() } else { Vec::new() };
        let hidden = self.directory.hidden_from(&unit);
        let definition = Rc::new(Definition { unit, includes, hidden, prelude: false, model });

        // The unit takes its name before it is checked, so that an import cycle through it is seen.
        let replaced = self.directory.insert(definition.clone());
        let mut saved_cache = None;
        if let Some(old) = &replaced {
            saved_cache = Some(self.cache.clone());
            self.cache.forget(old);
        }
        let outcome = self.check(&definition, budget);
        if outcome.is_ok() {
            if let Some(old) = &replaced {
                self.entered.retain(|other| !Rc::ptr_eq(other, old));
            }
            self.directory.mark_accepted(&definition.unit);
            self.entered.push(definition);
        } else if let Some((old, cache)) = replaced.zip(saved_cache) {
            self.directory.insert(old);
            self.cache = cache;
        } else {
            self.directory.remove(Namespace::of(&definition.unit), definition.name());
        }
        outcome
    }

    /// Makes a name stand for a unit that had errors, until another unit of that name is entered.
    pub fn refuse(&mut self, namespace: Namespace, name: &str) {
        if let Some(old) = self.directory.remove(namespace, name) {
            self.entered.retain(|other| !Rc::ptr_eq(other, &old));
            self.cache.forget(&old);
        }
        self.directory.mark_refused(namespace, name);
    }

    pub fn refused(&self) -> impl Iterator<Item = (Namespace, &str)> {
        self.directory.refused()
    }

    /// The unit that `name` means to a command.
    pub fn find(&mut self, name: &str, namespace: Namespace) -> Option<Rc<Definition>> {
        self.directory.find(name, namespace, Asker::Command)
    }

    /// The same, or why there is none.
    pub fn require(&mut self, name: &Name, namespace: Namespace) -> Result<Rc<Definition>, Vec<Diagnostic>> {
        self.look_up(name, namespace, Asker::Command).map_err(|failure| failure.explain(name))
    }

    /// The flat module that a command names.
    pub fn module(&mut self, name: &Name, budget: &Budget) -> Result<Rc<Module>, Vec<Diagnostic>> {
        let definition = self.require(name, Namespace::Modules)?;
        self.flat(&definition, &mut Vec::new(), budget).map_err(|failure| failure.explain(name))
    }

    fn look_up(&mut self, name: &Name, namespace: Namespace, asker: Asker) -> Result<Rc<Definition>, Failure> {
        let Some(definition) = self.directory.find(&name.text, namespace, asker) else {
            return Err(self.directory.absence(name, namespace, self.names(namespace)));
        };
        if let Some(start) = self.underway.iter().position(|other| Rc::ptr_eq(other, &definition)) {
            let cycle: Vec<&str> = self.underway[start..].iter().chain([&definition]).map(|unit| unit.name()).collect();
            return refuse(name.span, format!("import cycle: {}", cycle.join(" imports ")));
        }
        Ok(definition)
    }

    /// The warnings about a new unit, or else its errors.
    fn check(&mut self, definition: &Rc<Definition>, budget: &Budget) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let mut warnings = Vec::new();
        let failure = match Namespace::of(&definition.unit) {
            Namespace::Modules => self.flat(definition, &mut warnings, budget).err(),
            Namespace::Views => self.view(definition, &mut warnings, budget).err(),
        };
        match failure {
            None => Ok(warnings),
            Some(Failure::Errors(errors)) => Err(errors),
            Some(Failure::Lacks(what)) => {
                let unit = quoted(definition.name());
                let message = format!("{unit} needs {what}, which glints does not support; {SET_ASIDE}");
                Ok(vec![Diagnostic::at(definition.unit.name.span, message)])
            }
        }
    }

    fn view(
        &mut self,
        definition: &Rc<Definition>,
        warnings: &mut Vec<Diagnostic>,
        budget: &Budget,
    ) -> Result<(View, Vec<Rc<Definition>>), Failure> {
        let evaluated = self.evaluate(definition, budget, |evaluator| evaluator.view())?;
        if !definition.unit.errors.is_empty() {
            return Err(Failure::Errors(definition.unit.errors.clone()));
        }
        warnings.extend(evaluated.idle_mappings.into_iter().map(ignored));
        Ok((evaluated.value, evaluated.depends_on))
    }

    fn flat(
        &mut self,
        definition: &Rc<Definition>,
        warnings: &mut Vec<Diagnostic>,
        budget: &Budget,
    ) -> Result<Rc<Module>, Failure> {
        let name = definition.name();
        if let Some(module) = self.cache.modules_like(definition).get(name) {
            return Ok(module.clone());
        }
        if !definition.prelude
            && let Some(what) = self.cache.lacking.get(name)
        {
            return Err(Failure::Lacks(what.clone()));
        }
        let imports = self.evaluate(definition, budget, |evaluator| evaluator.imports());
        if let Err(Failure::Lacks(what)) = &imports {
            self.cache.lacking.insert(name.into(), what.clone());
        }
        let Evaluated { value: presentation, depends_on, idle_mappings } = imports?;

        let mut messages = Messages { errors: definition.unit.errors.clone(), ..Messages::default() };
        let module = flatten(definition, presentation, depends_on, &mut messages, budget);
        if !self.restored.iter().any(|restored| Rc::ptr_eq(restored, definition)) {
            messages.errors.append(&mut messages.objections);
        }
        let Some(module) = module.filter(|_| messages.errors.is_empty()) else {
            let mut errors = in_order([messages.errors, idle_mappings].concat());
            errors.dedup();
            return Err(Failure::Errors(errors));
        };
        warnings.extend(idle_mappings.into_iter().map(ignored));
        warnings.extend(messages.warnings);
        let module = Rc::new(module);
        self.cache.modules_like(definition).insert(name.into(), module.clone());
        Ok(module)
    }

    /// What is lacking comes before the unit's errors: they may be in syntax that only the missing part has.
    fn evaluate<T>(
        &mut self,
        definition: &Rc<Definition>,
        budget: &Budget,
        work: impl FnOnce(&mut Evaluator) -> Result<T, Failure>,
    ) -> Result<Evaluated<T>, Failure> {
        if let Some(what) = definition.unit.lacks {
            return Err(Failure::Lacks(what.into()));
        }
        self.underway.push(definition.clone());
        let mut evaluator = Evaluator::new(self, definition, budget);
        let outcome = work(&mut evaluator);
        let Evaluator { depends_on, idle_mappings, .. } = evaluator;
        self.underway.pop();
        let own = &definition.unit.errors;
        match outcome {
            Ok(value) => Ok(Evaluated { value, depends_on, idle_mappings }),
            // A misspelt mapping is a likely cause of the errors, so it is listed with them.
            Err(Failure::Errors(errors)) if errors != *own => {
                Err(Failure::Errors([own.clone(), errors, idle_mappings].concat()))
            }
            Err(failure) => Err(failure),
        }
    }
}

fn in_order(mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    errors.sort_by_key(|error| error.span.map(|span| span.start));
    errors
}

fn ignored(idle_mapping: Diagnostic) -> Diagnostic {
    idle_mapping.note("this mapping is ignored")
}

impl Units for Catalog {
    fn import_module(&mut self, name: &Name, importer: &Definition, budget: &Budget) -> Result<Rc<Module>, Failure> {
        let definition = self.look_up(name, Namespace::Modules, Asker::Importer(importer))?;
        self.flat(&definition, &mut Vec::new(), budget)
    }

    fn import_view(
        &mut self,
        name: &Name,
        importer: &Definition,
        budget: &Budget,
    ) -> Result<(View, Vec<Rc<Definition>>), Failure> {
        let definition = self.look_up(name, Namespace::Views, Asker::Importer(importer))?;
        let (view, mut needed) = self.view(&definition, &mut Vec::new(), budget)?;
        needed.push(definition);
        Ok((view, needed))
    }

    fn import_prelude(&mut self, name: &str, budget: &Budget) -> Result<Rc<Module>, Failure> {
        let definition = self.directory.prelude_unit(name, Namespace::Modules);
        self.flat(&definition.ok_or_else(|| Failure::Lacks(name.into()))?, &mut Vec::new(), budget)
    }

    fn is_theory(&mut self, name: &Name, importer: &Definition) -> bool {
        let found = self.directory.find(&name.text, Namespace::Modules, Asker::Importer(importer));
        found.is_some_and(|definition| definition.unit.kind == UnitKind::Theory)
    }
}
