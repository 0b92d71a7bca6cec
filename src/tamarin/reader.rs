//! Goes through a model's files from item to item, follows the directives, and gathers the model.
//!
//! A fault in anything that can change the theory is an error. Any other item that cannot be read gets a warning, and
//! reading goes on at the next item.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::expand::add_builtin;
use super::file::{File, Progress};
use super::model::Model;
use super::parse::{Branch, Cursor, Item, Parsed, Parser};
use super::tree::{Declaration, Equations, Kind, Macro, Outline, Word};
use crate::syntax::{Diagnostic, Span, quoted};
use crate::util::Set;

const DEEPEST_INCLUDE: usize = 32;
/// Files that each include the next one twice would otherwise take for ever.
const MOST_INCLUDES: usize = 10_000;
/// Of errors, and of warnings.
const MOST_MESSAGES: usize = 100;

/// Opens the file that another one includes by this path, or says why it cannot.
pub type Opener<'a> = dyn FnMut(&File, &str) -> Result<File, String> + 'a;

/// `flags` are defined for `#ifdef`.
pub fn read(file: &File, flags: &[String], open: &mut Opener) -> Result<Model, Vec<Diagnostic>> {
    let mut reader = Reader {
        model: Model { files: vec![file.clone()], flags: flags.to_vec(), ..Model::default() },
        flags: flags.iter().cloned().collect(),
        processes: Set::default(),
        open,
        including: Vec::new(),
        includes: 0,
        errors: Vec::new(),
    };
    if let Err(error) = reader.theory(file) {
        reader.errors.push(error);
    }
    if !reader.errors.is_empty() {
        return Err(reader.errors);
    }
    let warnings = &mut reader.model.warnings;
    if warnings.len() > MOST_MESSAGES {
        let more = warnings.len() - MOST_MESSAGES;
        warnings.truncate(MOST_MESSAGES);
        warnings.push(Diagnostic::new(format!("{more} more warnings are not shown")));
    }
    Ok(reader.model)
}

struct Reader<'a, 'o> {
    model: Model,
    flags: Set<String>,
    /// The names that `let` has given to processes.
    processes: Set<String>,
    open: &'a mut Opener<'o>,
    /// The texts that are being read, each with the number of flags at its start.
    including: Vec<(Rc<str>, usize)>,
    includes: usize,
    /// Those after which reading went on.
    errors: Vec<Diagnostic>,
}

impl Reader<'_, '_> {
    fn theory(&mut self, file: &File) -> Parsed {
        let mut progress = Progress::new(file);
        let mut parser = Parser::new(progress.cursor, &self.model.theory.signature, &self.processes);
        self.model.name = parser.header(&mut self.model.warnings)?.text;
        progress.cursor = parser.cursor;
        add_builtin(&mut self.model.theory, &Word { text: "pairing".into(), span: Span::NOWHERE })?;
        self.including.push((file.text.clone(), self.flags.len()));
        self.model.end = self.items(&mut progress)?;
        if self.model.end.is_none() {
            self.model.warnings.push(progress.cursor.unexpected("the theory's `end`"));
        }
        Ok(())
    }

    /// Reads up to the file's last item, and gives the place of its `end` if it has one.
    fn items(&mut self, progress: &mut Progress) -> Parsed<Option<Span>> {
        while !progress.cursor.rest().is_empty() {
            let start = progress.cursor;
            let mut parser = Parser::new(start, &self.model.theory.signature, &self.processes);
            match parser.item(&self.flags) {
                Ok(item) => {
                    progress.cursor = parser.cursor;
                    let span = progress.cursor.since(start);
                    if self.take_in(item, span, progress)?.is_break() {
                        return Ok(Some(span));
                    }
                }
                Err(fault) => self.pass_over(fault, parser.cursor.offset(), progress)?,
            }
        }
        match progress.conditions.pop() {
            Some(span) => Err(Diagnostic::at(span, "this `#ifdef` has no `#endif`")),
            None => Ok(None),
        }
    }

    /// Moves over the item that could not be read, unless the theory may depend on it. Its parser got to `reached`.
    fn pass_over(&mut self, fault: Diagnostic, reached: usize, progress: &mut Progress) -> Parsed {
        let start = progress.cursor;
        if progress.may_change_theory() {
            return Err(match start.near_heading().filter(|_| start.keyword().is_none()) {
                Some(heading) => fault.note(format!("did you mean `{heading}:`?")),
                None => fault,
            });
        }
        let mut parser = Parser::new(start, &self.model.theory.signature, &self.processes);
        parser.recover(reached);
        progress.cursor = parser.cursor;
        progress.follows_list = false;
        let unread = progress.cursor.since(start);
        let [first, last] = [unread.start, unread.end].map(|offset| progress.line(offset));
        let lines = if first == last { format!("line {first}") } else { format!("lines {first} to {last}") };
        self.model.warnings.push(fault.note(format!("this text is not read: {lines}")));
        self.model.unread.push(unread);
        Ok(())
    }

