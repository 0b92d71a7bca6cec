//! What `set` changes, and the limits that follow from it. Saved sessions hold these shapes.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::budget::Budget;
use crate::view::Switches;

/// For `expand`, `check` and each unification of `vu-narrow`, until the user sets a timeout.
const EXPLORING_TIME: Duration = Duration::from_secs(10);
const DEFAULT_MEMORY: usize = 4096;

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Timeout {
    Default,
    Off,
    Seconds(f64),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Settings {
    pub show: Switches,
    pub timeout: Timeout,
    /// In MiB.
    pub memory: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { show: Switches::default(), timeout: Timeout::Default, memory: DEFAULT_MEMORY }
    }
}

impl Settings {
    pub fn budget(&self) -> Budget {
        let budget = self.memory_budget();
        match self.timeout {
            Timeout::Seconds(seconds) => budget.within(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
            Timeout::Default | Timeout::Off => budget,
        }
    }

    pub fn exploring_budget(&self) -> Budget {
        match self.timeout {
            Timeout::Default => self.budget().within(EXPLORING_TIME),
            Timeout::Seconds(_) | Timeout::Off => self.budget(),
        }
    }

    /// The limit of that budget, in seconds.
    pub fn exploring_time(&self) -> Option<f64> {
        match self.timeout {
            Timeout::Default => Some(EXPLORING_TIME.as_secs_f64()),
            Timeout::Seconds(seconds) => Some(seconds),
            Timeout::Off => None,
        }
    }

    /// The time for one unification of a search with rules, where the command has no limit of its own.
    pub fn patience(&self) -> Option<Duration> {
        matches!(self.timeout, Timeout::Default).then_some(EXPLORING_TIME)
    }

    pub fn memory_budget(&self) -> Budget {
        Budget::default().with_memory(self.memory.saturating_mul(1 << 20), resident_memory)
    }
}

fn resident_memory() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}
