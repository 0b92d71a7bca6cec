//! The shapes of a saved session, and the file around them. `docs/formats.md` describes this format, and every later
//! version must read it.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::module::{TermTable, TypeName};
use crate::shell::settings::Settings;

/// A session is written in the oldest format that can hold it, so that older versions read what they can.
const FIRST_FORMAT: u64 = 1;
/// It adds trees that are grown with rules.
const FORMAT: u64 = 2;
const KIND: &str = "glints session";

#[derive(Serialize, Deserialize)]
pub struct SavedSession {
    pub settings: Settings,
    pub includes: Vec<String>,
    pub units: Vec<SavedUnit>,
    /// Indices into `units`. The others are older versions that trees still use.
    pub library: Vec<usize>,
    /// The names that stand for units with errors.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub refused_modules: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub refused_views: Vec<String>,
    pub module: Option<String>,
    pub trees: Vec<SavedTree>,
    pub tree: Option<usize>,
    pub trees_made: usize,
}

#[derive(Serialize, Deserialize)]
pub struct SavedUnit {
    pub text: String,
    pub includes: Vec<String>,
    pub hidden: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<SavedModel>,
}

/// What a unit's Tamarin model is read from again.
#[derive(Serialize, Deserialize)]
pub struct SavedModel {
    /// The name and the text of each, in the order in which they are opened.
    pub files: Vec<(String, String)>,
    pub flags: Vec<String>,
    pub extras: Vec<(String, usize)>,
}

/// Terms are indices into `terms`, and nodes into `nodes`.
#[derive(Serialize, Deserialize)]
pub struct SavedTree {
    pub number: usize,
    pub module: String,
    pub units: Vec<usize>,
    pub terms: TermTable,
    /// The name, the sort, and whether it was inferred.
    pub variables: Vec<(String, TypeName, bool)>,
    pub input: usize,
    pub irreducible: Vec<usize>,
    pub solve: bool,
    pub may_miss_variants: bool,
    /// The label and the two sides of each equation that a step uses.
    pub equations: Vec<(Option<String>, usize, usize)>,
    pub nodes: Vec<SavedNode>,
    pub hits: Vec<(usize, Vec<usize>)>,
    /// There is one if the tree is grown with rules.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub search: Option<SavedSearch>,
}

#[derive(Serialize, Deserialize)]
pub struct SavedSearch {
    pub fold: SavedFold,
    pub filter: bool,
    pub delay: bool,
    /// The arrow and the term.
    pub goal: Option<(String, usize)>,
    /// The label and the two sides of each rule that a step uses.
    pub rules: Vec<(Option<String>, usize, usize)>,
    /// By node: its number as a state.
    pub numbers: Vec<usize>,
    pub states_made: usize,
    /// A node, and the position of its step if that is not the top.
    pub places: Vec<(usize, Vec<usize>)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SavedFold {
    None,
    Fold,
    Vfold,
}

/// An index into the tree's equations, its rules or its start terms.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SavedLaw {
    Equation(usize),
    Rule(usize),
    Start(u32),
}

#[derive(Serialize, Deserialize)]
pub struct SavedNode {
    pub number: Option<usize>,
    pub row: Vec<usize>,
    pub bound: usize,
    pub expanded: bool,
    pub collapsed: bool,
    pub subsumed_by: Option<usize>,
    pub set_aside_with: Option<usize>,
    pub step: Option<SavedStep>,
}

#[derive(Serialize, Deserialize)]
pub struct SavedStep {
    pub parent: usize,
    #[serde(flatten)]
    pub law: SavedLaw,
    pub redex: usize,
    pub unifier: Vec<Option<usize>>,
    pub contractum: usize,
}

pub fn write(out: &mut dyn Write, session: &SavedSession) -> io::Result<()> {
    let format = if session.trees.iter().any(|tree| tree.search.is_some()) { FORMAT } else { FIRST_FORMAT };
    let session = serde_json::to_value(session)?;
    let mut file = serde_json::json!({ "format": format, "kind": KIND, "checksum": checksum(&session) });
    file["session"] = session;
    serde_json::to_writer(&mut *out, &file)?;
    writeln!(out)
}

/// The error is the reason why the file is refused.
pub fn read(text: &str) -> Result<SavedSession, String> {
    let mut file: Value =
        serde_json::from_str(text).map_err(|error| format!("it is not a session file, or it is damaged ({error})"))?;
    match file["format"].as_u64() {
        Some(FIRST_FORMAT..=FORMAT) if file["kind"] == KIND => {}
        Some(format) if format > FORMAT => {
            return Err(format!(
                "it has format {format}, from a newer version of glints; this one reads up to format {FORMAT}"
            ));
        }
        _ => return Err("it is not a session file of glints".into()),
    }
    if file["checksum"] != checksum(&file["session"]) {
        return Err(damaged("its checksum does not match"));
    }
    serde_json::from_value(file["session"].take()).map_err(|error| damaged(&error.to_string()))
}

pub fn damaged(damage: &str) -> String {
    format!("the file is damaged ({damage})")
}

/// FNV-1a of the value's compact text, in which keys are sorted.
fn checksum(value: &Value) -> String {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for byte in value.to_string().bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    }
    format!("{hash:016x}")
}