    /// Adds an item to the model, or does what it directs. Breaks at the `end`.
    fn take_in(&mut self, item: Item, span: Span, progress: &mut Progress) -> Parsed<ControlFlow<()>> {
        match item {
            Item::Builtins(_) | Item::Functions(_) | Item::Equations(_) | Item::Macros(_) => {
                progress.follows_list = true
            }
            Item::Rule(_) | Item::Outline(_) => progress.follows_list = false,
            _ => {}
        }
        match item {
            Item::Builtins(names) => self.add_builtins(names)?,
            Item::Functions(declarations) => self.add_functions(declarations, progress)?,
            Item::Equations(equations) => self.add_equations(equations, progress)?,
            Item::Macros(macros) => self.add_macros(macros, progress)?,
            Item::Rule(rule) => self.model.rules.push(*rule),
            Item::Outline(outline) => self.add_outline(outline),
            Item::Define(flag) => drop(self.flags.insert(flag)),
            Item::Include(path) => self.include(&path, span, progress.file)?,
            Item::IfDef(chosen) => {
                progress.conditions.push(span);
                if chosen == Branch::Else {
                    progress.cursor.skip_branch(Branch::Then, progress.nesting);
                }
            }
            Item::Else | Item::EndIf if progress.conditions.is_empty() => {
                return Err(Diagnostic::at(span, "there is no `#ifdef` for this"));
            }
            Item::Else => progress.cursor.skip_branch(Branch::Else, progress.nesting),
            Item::EndIf => drop(progress.conditions.pop()),
            Item::End if progress.conditions.is_empty() => {
                self.warn_after_end(progress.cursor);
                return Ok(ControlFlow::Break(()));
            }
            Item::End => self.model.warnings.push(Diagnostic::at(span, "an `end` inside `#ifdef` ends nothing")),
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Authors keep notes after the `end`, so only what looks like a part of the theory is worth a warning.
    fn warn_after_end(&mut self, mut cursor: Cursor) {
        while !cursor.is_exhausted() {
            if cursor.at_theory_item() && !cursor.at("#") {
                self.model.warnings.push(cursor.fault("this stands after the theory's `end`, so it is not read"));
                return;
            }
            cursor.skip_token();
        }
    }

    fn include(&mut self, path: &str, span: Span, from: &File) -> Parsed {
        self.includes += 1;
        if self.includes > MOST_INCLUDES {
            return Err(Diagnostic::at(span, format!("too many files are included: the limit is {MOST_INCLUDES}")));
        }
        let file = (self.open)(from, path).map_err(|reason| Diagnostic::at(span, reason))?;
        if self.including.len() > DEEPEST_INCLUDE {
            return Err(Diagnostic::at(span, format!("files are included too deeply: the limit is {DEEPEST_INCLUDE}")));
        }
        // With more flags than before, a file may take another branch and stop including itself.
        let visit = (file.text.clone(), self.flags.len());
        if self.including.contains(&visit) {
            return Err(Diagnostic::at(span, format!("include cycle: {} includes itself", quoted(path))));
        }
        self.including.push(visit);
        self.model.files.push(file.clone());
        self.items(&mut Progress::new(&file))?;
        self.including.pop();
        Ok(())
    }

    /// Keeps the error, if there is one, and lets reading go on unless there are too many.
    fn note(&mut self, outcome: Parsed) -> Parsed {
        self.errors.extend(outcome.err());
        if self.errors.len() >= MOST_MESSAGES {
            return Err(Diagnostic::new("there are too many errors, so the rest of the model is not read"));
        }
        Ok(())
    }

    fn add_builtins(&mut self, names: Vec<Word>) -> Parsed {
        for name in names {
            let outcome = add_builtin(&mut self.model.theory, &name);
            self.note(outcome)?;
            self.model.builtins.push(name);
        }
        Ok(())
    }

    fn add_functions(&mut self, declarations: Vec<Declaration>, progress: &Progress) -> Parsed {
        for declaration in declarations {
            let outcome = self.model.theory.declare(&declaration, progress.origin(declaration.span));
            self.note(outcome)?;
            self.model.declarations.push(declaration);
        }
        Ok(())
    }

    fn add_equations(&mut self, equations: Equations, progress: &Progress) -> Parsed {
        for equation in &equations.list {
            let outcome = self.model.theory.add_equation(equation, progress.origin(equation.span));
            self.note(outcome)?;
        }
        self.model.equations.push(equations);
        Ok(())
    }

    /// To the theory, a macro is a private destructor without equations.
    fn add_macros(&mut self, macros: Vec<Macro>, progress: &Progress) -> Parsed {
        for definition in macros {
            let span = definition.span;
            let arity = definition.parameters.len();
            let attributes = ["private", "destructor"].map(|text| Word { text: text.into(), span }).into();
            let declaration = Declaration { name: definition.name.clone(), arity, attributes, span };
            let outcome = self.model.theory.declare(&declaration, progress.origin(span));
            self.note(outcome)?;
            self.model.macros.push(definition);
        }
        Ok(())
    }

    fn add_outline(&mut self, outline: Outline) {
        if let (Kind::ProcessDefinition, Some(name)) = (outline.kind, &outline.name) {
            self.processes.insert(name.text.clone());
        }
        self.model.outlines.push(outline);
    }
}
