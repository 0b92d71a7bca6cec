//! `-interactive`: stands in for Maude before a program such as Tamarin. All that is special for a client is here.
//!
//! Tamarin takes any reply, and even a closed pipe, for an answer. If that is an error message, it goes on as though a
//! rule had no variants, and may verify a false lemma. So each reply is collected in memory, and is sent with its
//! prompt only when it is whole. After a request that cannot be answered in full nothing more is sent, and the pipe
//! stays open until the client closes its own.

mod bytes;
mod complaints;
mod order;
mod refutation;
mod statements;
mod unifiers;

use std::io::{self, BufReader, BufWriter, Stdout, Write};
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::console::BUFFER;
use super::failure::Outcome;
use super::input::{Ending, FrontEnd, run_stream};
use super::{Shell, Status, load};
use crate::budget::Budget;
use crate::module::Module;
use crate::syntax::Span;
use crate::syntax::ast::{Command, Request, Unit, Verb};
use complaints::Complaints;
use order::VariableOrder;

const PROMPT: &[u8] = b"Maude> ";
/// A request for variants that takes longer than this may never end.
const PATIENCE: Duration = Duration::from_secs(3);

struct Client {
    /// Its console is in memory.
    shell: Shell,
    replies: BufWriter<Stdout>,
    complaints: Complaints,
    order: VariableOrder,
    /// The last module whose finite variant property we tried to refute.
    suspect: Option<Rc<Module>>,
    /// Whether a request was left without a reply.
    has_refused: bool,
}

/// Runs the command line's `arguments`, and then answers the requests on standard input.
pub fn serve(mut shell: Shell, arguments: impl FnOnce(&mut dyn FrontEnd)) -> Status {
    shell.console.separates_commands = false;
    let mut client = Client {
        shell,
        replies: BufWriter::with_capacity(BUFFER, io::stdout()),
        complaints: Complaints::default(),
        order: VariableOrder::default(),
        suspect: None,
        has_refused: false,
    };
    panic::set_hook(Box::new(complaints::report_panic));
    let conversation = panic::catch_unwind(AssertUnwindSafe(|| client.converse(arguments)));
    if conversation.is_err() {
        client.refuse(b"");
    }
    client.flush_output();
    if client.has_refused {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
    }
    let status = client.shell.status;
    // The system frees large trees faster than their destructors do.
    std::mem::forget(client);
    status
}

impl Client {
    fn converse(&mut self, arguments: impl FnOnce(&mut dyn FrontEnd)) {
        arguments(self);
        if self.shell.finished {
            return;
        }
        self.send(PROMPT);
        self.flush_output();
        run_stream(self, "standard input", &mut BufReader::with_capacity(BUFFER, io::stdin().lock()));
        if self.has_refused {
            // The wait may be long, and a search may have left gigabytes behind.
            self.shell.state.trees.clear();
            self.shell.paused = None;
        }
    }

    fn send(&mut self, text: &[u8]) {
        if let Err(error) = self.replies.write_all(&bytes::as_sent(text)) {
            self.shell.report(error.into(), None);
        }
    }

    /// Ends the conversation. `cause` is the shell's messages.
    fn refuse(&mut self, cause: &[u8]) {
        self.flush_output();
        self.complaints.refusal(cause);
        self.has_refused = true;
        self.shell.status = Status::Failed;
        self.shell.finished = true;
    }

    fn ask(&mut self, request: &Request, place: Span) -> Outcome {
        if request.verb.narrows() {
            // Replies to earlier requests must not wait behind one that may never end.
            self.flush_output();
        }
        let budget = self.shell.budget_for(request.verb);
        if !matches!(request.verb, Verb::Variants | Verb::IrredundantVariants) {
            return self.answer(request, place, &budget);
        }
        let module = self.shell.module(request.module.as_ref())?;
        if self.suspect.as_ref().is_some_and(|suspect| Rc::ptr_eq(suspect, &module)) {
            return self.answer(request, place, &budget);
        }
        let start = Instant::now();
        let outcome = self.answer(request, place, &budget.clone().within(PATIENCE));
        let is_slow = start.elapsed() >= PATIENCE;
        let was_stopped = self.shell.paused.is_some();
        if outcome.is_ok() || !(is_slow || was_stopped) {
            return outcome;
        }

        // The search is slow or has met a limit. Its memory is given back before the attempt to say why.
        let has_met_limit = !is_slow || budget.check().is_err();
        self.shell.console.take();
        self.shell.state.trees.clear();
        self.shell.paused = None;
        if let Some(proof) = refutation::attempt(&module, self.shell.state.settings.memory_budget()) {
            self.complaints.refutation(&proof);
        }
        self.suspect = Some(module);
        if has_met_limit {
            return outcome;
        }
        // This term may still have finitely many. Starting anew keeps the reply independent of the machine's speed.
        self.answer(request, place, &budget)
    }

    fn answer(&mut self, request: &Request, place: Span, budget: &Budget) -> Outcome {
        let mut problem = self.shell.read_problem(request, place, budget)?;
        self.order.meet_request(&problem);
        if !matches!(request.verb, Verb::Parse | Verb::Reduce) {
            self.order.arrange(&mut problem);
        }
        if request.verb == Verb::Unify && request.bound.is_none() {
            self.shell.echo(request, &problem)?;
            return unifiers::last_first(&mut self.shell, problem, budget);
        }
        let outcome = self.shell.answer(request, problem, budget);
        if request.verb.narrows() && request.verb != Verb::Explore {
            self.drop_trees();
        }
        outcome
    }

    /// Memory stays flat over many requests: the only tree that is kept is one that can still be continued.
    fn drop_trees(&mut self) {
        let needed = self.shell.paused.as_ref().and_then(|paused| paused.session_tree());
        self.shell.state.trees.retain(|&number, _| Some(number) == needed);
    }
}

impl FrontEnd for Client {
    fn shell(&mut self) -> &mut Shell {
        &mut self.shell
    }

    fn enter(&mut self, unit: Unit, _: Span) -> Outcome {
        let dropped = statements::enter_without_faulty(&mut self.shell, unit)?;
        for warning in dropped {
            self.complaints.warning(warning.as_bytes());
        }
        self.complaints.warning(&self.shell.console.take().messages);
        // A module that was set aside has no equations.
        if let Ok(module) = self.shell.module(None) {
            for equation in &module.theory.equations {
                self.order.meet(&module, &equation.variables);
            }
        }
        Ok(())
    }

    fn execute(&mut self, command: Command, place: Span) -> Outcome {
        match command {
            Command::Ask(request) => self.ask(&request, place),
            Command::Load(name) => load::load(self, &name),
            Command::Continue(count) => {
                self.shell.resume(count)?;
                self.drop_trees();
                Ok(())
            }
            command => self.shell.execute(command, place),
        }
    }

    fn conclude(&mut self, outcome: Outcome, place: Option<Span>, ending: Ending) {
        if self.has_refused {
            return;
        }
        if let Err(failure) = outcome {
            self.shell.report(failure, place);
        }
        // The warnings about a request that has its full answer are for people, and are dropped.
        let transcript = self.shell.console.take();
        if self.shell.status != Status::Whole {
            return self.refuse(&transcript.messages);
        }
        self.send(&transcript.results);
        // The items of a file are no requests.
        if ending == Ending::Open && !self.shell.finished {
            self.send(PROMPT);
        }
    }

    fn decode(&self, line: &[u8]) -> Result<String, String> {
        Ok(bytes::received(line))
    }

    fn flush_output(&mut self) {
        if let Err(error) = self.replies.flush() {
            self.shell.report(error.into(), None);
        }
    }
}
