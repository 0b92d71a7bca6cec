//! The built-in modules, and the names of those of Maude's that glints lacks.

use super::definition::Namespace;
use crate::syntax::ast::{Item, Unit};
use crate::syntax::{Next, Reader, Span};

const TEXT: &str = include_str!("prelude.maude");

/// The prelude modules that come with `BOOL`, whether the user wants them or not.
pub const IMPLICIT: &[&str] = &["TRUTH-VALUE", "BOOL-OPS", "TRUTH"];

const LACKING_MODULES: &str = "META-LEVEL META-TERM META-MODULE META-VIEW META-CONDITION META-STRATEGY META-INTERPRETER \
    LEXICAL RAT FLOAT RANDOM BOUND COUNTER LOOP-MODE CONFIGURATION STRING-OPS INITIAL-EQUALITY-PREDICATE \
    STRICT-WEAK-ORDER STRICT-TOTAL-ORDER TOTAL-PREORDER TOTAL-ORDER DEFAULT WEAKLY-SORTABLE-LIST SORTABLE-LIST \
    WEAKLY-SORTABLE-LIST' SORTABLE-LIST' LIST-AND-SET SORTABLE-LIST-AND-SET SORTABLE-LIST-AND-SET' LIST* SET* ARRAY \
    BOOLEAN INTEGER REAL REAL-INTEGER LTL LTL-SIMPLIFIER SAT-SOLVER SATISFACTION MODEL-CHECKER TERM-ORDER MACHINE-INT \
    INDEX-PAIR MATRIX VECTOR INT-MATRIX INT-VECTOR DIOPHANTINE SOCKET BUFFERED-SOCKET FILE STD-STREAM DIRECTORY \
    COMMON-MESSAGES PROCESS TIME PRNG FULL-MAUDE";
const LACKING_VIEWS: &str = "Rat Float Nat< Int< Rat< Float< String< Nat<= Int<= Rat<= Float<= String<= Nat0 Int0 Rat0 \
    Float0 String0 Qid0 STRICT-WEAK-ORDER STRICT-TOTAL-ORDER TOTAL-PREORDER TOTAL-ORDER DEFAULT Array List* Set* \
    SortableList SortableList' WeaklySortableList WeaklySortableList'";
const LACKING_FILES: &str =
    "prelude model-checker smt metaInterpreter term-order machine-int linear socket file process time prng full-maude";

/// The name and offset of each module, or of each view.
fn index(namespace: Namespace) -> impl Iterator<Item = (&'static str, usize)> {
    let line_starts = TEXT.match_indices('\n').map(|(at, _)| at + 1);
    line_starts.filter_map(move |start| Some((unit_name(&TEXT[start..], namespace)?, start)))
}

/// The name of the unit that starts this text, if one does.
fn unit_name(text: &str, namespace: Namespace) -> Option<&str> {
    let rest = match namespace {
        Namespace::Modules => text.strip_prefix("fmod ").or(text.strip_prefix("fth "))?,
        Namespace::Views => text.strip_prefix("view ")?,
    };
    rest.split([' ', '{']).next()
}

pub fn names(namespace: Namespace) -> impl Iterator<Item = &'static str> {
    index(namespace).map(|(name, _)| name)
}

pub fn unit(name: &str, namespace: Namespace) -> Option<Unit> {
    let (_, offset) = index(namespace).find(|&(other, _)| other == name)?;
    match Reader::new(TEXT, Span::NOWHERE.source, offset).read() {
        Next::Item(Item::Unit(unit), _) => Some(*unit),
        _ => None,
    }
}

pub fn lacks(name: &str, namespace: Namespace) -> bool {
    let lacking = match namespace {
        Namespace::Modules => LACKING_MODULES,
        Namespace::Views => LACKING_VIEWS,
    };
    lacking.split(' ').any(|other| other == name)
}

/// Whether this is a file of Maude's distribution, which glints cannot load.
pub fn is_library_file(name: &str) -> bool {
    let file = name.rsplit('/').next().unwrap_or(name).trim_end_matches(".maude");
    let unversioned = file.trim_end_matches(|character: char| character.is_ascii_digit() || "-.".contains(character));
    LACKING_FILES.split(' ').any(|other| other == unversioned)
}
