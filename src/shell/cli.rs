//! The command line.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use super::console::Console;
use super::input::Ending;
use super::session::{Audience, Shell, Timeout};
use super::sources::printable;
use crate::syntax::Diagnostic;
use crate::view::Style;

/// Maude's flags that change nothing here.
const IDLE_FLAGS: &[&str] = &["-no-tecla", "-tecla", "-no-wrap", "-no-advise", "-no-prelude"];
const DEFAULT_WIDTH: usize = 80;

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
    text.parse()
        .ok()
        .filter(|&seconds| seconds > 0.0 && seconds <= 1e9)
        .ok_or_else(|| "a number of seconds above 0 is needed".into())
}

fn from_maude(argument: OsString) -> Option<OsString> {
    match argument.to_str() {
        Some(flag) if IDLE_FLAGS.contains(&flag) => None,
        Some(flag @ ("-interactive" | "-batch" | "-no-banner")) => Some(format!("-{flag}").into()),
        Some("-no-ansi-color") => Some("--color=never".into()),
        Some("-ansi-color") => Some("--color=always".into()),
        _ => Some(argument),
    }
}

/// The terminal's width, or else that of `COLUMNS`.
pub fn width() -> usize {
    let terminal = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    terminal.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok()).unwrap_or(DEFAULT_WIDTH).clamp(40, 1000)
}

impl Options {
    fn style(&self, is_terminal: bool) -> Style {
        let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or_default().to_lowercase();
        let plain = variable("NO_COLOR").is_some() || variable("TERM").is_some_and(|term| term == "dumb");
        let color =
            !self.interactive && (self.color == When::Always || (self.color == When::Auto && is_terminal && !plain));
        Style {
            color,
            unicode: is_terminal && !self.ascii && (locale.contains("utf-8") || locale.contains("utf8")),
            width: width(),
        }
    }
}

/// Runs the `glints` program with the process's arguments.
pub fn main() -> ExitCode {
    let options = Options::parse_from(std::env::args_os().filter_map(from_maude));
    // Each style decides for itself whether to use colour.
    colored::control::set_override(true);
    let watched = io::stderr().is_terminal();
    let mut shell = Shell::new(Console::streams(
        options.style(io::stdout().is_terminal()),
        options.style(watched),
        watched && !options.interactive,
    ));
    let settings = &mut shell.state.settings;
    settings.timeout = options.timeout.map_or(settings.timeout, Timeout::Seconds);
    settings.memory = options.memory.map_or(settings.memory, |mebibytes| mebibytes as usize);
    shell.flags = options.flags.clone();
    let is_script = |file: &PathBuf| file.extension().is_some_and(|extension| extension == "glints");
    let has_job = !options.commands.is_empty() || options.files.iter().any(is_script);
    let prompts = !options.interactive && (options.prompt || (!options.batch && !has_job && io::stdin().is_terminal()));
    if prompts {
        shell.catch_interrupts();
        if !options.no_banner {
            let _ = writeln!(
                shell.console,
                "glints {}. `help` lists the commands, and Ctrl-D leaves.",
                env!("CARGO_PKG_VERSION")
            );
        }
    }
    if options.interactive {
        shell.audience = Audience::Client;
    }
    for file in &options.files {
        if !shell.finished
            && let Err(failure) = shell.load_file(file)
        {
            shell.report(failure, None);
        }
    }
    for command in &options.commands {
        shell.run_text("-e", &printable(command), Ending::Argument);
    }
    if prompts && !shell.finished {
        // Mistakes at the prompt were seen there, and do not make the program fail.
        match shell.prompt() {
            Ok(()) => shell.failed = false,
            Err(error) => shell.report(Diagnostic::new(format!("cannot read from the terminal: {error}")).into(), None),
        }
    } else if !shell.finished
        && (options.interactive || (!has_job && (options.files.is_empty() || !io::stdin().is_terminal())))
    {
        if options.interactive {
            shell.client_prompt();
            shell.flush();
        }
        shell.run_stream("standard input", io::BufReader::with_capacity(1 << 16, io::stdin().lock()));
    }
    shell.flush();
    let status = ExitCode::from(u8::from(shell.failed));
    // The system frees large trees faster than their destructors do.
    std::mem::forget(shell);
    status
}
