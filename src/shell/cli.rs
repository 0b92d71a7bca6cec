//! The command line.

use std::ffi::OsString;
use std::io::{self, BufReader, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use super::browse::Keys;
use super::console::{self, Console};
use super::input::{Ending, FrontEnd, run_stream, run_text};
use super::load::load_file;
use super::settings::Timeout;
use super::sources::printable;
use super::{Shell, Status, check, client};
use crate::syntax::Diagnostic;
use crate::view::Style;

/// Maude's flags that change nothing here.
const IDLE_FLAGS: &[&str] = &["-no-tecla", "-tecla", "-no-wrap", "-no-advise", "-no-prelude"];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum When {
    Auto,
    Always,
    Never,
}

/// Look inside folding variant narrowing: variants, their trees, and the finite variant property.
#[derive(Parser)]
#[command(
    name = "glints",
    version,
    after_help = "Maude's single-dash flags are accepted, such as -batch, -no-banner and -interactive.\nAt the prompt, `help` lists the commands."
)]
#[command(args_override_self = true)]
struct Options {
    /// Modules (.maude), Tamarin models (.spthy) or scripts (.glints); after a script there is no prompt
    files: Vec<PathBuf>,
    /// Run a command after the files, and exit; may be repeated
    #[arg(short = 'e', value_name = "COMMAND", allow_hyphen_values = true)]
    commands: Vec<String>,
    /// Report what is wrong with each file, and exit: 0 if all is well, 1 if a file cannot be read, 3 for a fault
    #[arg(long, requires = "files", conflicts_with_all = ["commands", "prompt", "interactive"])]
    check: bool,
    /// With --check: give the reports as JSON
    #[arg(long, requires = "check")]
    json: bool,
    /// Never prompt
    #[arg(long, conflicts_with = "prompt")]
    batch: bool,
    /// Always prompt
    #[arg(short = 'i')]
    prompt: bool,
    /// Time limit for every command [default: 10 for `expand` and `check`, else none]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<f64>,
    /// Memory limit for every command [default: 4096]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    memory: Option<u32>,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: When,
    /// Draw trees without box-drawing characters
    #[arg(long)]
    ascii: bool,
    /// Define a flag for #ifdef in Tamarin models; may be repeated
    #[arg(short = 'D', value_name = "FLAG")]
    flags: Vec<String>,
    /// Answer a program over pipes, as Maude does
    #[arg(long, hide = true)]
    interactive: bool,
    #[arg(long, hide = true)]
    no_banner: bool,
}

fn seconds(text: &str) -> Result<f64, String> {
    match text.parse() {
        Ok(seconds) if seconds > 0.0 && seconds <= 1e9 => Ok(seconds),
        _ => Err("a number of seconds above 0 is needed".into()),
    }
}

/// Our spelling of one of Maude's flags, or none if it means nothing here. Other arguments stay as they are.
fn from_maude(argument: OsString) -> Option<OsString> {
    match argument.to_str() {
        Some(flag) if IDLE_FLAGS.contains(&flag) => None,
        Some(flag @ ("-interactive" | "-batch" | "-no-banner")) => Some(format!("-{flag}").into()),
        Some("-no-ansi-color") => Some("--color=never".into()),
        Some("-ansi-color") => Some("--color=always".into()),
        _ => Some(argument),
    }
}

fn environment(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

impl Options {
    fn style(&self, stream: &impl IsTerminal) -> Style {
        let wants_plain = environment("NO_COLOR").is_some() || environment("TERM").is_some_and(|term| term == "dumb");
        let color = match self.color {
            When::Always => true,
            When::Auto => stream.is_terminal() && !wants_plain,
            When::Never => false,
        };
        let locale =
            ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(environment).unwrap_or_default().to_lowercase();
        let is_utf8 = locale.contains("utf-8") || locale.contains("utf8");
        Style { color, unicode: stream.is_terminal() && is_utf8 && !self.ascii, width: console::width() }
    }

    fn console(&self) -> Console {
        let mut console = Console::streams(self.style(&io::stdout()), self.style(&io::stderr()));
        console.shows_progress = io::stderr().is_terminal();
        console
    }

    fn shell(&self, console: Console) -> Shell {
        let mut shell = Shell::new(console);
        if let Some(seconds) = self.timeout {
            shell.state.settings.timeout = Timeout::Seconds(seconds);
        }
        if let Some(mebibytes) = self.memory {
            shell.state.settings.memory = mebibytes as usize;
        }
        shell.flags = self.flags.clone();
        shell
    }

    /// Runs the files, and then the commands given with `-e`.
    fn run_arguments(&self, front: &mut dyn FrontEnd) {
        for file in &self.files {
            if !front.shell().finished {
                let outcome = load_file(front, file);
                front.conclude(outcome, None, Ending::File);
            }
        }
        for command in &self.commands {
            run_text(front, "-e", &printable(command), Ending::Argument);
        }
    }

    fn sequel(&self) -> Sequel {
        let is_script = |file: &PathBuf| file.extension().is_some_and(|extension| extension == "glints");
        let has_job = !self.commands.is_empty() || self.files.iter().any(is_script);
        let is_terminal = io::stdin().is_terminal();
        if self.prompt || (is_terminal && !has_job && !self.batch) {
            Sequel::Prompt
        } else if has_job || (is_terminal && !self.files.is_empty()) {
            Sequel::Nothing
        } else {
            Sequel::StandardInput
        }
    }
}

/// What follows the arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sequel {
    Prompt,
    StandardInput,
    Nothing,
}

/// Runs the `glints` program with the process's arguments.
pub fn main() -> ExitCode {
    let options = Options::parse_from(std::env::args_os().filter_map(from_maude));
    // Each style decides for itself whether to use colour.
    colored::control::set_override(true);
    if options.check {
        return run_check(&options);
    }
    let status = if options.interactive {
        client::serve(options.shell(Console::in_memory()), |front| options.run_arguments(front))
    } else {
        run_shell(&options)
    };
    if status == Status::Failed { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

fn run_check(options: &Options) -> ExitCode {
    let mut console = options.console();
    let output = if options.json { check::Output::Json } else { check::Output::Text };
    match check::run(&options.files, output, &mut console, &|| options.shell(Console::in_memory())) {
        Ok(status) => status.into(),
        Err(failure) => {
            options.shell(console).report(failure, None);
            ExitCode::FAILURE
        }
    }
}

fn run_shell(options: &Options) -> Status {
    let mut shell = options.shell(options.console());
    shell.keys = Keys::Free;
    let sequel = options.sequel();
    if sequel == Sequel::Prompt {
        shell.catch_interrupts();
        if !options.no_banner {
            let version = env!("CARGO_PKG_VERSION");
            let _ = writeln!(shell.console, "glints {version}. `help` lists the commands, and Ctrl-D leaves.");
        }
    }
    options.run_arguments(&mut shell);
    match sequel {
        _ if shell.finished => {}
        Sequel::Prompt => match shell.prompt() {
            // Mistakes at the prompt were seen there, and do not make the program fail.
            Ok(()) => shell.status = Status::Whole,
            Err(error) => shell.report(Diagnostic::new(format!("cannot read from the terminal: {error}")).into(), None),
        },
        Sequel::StandardInput => {
            let mut input = BufReader::with_capacity(console::BUFFER, io::stdin().lock());
            run_stream(&mut shell, "standard input", &mut input);
        }
        Sequel::Nothing => {}
    }
    shell.flush();
    let status = shell.status;
    // The system frees large trees faster than their destructors do.
    std::mem::forget(shell);
    status
}
