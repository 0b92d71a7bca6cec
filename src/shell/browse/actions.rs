//! All that the page can ask of the session. No action names a file or holds a command.
//!
//! Each is carried out by the method of its command, so it has the same limits and messages as at the prompt.

use std::io::Write;

use serde::{Deserialize, Serialize};

use crate::analysis::Hits;
use crate::narrow::{NodeNumber, TreeId};
use crate::shell::failure::Outcome;
use crate::shell::settings::Timeout;
use crate::shell::sources::printable;
use crate::shell::{Console, Shell};
use crate::syntax::ast::{Detail, NodeName, Reach, Verb};
use crate::syntax::{Span, read_request};
use crate::view::html::{self, Choice, Data};

pub enum Task {
    Page,
    Act(Order),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Order {
    /// The one that the page shows. It becomes the current tree.
    tree: usize,
    action: Action,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Action {
    Select,
    Expand {
        reach: Extent,
        from: Option<usize>,
    },
    /// An empty pattern forgets the last hits.
    Query {
        pattern: String,
    },
    Folded {
        node: usize,
    },
    AllFolded {
        node: usize,
    },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Extent {
    Level,
    Node,
    Depth(usize),
    Variants(usize),
    Embedding,
    All,
}

pub enum Reply {
    Page(Vec<u8>),
    Json(Vec<u8>),
    Failure(String),
}

/// What an action printed, and the tree after it.
#[derive(Serialize)]
struct Answer {
    output: String,
    /// Errors and warnings.
    messages: String,
    /// None if the tree is as it was, or the action failed.
    data: Option<Data>,
}

impl Shell {
    pub(super) fn reply_to(&mut self, task: &Task) -> Reply {
        match task {
            Task::Page => {
                let (page, answer) = self.aside(|shell| {
                    let mut page = Vec::new();
                    html::write(&mut page, &shell.page_data()?)?;
                    Ok(page)
                });
                page.map_or(Reply::Failure(answer.messages), Reply::Page)
            }
            Task::Act(order) => {
                let (data, answer) = self.aside(|shell| shell.obey(order));
                let answer = Answer { data: data.flatten(), ..answer };
                serde_json::to_vec(&answer).map_or_else(|error| Reply::Failure(error.to_string()), Reply::Json)
            }
        }
    }

    /// Collects what `work` prints. Its mistakes are seen on the page, and do not make the program fail.
    fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> (Option<T>, Answer) {
        let console = std::mem::replace(&mut self.console, Console::in_memory());
        let at_prompt = std::mem::replace(&mut self.at_prompt, false);
        let status = self.status;
        // The page has no Ctrl-C, so every action gets the time of an `expand`.
        let timeout = self.state.settings.timeout;
        self.state.settings.timeout = self.state.settings.exploring_time().map_or(Timeout::Off, Timeout::Seconds);

        let result = work(self).map_err(|failure| self.report(failure, None)).ok();
        let transcript = self.console.take();

        self.state.settings.timeout = timeout;
        self.status = status;
        self.at_prompt = at_prompt;
        self.console = console;
        let output = String::from_utf8_lossy(&transcript.results).into();
        let messages = String::from_utf8_lossy(&transcript.messages).into();
        (result, Answer { output, messages, data: None })
    }

    fn obey(&mut self, order: &Order) -> Outcome<Option<Data>> {
        self.select_tree(TreeId::new(order.tree))?;
        match order.action {
            Action::Select => {}
            Action::Expand { reach, from } => {
                // The tree may have grown before an error struck.
                if let Err(failure) = self.expand(reach.into(), from.map(node_name)) {
                    self.report(failure, None);
                }
            }
            Action::Query { ref pattern } => self.query_text(pattern)?,
            Action::Folded { node } => return self.show_node(Detail::Folded, node_name(node)).map(|()| None),
            Action::AllFolded { node } => return self.show_node(Detail::AllFolded, node_name(node)).map(|()| None),
        }
        self.page_data().map(Some)
    }

    fn query_text(&mut self, pattern: &str) -> Outcome {
        if pattern.trim().is_empty() {
            self.state.exploration(None)?.hits.clear();
            return Ok(());
        }
        let text = printable(pattern);
        let source = self.sources.add("query", text.as_str().into(), 0);
        let outcome = match read_request(Verb::Parse, &text, source) {
            Ok((request, place)) => self.query(Hits::First, &request.terms, place),
            Err(error) => Err(error.into()),
        };
        // A message quotes the text, so it is written before that is discarded.
        if let Err(failure) = outcome {
            self.report(failure, None);
        }
        self.sources.discard(source);

        // The page marks the hits themselves, and needs only the line that counts them.
        let transcript = self.console.take();
        self.console.message(&transcript.messages);
        let count = String::from_utf8_lossy(&transcript.results).lines().last().unwrap_or_default().to_owned();
        Ok(write!(self.console, "{count}")?)
    }

    fn page_data(&mut self) -> Outcome<Data> {
        let budget = self.budget();
        let session = self.state.trees.values().map(Choice::of).collect();
        Ok(html::served(self.state.exploration(None)?, session, &budget)?)
    }
}

fn node_name(number: usize) -> NodeName {
    NodeName { tree: None, number: NodeNumber::new(number), span: Span::NOWHERE }
}

impl From<Extent> for Reach {
    fn from(extent: Extent) -> Self {
        match extent {
            Extent::Level => Self::Level,
            Extent::Node => Self::Node,
            Extent::Depth(depth) => Self::Depth(depth),
            Extent::Variants(count) => Self::Variants(count),
            Extent::Embedding => Self::Embedding,
            Extent::All => Self::All,
        }
    }
}
