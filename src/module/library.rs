//! The units of a session by name. A unit is checked when it is entered, and flattened again after a unit that it
//! imports is replaced.

use std::rc::Rc;

use super::expression::{Evaluator, View};
use super::flatten::Flattener;
use super::{Definition, Failure, Messages, Module, prelude};
use crate::budget::Budget;
use crate::syntax::ast::{Name, Unit, UnitKind};
use crate::syntax::{Diagnostic, quoted};
use crate::util::Map;

/// Whether it is a view, and its name.
type Key = (bool, String);

pub struct Library {
    /// In the order of their entry.
    user: Vec<Rc<Definition>>,
    by_name: Map<Key, Rc<Definition>>,
    prelude: Map<Key, Rc<Definition>>,
    /// By whether it is the prelude's, and its name.
    flat: Map<Key, Rc<Module>>,
    /// The user's modules that are known to need what we lack.
    lacking: Map<String, String>,
    /// The units being evaluated, outermost first.
    underway: Vec<Rc<Definition>>,
    /// What [`Self::module`] last gave, until a unit is entered.
    recent: Option<Rc<Module>>,
    /// The modules that every new one imports.
    pub includes: Vec<String>,
}

impl Default for Library {
    fn default() -> Self {
        let (user, by_name, prelude, flat, lacking, underway, recent) = Default::default();
        Self { user, by_name, prelude, flat, lacking, underway, recent, includes: vec!["BOOL".into()] }
    }
}

impl Definition {
    fn key(&self) -> Key {
        (self.unit.kind == UnitKind::View, self.unit.name.text.clone())
    }
}

impl Library {
    /// A library of units that were checked before.
    pub fn of(definitions: impl IntoIterator<Item = Rc<Definition>>) -> Self {
        let user: Vec<Rc<Definition>> = definitions.into_iter().collect();
        Self {
            by_name: user.iter().map(|definition| (definition.key(), definition.clone())).collect(),
            user,
            ..Self::default()
        }
    }

    pub fn definitions(&self) -> &[Rc<Definition>] {
        &self.user
    }

    /// The user's modules or views, and then the prelude's that they do not hide.
    pub fn names(&self, views: bool) -> impl Iterator<Item = &str> {
        let own = self
            .user
            .iter()
            .filter(move |definition| definition.key().0 == views)
            .map(|definition| definition.unit.name.text.as_str());
        own.chain(
            prelude::names(views)
                .filter(move |&name| !self.by_name.contains_key(&(views, name.into())))
                .map(|name| -> &str { name }),
        )
    }

    /// Enters a unit, and gives the warnings about it. If it has errors, the library stays as it was.
    pub fn declare(
        &mut self,
        unit: Unit,
        implicit_imports: bool,
        budget: &Budget,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        self.recent = None;
        let own = (unit.kind == UnitKind::View, unit.name.text.as_str());
        let hides = |view| {
            prelude::names(view).filter(move |&name| (view, name) != own).map(move |name| (view, String::from(name)))
        };
        let hidden = hides(false)
            .chain(hides(true))
            .filter(|key| self.by_name.contains_key(key))
            .map(|(_, name)| name)
            .collect();
        let includes = if implicit_imports { self.includes.clone() } else { Vec::new() };
        let definition = Rc::new(Definition { unit, includes, hidden, prelude: false });
        let (key, mut warnings) = (definition.key(), Vec::new());
        let replaced = self.by_name.insert(key.clone(), definition.clone());
        let saved = replaced.as_ref().map(|old| {
            let saved = (self.flat.clone(), std::mem::take(&mut self.lacking));
            self.flat.retain(|_, module| {
                !module.depends_on.iter().chain([&module.definition]).any(|used| Rc::ptr_eq(used, old))
            });
            saved
        });
        let outcome = if key.0 {
            self.evaluate(&definition, budget, |evaluator| evaluator.view()).map(drop)
        } else {
            self.flatten(&definition, &mut warnings, budget).map(drop)
        };
        match outcome {
            Ok(()) => {}
            Err(Failure::Lacks(what)) => {
                let message =
                    format!("{} needs {what}, which glints does not support; it is set aside", quoted(&key.1));
                warnings.push(Diagnostic::at(definition.unit.name.span, message));
            }
            Err(Failure::Errors(errors)) => {
                self.by_name.remove(&key);
                self.by_name.extend(replaced.map(|old| (key, old)));
                if let Some(saved) = saved {
                    (self.flat, self.lacking) = saved;
                }
                return Err(errors);
            }
        }
        if let Some(old) = replaced {
            self.user.retain(|other| !Rc::ptr_eq(other, &old));
        }
        self.user.push(definition);
        Ok(warnings)
    }

    /// The unit that `name` means to `importer`, or to a command.
    pub fn find(&mut self, name: &str, view: bool, importer: Option<&Definition>) -> Option<Rc<Definition>> {
        let key = (view, String::from(name));
        let prefers_prelude = importer.is_some_and(|importer| !importer.hidden.contains(&key.1));
        let own = self.by_name.get(&key).filter(|_| !importer.is_some_and(|importer| importer.prelude)).cloned();
        if own.is_some() && !prefers_prelude { own } else { self.prelude_unit(key).or(own) }
    }

