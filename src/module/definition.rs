//! A unit as it was entered.

use crate::syntax::ast::{Unit, UnitKind};
use crate::tamarin::Translation;

/// A view may have the name of a module. Theories count as modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Namespace {
    Modules,
    Views,
}

impl Namespace {
    pub fn of(unit: &Unit) -> Self {
        match unit.kind {
            UnitKind::Module | UnitKind::Theory => Self::Modules,
            UnitKind::View => Self::Views,
        }
    }

    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Modules => "module",
            Self::Views => "view",
        }
    }
}

/// A unit, with what its names meant when it was entered.
pub struct Definition {
    pub unit: Unit,
    /// The modules that `set include` made it import.
    pub includes: Vec<String>,
    /// The names of the prelude for which the user had units of their own.
    pub hidden: Vec<String>,
    pub prelude: bool,
    /// The Tamarin model that the unit was written for.
    pub model: Option<Translation>,
}

impl Definition {
    pub fn name(&self) -> &str {
        &self.unit.name.text
    }
}
