//! Feeds text to a front end: whole files and scripts, or lines as they arrive.

use std::io::{BufRead, BufReader, Read};
use std::rc::Rc;
use std::sync::atomic::Ordering;

use super::browse::Keys;
use super::failure::{Failure, Outcome};
use super::{Shell, files, help};
use crate::syntax::ast::{Command, Item, Unit};
use crate::syntax::{Diagnostic, Next, Reader, Span};

/// What the end of a text means for a command that has no period yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// It is a mistake.
    File,
    /// The command is whole.
    Argument,
    /// More lines may follow.
    Open,
    /// More lines may follow, unless the command is on one line and is whole.
    Typed,
}

impl Ending {
    fn is_open(self) -> bool {
        matches!(self, Self::Open | Self::Typed)
    }
}

/// Whoever takes the items of the input: the shell itself, or something that stands in front of it.
pub trait FrontEnd {
    fn shell(&mut self) -> &mut Shell;

    fn enter(&mut self, unit: Unit, place: Span) -> Outcome;

    fn execute(&mut self, command: Command, place: Span) -> Outcome;

    /// Called once for each item, also for one that cannot be read. `ending` is that of its text.
    fn conclude(&mut self, outcome: Outcome, place: Option<Span>, ending: Ending) {
        // What was just typed need not be quoted.
        let place = place.filter(|_| ending != Ending::Typed);
        if let Err(failure) = outcome {
            self.shell().report(failure, place);
        }
    }

    /// The printable text of some lines of a stream.
    fn decode(&self, bytes: &[u8]) -> Result<String, String> {
        files::decode(bytes)
    }

    /// Called before waiting for input.
    fn flush_output(&mut self) {
        self.shell().flush();
    }
}

/// The lines of an input that do not yet make a command or a unit.
#[derive(Default)]
pub struct Pending {
    pub text: String,
    lines_before: usize,
    /// The text is the start of a unit, so only a line that can end it is worth another look.
    in_unit: bool,
}

/// Runs a whole text, which is printable.
pub fn run_text(front: &mut dyn FrontEnd, name: &str, text: &str, ending: Ending) {
    run(front, name, text.into(), 0, ending);
}

/// Adds printable lines, and runs what is then whole.
pub fn feed(front: &mut dyn FrontEnd, name: &str, pending: &mut Pending, lines: &str, ending: Ending) {
    let was_waiting = !pending.text.is_empty() && ending != Ending::File;
    pending.text.push_str(lines);
    // Reading the pending text again for every line would take quadratic time.
    let may_end_it = lines.contains("end") || (!pending.in_unit && lines.contains(['.', ')']));
    if was_waiting && !may_end_it {
        return;
    }
    let used = run(front, name, pending.text.as_str().into(), pending.lines_before, ending);
    pending.lines_before += pending.text[..used].matches('\n').count();
    pending.text.drain(..used);
    let first_word = pending.text.split_whitespace().next();
    pending.in_unit = ending != Ending::Typed && matches!(first_word, Some("fmod" | "mod" | "fth" | "th" | "view"));
}

/// Runs each command as soon as its last line arrives.
pub fn run_stream(front: &mut dyn FrontEnd, name: &str, input: &mut BufReader<impl Read>) {
    let mut pending = Pending::default();
    // UTF-16 cannot be cut into lines at a byte.
    let is_utf16 = input.fill_buf().is_ok_and(|start| files::utf16(start).is_some());
    while !front.shell().finished {
        if !input.buffer().contains(&b'\n') {
            front.flush_output();
        }
        let room = files::LARGEST_SOURCE.saturating_sub(pending.text.len() as u64);
        let mut limited = input.by_ref().take(room + 1);
        let mut bytes = Vec::new();
        let read = if is_utf16 { limited.read_to_end(&mut bytes) } else { limited.read_until(b'\n', &mut bytes) };
        let lines = match read {
            Ok(_) if limited.limit() == 0 => {
                Err(format!("a command is too large: the limit is {} MiB", files::LARGEST_SOURCE >> 20))
            }
            Ok(0) => return feed(front, name, &mut pending, "", Ending::File),
            Ok(_) => front.decode(&bytes),
            Err(error) => Err(files::reason(&error)),
        };
        if front.shell().keys != Keys::Absent {
            front.shell().keys = if input.buffer().is_empty() { Keys::Script } else { Keys::ScriptAhead };
        }
        match lines {
            Ok(lines) => feed(front, name, &mut pending, &lines, Ending::Open),
            Err(reason) => {
                let error = Diagnostic::new(format!("cannot read {name}: {reason}"));
                return front.conclude(Err(error.into()), None, Ending::File);
            }
        }
    }
}