    fn prelude_unit(&mut self, key: Key) -> Option<Rc<Definition>> {
        if !self.prelude.contains_key(&key) {
            let unit = prelude::unit(&key.1, key.0)?;
            self.prelude.insert(
                key.clone(),
                Rc::new(Definition { unit, includes: Vec::new(), hidden: Vec::new(), prelude: true }),
            );
        }
        self.prelude.get(&key).cloned()
    }

    /// The unit that a command or an import names.
    pub fn require(
        &mut self,
        name: &Name,
        view: bool,
        importer: Option<&Definition>,
    ) -> Result<Rc<Definition>, Failure> {
        self.find(&name.text, view, importer).ok_or_else(|| {
            if prelude::lacks(&name.text, view) {
                return Failure::Lacks(format!("Maude's {}", name.text));
            }
            let error = Diagnostic::at(
                name.span,
                format!("unknown {} {}", if view { "view" } else { "module" }, quoted(&name.text)),
            );
            error.suggest(&name.text, self.names(view)).into()
        })
    }

    /// The flat module that a command names.
    pub fn module(&mut self, name: &Name, budget: &Budget) -> Result<Rc<Module>, Vec<Diagnostic>> {
        let outcome =
            self.require(name, false, None).and_then(|definition| self.flatten(&definition, &mut Vec::new(), budget));
        Ok(self.recent.insert(outcome.map_err(|failure| failure.explain(name))?).clone())
    }

    /// The same at once, if the last command named it too.
    pub fn recent(&self, name: &str) -> Option<Rc<Module>> {
        self.recent.clone().filter(|module| module.name() == name)
    }

    pub(super) fn import(
        &mut self,
        name: &Name,
        importer: &Definition,
        budget: &Budget,
    ) -> Result<Rc<Module>, Failure> {
        let definition = self.require(name, false, Some(importer))?;
        self.check_cycle(&definition, name)?;
        self.flatten(&definition, &mut Vec::new(), budget)
    }

    pub(super) fn prelude_module(&mut self, name: &str, budget: &Budget) -> Result<Rc<Module>, Failure> {
        let definition = self.prelude_unit((false, name.into())).ok_or_else(|| Failure::Lacks(name.into()))?;
        self.flatten(&definition, &mut Vec::new(), budget)
    }

    /// A view, and the user's units that it needs, itself included.
    pub(super) fn view(
        &mut self,
        name: &Name,
        importer: &Definition,
        budget: &Budget,
    ) -> Result<(View, Vec<Rc<Definition>>), Failure> {
        let definition = self.require(name, true, Some(importer))?;
        self.check_cycle(&definition, name)?;
        let (view, mut depends_on) = self.evaluate(&definition, budget, |evaluator| evaluator.view())?;
        depends_on.push(definition);
        Ok((view, depends_on))
    }

    fn check_cycle(&self, definition: &Rc<Definition>, name: &Name) -> Result<(), Failure> {
        let Some(start) = self.underway.iter().position(|other| Rc::ptr_eq(other, definition)) else { return Ok(()) };
        let cycle: Vec<&str> =
            self.underway[start..].iter().chain([definition]).map(|unit| unit.unit.name.text.as_str()).collect();
        Err(Diagnostic::at(name.span, format!("import cycle: {}", cycle.join(" imports "))).into())
    }

    /// What is lacking comes before the unit's errors: they may be in syntax that only the missing part has.
    fn evaluate<T>(
        &mut self,
        definition: &Rc<Definition>,
        budget: &Budget,
        work: impl FnOnce(&mut Evaluator) -> Result<T, Failure>,
    ) -> Result<(T, Vec<Rc<Definition>>), Failure> {
        if let Some(what) = definition.unit.lacks {
            return Err(Failure::Lacks(what.into()));
        }
        self.underway.push(definition.clone());
        let mut evaluator = Evaluator { library: self, definition, depends_on: Vec::new(), budget };
        let outcome = work(&mut evaluator).map(|result| (result, evaluator.depends_on));
        self.underway.pop();
        let own = &definition.unit.errors;
        match outcome {
            Err(Failure::Errors(errors)) if errors != *own => Err(Failure::Errors([own.clone(), errors].concat())),
            Ok(_) if !own.is_empty() && definition.unit.kind == UnitKind::View => Err(Failure::Errors(own.clone())),
            outcome => outcome,
        }
    }

    fn flatten(
        &mut self,
        definition: &Rc<Definition>,
        warnings: &mut Vec<Diagnostic>,
        budget: &Budget,
    ) -> Result<Rc<Module>, Failure> {
        let key = (definition.prelude, definition.unit.name.text.clone());
        if let Some(module) = self.flat.get(&key) {
            return Ok(module.clone());
        }
        if let Some(what) = self.lacking.get(&key.1).filter(|_| !key.0) {
            return Err(Failure::Lacks(what.clone()));
        }
        let (presentation, depends_on) =
            self.evaluate(definition, budget, |evaluator| evaluator.imports()).inspect_err(|failure| {
                if let Failure::Lacks(what) = failure {
                    self.lacking.insert(key.1.clone(), what.clone());
                }
            })?;
        let mut messages = Messages { errors: definition.unit.errors.clone(), warnings: Vec::new() };
        let module = Flattener { definition, presentation, messages: &mut messages, budget }.flatten(depends_on);
        messages.errors.sort_by_key(|error| error.span.map(|span| span.start));
        messages.errors.dedup();
        let module = Rc::new(module.ok_or(Failure::Errors(messages.errors))?);
        warnings.extend(messages.warnings);
        self.flat.insert(key, module.clone());
        Ok(module)
    }
}
