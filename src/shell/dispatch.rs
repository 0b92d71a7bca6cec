//! From a command to the method that carries it out.

use super::failure::Outcome;
use super::input::FrontEnd;
use super::settings::Timeout;
use super::{Shell, help, load};
use crate::analysis::Hits;
use crate::module::{Includes, Namespace};
use crate::syntax::Span;
use crate::syntax::ast::{Command, Listing, Setting, Unit};

/// Scripts and the prompt take each item as it is.
impl FrontEnd for Shell {
    fn shell(&mut self) -> &mut Shell {
        self
    }

    fn enter(&mut self, unit: Unit, _: Span) -> Outcome {
        self.supply_framework(&unit)?;
        if self.sets_aside_unit(&unit) {
            return Ok(());
        }
        self.declare(unit, Includes::Implicit)
    }

    fn execute(&mut self, command: Command, place: Span) -> Outcome {
        if self.sets_aside_command(&command) {
            return Ok(());
        }
        if !matches!(command, Command::Load(_) | Command::Set(_) | Command::Select(_)) {
            self.release_warnings();
        }
        match command {
            Command::Ask(request) => self.ask(&request, place),
            Command::Narrow(command) => self.narrow(&command, place),
            Command::ExploreRules(command, plain) => self.explore_rules(&command, &plain, place),
            Command::ShowStates(view) => self.show_states(view),
            Command::Continue(count) => self.resume(count),
            Command::Select(name) => self.select(&name),
            Command::Load(name) => load::load(self, &name),
            Command::Set(setting) => self.set(setting),
            Command::ShowModule(part, name) => self.show_module(part, name.as_ref()),
            Command::List(Listing::Modules) => self.list_units(Namespace::Modules),
            Command::List(Listing::Views) => self.list_units(Namespace::Views),
            Command::List(Listing::Variants) => self.list_variants(),
            Command::List(Listing::Resultants) => self.list_resultants(),
            Command::List(Listing::Stats) => self.list_stats(),
            Command::List(Listing::Trees) => self.list_trees(),
            Command::CheckFvp(name) => self.check_fvp(name.as_ref()),
            Command::CheckTheory(name) => self.check_theory(name.as_ref()),
            Command::CheckModel(name) => self.check_model(name.as_ref()),
            Command::Repair { module, file } => self.repair(module.as_ref(), file.as_ref()),
            Command::Expand(reach, from) => self.expand(reach, from),
            Command::Collapse(node) => self.collapse(node),
            Command::ShowTree { tree, from, depth } => self.show_tree(tree, from, depth),
            Command::ShowNode(detail, node) => self.show_node(detail, node),
            Command::SelectTree(number) => self.select_tree(number),
            Command::DropTree(number) => self.drop_tree(number),
            Command::Compare(first, second) => self.compare(first, second),
            Command::Query { all: true, pattern } => self.query(Hits::All, &pattern, place),
            Command::Query { all: false, pattern } => self.query(Hits::First, &pattern, place),
            Command::Export { format, path, file } => self.export(format, path, file.as_ref()),
            Command::Browse => self.browse(),
            Command::Save(file) => self.save(&file),
            Command::Restore(file) => self.restore(&file),
            Command::Help(topic) => help::show(&mut self.console, topic.as_ref()),
            // Inside a file, `eof` does not get here: it ends the reading of that file.
            Command::Quit | Command::Eof => {
                self.finished = true;
                Ok(())
            }
        }
    }
}

impl Shell {
    fn set(&mut self, setting: Setting) -> Outcome {
        let settings = &mut self.state.settings;
        match setting {
            Setting::Include(name) => self.include(name)?,
            Setting::Exclude(name) => self.state.catalog.includes.retain(|other| *other != name.text),
            Setting::Timeout(seconds) => settings.timeout = seconds.map_or(Timeout::Off, Timeout::Seconds),
            Setting::Memory(mebibytes) => settings.memory = mebibytes,
            Setting::Show { switch, on } => settings.show.set(&switch, on),
            Setting::Ignored => {}
        }
        Ok(())
    }
}
