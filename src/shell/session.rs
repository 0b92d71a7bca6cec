//! The state of a session, and the dispatch of its commands.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::console::Console;
use super::failure::{Failure, Outcome};
use super::questions::Spare;
use super::sources::Sources;
use super::streams::Stream;
use super::{files, help};
use crate::budget::Budget;
use crate::module::{Catalog, Namespace};
use crate::narrow::TreeId;
use crate::syntax::ast::{Command, Listing, Setting};
use crate::syntax::{Diagnostic, Span};
use crate::view::{Exploration, Switches};

/// For `expand` and `check`, until the user sets a timeout.
const EXPLORING_TIME: Duration = Duration::from_secs(10);
const DEFAULT_MEMORY: usize = 4096;

#[derive(Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Timeout {
    #[default]
    Default,
    Off,
    Seconds(f64),
}

#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub struct Settings {
    pub show: Switches,
    pub timeout: Timeout,
    /// In MiB.
    pub memory: usize,
}

/// What `save session` saves.
pub struct State {
    pub library: Catalog,
    pub module: Option<String>,
    pub trees: BTreeMap<TreeId, Exploration>,
    pub tree: Option<TreeId>,
    /// Numbers are not used again after a tree is dropped.
    pub trees_made: usize,
    pub settings: Settings,
}

/// Who is at the other end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    Script,
    Prompt,
    /// A program that takes us for Maude. It gets no tree, and nothing on standard error.
    Client,
}

pub struct Shell {
    pub(super) state: State,
    pub(super) console: Console,
    pub(super) sources: Sources,
    pub(super) audience: Audience,
    /// What `continue` goes on with.
    pub(super) stream: Option<Stream>,
    pub(super) spare: Spare,
    /// The files being read, outermost first.
    pub(super) loading: Vec<PathBuf>,
    /// For `#ifdef` in Tamarin models.
    pub(super) flags: Vec<String>,
    pub(super) interrupt: Arc<AtomicBool>,
    pub(super) failed: bool,
    pub(super) finished: bool,
}

fn resident_memory() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}

impl Shell {
    pub(super) fn new(console: Console) -> Self {
        let settings = Settings { show: Switches::default(), timeout: Timeout::Default, memory: DEFAULT_MEMORY };
        Self {
            state: State {
                library: Catalog::default(),
                module: None,
                trees: BTreeMap::new(),
                tree: None,
                trees_made: 0,
                settings,
            },
            console,
            sources: Sources::default(),
            audience: Audience::Script,
            stream: None,
            spare: Spare::default(),
            loading: Vec::new(),
            flags: Vec::new(),
            interrupt: Arc::default(),
            failed: false,
            finished: false,
        }
    }

    /// The limits of one command that starts now.
    pub(super) fn budget(&self, exploring: bool) -> Budget {
        let Settings { timeout, memory, .. } = self.state.settings;
        let budget = Budget::default()
            .with_interrupt(self.interrupt.clone())
            .with_memory(memory.saturating_mul(1 << 20), resident_memory);
        match timeout {
            Timeout::Seconds(seconds) => budget.within(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
            Timeout::Default if exploring => budget.within(EXPLORING_TIME),
            _ => budget,
        }
    }

    pub(super) fn warn(&mut self, warning: &Diagnostic) {
        if self.audience != Audience::Client {
            self.console.message(&self.sources.render(warning, false, self.console.message_style));
        }
    }

    /// An error without a place of its own gets `place`.
    pub(super) fn report(&mut self, failure: Failure, place: Option<Span>) {
        let errors = match failure {
            Failure::Errors(errors) => errors,
            Failure::Output(error) => {
                let said = std::mem::replace(&mut self.finished, true);
                if said || error.kind() == std::io::ErrorKind::BrokenPipe {
                    return;
                }
                vec![Diagnostic::new(format!("cannot write the output: {}", files::reason(&error)))]
            }
        };
        self.failed = true;
        for mut error in errors {
            error.span = error.span.or(place.filter(|_| self.audience == Audience::Script || !self.loading.is_empty()));
            match self.audience {
                Audience::Client => drop(writeln!(self.console, "Warning: {}", error.message)),
                _ => self.console.message(&self.sources.render(&error, true, self.console.message_style)),
            }
        }
    }

    pub(super) fn flush(&mut self) {
        if let Err(error) = self.console.flush() {
            self.report(error.into(), None);
        }
    }

    pub(super) fn execute(&mut self, command: Command, place: Span) -> Outcome {
        match command {
            Command::Ask(question) => self.ask(&question, place),
            Command::Continue(count) => self.resume(count),
            Command::Select(name) => self.select(&name),
            Command::Load(name) => self.load(&name),
            Command::Set(setting) => self.set(setting),
            Command::ShowModule(part, name) => self.show_module(part, name.as_ref()),
            Command::List(Listing::Modules) => self.list_units(false),
            Command::List(Listing::Views) => self.list_units(true),
            Command::List(listing) => self.list(listing),
            Command::CheckFvp(name) => self.check_fvp(name.as_ref()),
            Command::CheckTheory(name) => self.check_theory(name.as_ref()),
            Command::Expand(reach, from) => self.expand(reach, from),
            Command::Collapse(node) => self.collapse(node),
            Command::ShowTree { tree, from, depth } => self.show_tree(tree, from, depth),
            Command::ShowNode(detail, node) => self.show_node(detail, node),
            Command::SelectTree(number) => self.select_tree(number),
            Command::DropTree(number) => self.drop_tree(number),
            Command::Compare(first, second) => self.compare([first, second]),
            Command::Query { all, pattern } => self.query(all, &pattern, place),
            Command::Export { format, path, file } => self.export(format, path, file.as_ref()),
            Command::Save(file) => self.save(&file),
            Command::Restore(file) => self.restore(&file),
            Command::Help(topic) => help::show(&mut self.console, topic.as_ref()),
            Command::Quit | Command::Eof => {
                self.finished |= matches!(command, Command::Quit) || self.loading.is_empty();
                Ok(())
            }
        }
    }

    fn set(&mut self, setting: Setting) -> Outcome {
        let settings = &mut self.state.settings;
        match setting {
            Setting::Include(name, on) => {
                let library = &mut self.state.library;
                if on {
                    library.require(&name, Namespace::Modules)?;
                }
                library.includes.retain(|other| *other != name.text);
                library.includes.extend(on.then_some(name.text));
            }
            Setting::Timeout(seconds) => settings.timeout = seconds.map_or(Timeout::Off, Timeout::Seconds),
            Setting::Memory(mebibytes) => settings.memory = mebibytes,
            Setting::Show(name, on) => *settings.show.named(&name) = on,
            Setting::Ignored => {}
        }
        Ok(())
    }
}
