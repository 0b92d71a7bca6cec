//! `glints --check`: the report of `check model` on each file, and an exit status for all.

mod reading;
mod survey;

use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::failure::{Failure, Outcome};
use super::sources::{Severity, printable};
use super::{Console, Shell};
use crate::answer::model::{self, ModelReport};
use crate::syntax::Diagnostic;
use crate::view;
use survey::Survey;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    Text,
    Json,
}

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grade {
    Well,
    Faulty,
    Unread,
}

impl Grade {
    fn status(self) -> u8 {
        match self {
            Self::Well => 0,
            Self::Unread => 1,
            Self::Faulty => 3,
        }
    }
}

/// What there is to say about one file.
struct Checked {
    /// It holds the texts that the places point into.
    shell: Shell,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    reports: Vec<ModelReport>,
}

/// Each file gets a shell of its own from `new_shell`. Gives the exit status.
pub fn run(files: &[PathBuf], output: Output, console: &mut Console, new_shell: &dyn Fn() -> Shell) -> Outcome<u8> {
    let mut worst = Grade::Well;
    let mut data = Vec::new();
    // A reader that leaves early must not change the status.
    let mut written = Ok(());
    for (index, path) in files.iter().enumerate() {
        let progress = console.progress("checking", None);
        let checked = Checked::of(path, new_shell());
        drop(progress);
        worst = worst.max(checked.grade());
        if output == Output::Json {
            data.push(checked.json(path)?);
            continue;
        }
        if files.len() > 1 {
            let gap = if index > 0 { "\n" } else { "" };
            let name = printable(&path.display().to_string());
            written = written.and(writeln!(console, "{gap}==> {name}").map_err(Failure::from));
        }
        written = written.and(checked.show(console));
    }
    if output == Output::Json {
        written = view::model::json::write(console, worst.status(), data).map_err(Failure::from);
    }
    match written.and(console.flush().map_err(Failure::from)) {
        Err(Failure::Output(error)) if error.kind() == std::io::ErrorKind::BrokenPipe => Ok(worst.status()),
        written => written.map(|()| worst.status()),
    }
}

impl Checked {
    fn of(path: &Path, mut shell: Shell) -> Self {
        let Survey { modules, mut errors, warnings } = Survey::of(path, &mut shell);
        let mut reports = Vec::new();
        for module in modules {
            match model::check(module, &shell.exploring_budget()) {
                Ok(report) => reports.push(report),
                Err(halt) => errors.push(Diagnostic::new(halt.to_string())),
            }
        }
        Self { shell, errors, warnings, reports }
    }

    fn grade(&self) -> Grade {
        if !self.errors.is_empty() {
            Grade::Unread
        } else if self.reports.iter().all(ModelReport::is_well) {
            Grade::Well
        } else {
            Grade::Faulty
        }
    }

    fn show(&self, console: &mut Console) -> Outcome {
        let sources = &self.shell.sources;
        for (list, severity) in [(&self.warnings, Severity::Warning), (&self.errors, Severity::Error)] {
            for message in list {
                console.message(&sources.render(message, severity, console.message_style));
            }
        }
        let style = console.style;
        for (index, report) in self.reports.iter().enumerate() {
            if index > 0 {
                writeln!(console)?;
            }
            let no_trees = vec![None; report.assessment.rows.len()];
            view::model::show(console, report, &no_trees, &|span| sources.locate(span), style)?;
        }
        Ok(console.flush()?)
    }

    fn json(&self, path: &Path) -> Outcome<Value> {
        let locate = |span| self.shell.sources.locate(span);
        let mut modules = Vec::new();
        for report in &self.reports {
            modules.push(view::model::json::module(report, &locate)?);
        }
        Ok(json!({
            "file": path.display().to_string(),
            "status": self.grade().status(),
            "errors": view::model::json::messages(&self.errors, &locate),
            "warnings": view::model::json::messages(&self.warnings, &locate),
            "modules": modules,
        }))
    }
}