/// What came of the next item of a text.
enum Step {
    /// With the item's place, if it could be read.
    Done(Outcome, Option<Span>),
    /// The item is not whole yet.
    Wait,
    End,
}

/// Runs the items of a text, and gives the length of the part that was used.
fn run(front: &mut dyn FrontEnd, name: &str, text: Rc<str>, lines_before: usize, ending: Ending) -> usize {
    let source = front.shell().sources.add(name, text.clone(), lines_before);
    let mut reader = Reader::new(&text, source, 0);
    let mut used = text.len();
    let mut has_unit = false;
    while !front.shell().finished && !front.shell().interrupt.load(Ordering::Relaxed) {
        let start = reader.offset();
        let next = reader.read();
        has_unit |= matches!(next, Next::Item(Item::Unit(_), _));
        match take(front, next, &text[start..], ending) {
            Step::Done(outcome, place) => front.conclude(outcome, place, ending),
            Step::Wait => {
                used = start;
                break;
            }
            Step::End => break,
        }
    }
    // A unit points into its text for as long as it lives.
    if !has_unit {
        front.shell().sources.discard(source);
    }
    used
}

/// `rest` is the text from the start of `next` on.
fn take(front: &mut dyn FrontEnd, next: Next, rest: &str, ending: Ending) -> Step {
    match next {
        Next::End => Step::End,
        Next::Item(Item::Command(Command::Eof), _) if !front.shell().loading.is_empty() => Step::End,
        Next::Item(Item::Command(command), place) => Step::Done(carry_out(front, command, place), Some(place)),
        Next::Item(Item::Unit(unit), place) => Step::Done(front.enter(*unit, place), Some(place)),
        Next::Error(error, _) if ending.is_open() && error.unfinished => Step::Wait,
        Next::Error(..) | Next::Unended(..) if front.shell().passes_over(rest) => Step::Done(Ok(()), None),
        Next::Error(error, first_word) => {
            front.shell().refuse_unreadable(rest);
            unreadable(error, &first_word)
        }
        Next::Unended(command, place) => take_unended(front, command, place, rest, ending),
    }
}

/// The text ends inside a command.
fn take_unended(
    front: &mut dyn FrontEnd,
    command: Result<Command, Diagnostic>,
    place: Span,
    text: &str,
    ending: Ending,
) -> Step {
    let is_one_typed_line = ending == Ending::Typed && !text.trim_end().contains('\n');
    if ending.is_open() && !is_one_typed_line {
        return Step::Wait;
    }
    let command = match command {
        Ok(command) => command,
        Err(error) if is_one_typed_line && error.unfinished => return Step::Wait,
        Err(error) => return unreadable(error, text.split_whitespace().next().unwrap_or_default()),
    };
    if ending == Ending::File {
        let error = Diagnostic::at(place, "a period is missing at the end of this command");
        return Step::Done(Err(error.into()), None);
    }
    // Only reading its terms can show that a typed command goes on in the next line.
    match carry_out(front, command, place) {
        Err(Failure::Errors(errors)) if is_one_typed_line && errors.iter().any(|error| error.unfinished) => Step::Wait,
        outcome => Step::Done(outcome, Some(place)),
    }
}

fn unreadable(mut error: Diagnostic, first_word: &str) -> Step {
    error.notes.extend(help::usage(first_word));
    Step::Done(Err(error.into()), None)
}

fn carry_out(front: &mut dyn FrontEnd, command: Command, place: Span) -> Outcome {
    front.shell().grow_postponed_trees(&command)?;
    front.execute(command, place)
}
