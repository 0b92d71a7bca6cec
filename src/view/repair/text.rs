//! A presentation as a Maude module that stands by itself, and as a block for a Tamarin model.

use std::collections::BTreeMap;

use super::speller::{Speller, Statement};
use crate::module::Module;
use crate::repair::{Origin, Repair};
use crate::rewrite::{EquationId, RuleId};
use crate::signature::{Axioms, OpId, SortId};
use crate::term::TermId;
use crate::util::Map;
use crate::view::rules::rule_statement;

/// The builtins of Tamarin's that no equation of a model may use.
const RESERVED: [&str; 11] = ["mun", "one", "exp", "mult", "inv", "pmult", "em", "zero", "xor", "tplus", "tone"];

/// What a module has besides the signature of the user's.
#[derive(Default)]
pub struct Contents {
    pub axioms: Map<OpId, Axioms>,
    pub declarations: Vec<String>,
    pub equations: Vec<String>,
}

pub fn module_text(speller: &Speller, name: &str, contents: &Contents) -> String {
    let module = speller.module;
    let mut sentences = module.outline(&contents.axioms);
    sentences.extend(contents.declarations.iter().cloned());
    let mut variables: BTreeMap<SortId, Vec<&str>> = BTreeMap::new();
    let made_up = speller.made_up().map(|variable| (&variable.name, &variable.sort));
    for (name, &sort) in module.syntax.aliases.iter().chain(made_up) {
        variables.entry(sort).or_default().push(name);
    }
    for (sort, mut names) in variables {
        names.sort_unstable();
        let keyword = if names.len() == 1 { "var" } else { "vars" };
        sentences.push(format!("{keyword} {} : {} .", names.join(" "), module.theory.signature().sorts.name(sort)));
    }
    sentences.extend(contents.equations.iter().cloned());
    let rules = &module.theory.rules;
    sentences.extend(RuleId::below(rules.len()).map(|id| rule_statement(module, id)));
    let [start, end] = if rules.is_empty() { ["fmod", "endfm"] } else { ["mod", "endm"] };
    let body: String = sentences.iter().map(|sentence| format!("  {sentence}\n")).collect();
    format!("{start} {name} is\n{body}{end}\n")
}

pub fn repaired_module(speller: &mut Speller, name: &str, repair: &Repair) -> String {
    let mut contents = Contents::default();
    for equation in &repair.equations {
        let statement = speller.statement(equation);
        contents.equations.push(speller.sentence(&statement, "variant"));
    }
    module_text(speller, name, &contents)
}

/// What `to FILE` writes, given the text of the repaired module.
pub fn file_text(speller: &mut Speller, repair: &Repair, module_text: String) -> String {
    let module = speller.module;
    if module.model().is_some() {
        return model_block(speller, repair);
    }
    // Maude would add its own Booleans to those of the user.
    let has_own_bool = module.syntax.sort("Bool").is_some() && module.syntax.builtins.truth.is_none();
    if has_own_bool { format!("set include BOOL off .\n{module_text}") } else { module_text }
}

/// The equations that a model has from its builtins.
pub fn built_in_laws(module: &Module) -> Vec<EquationId> {
    let laws = module.model().into_iter().flat_map(|translation| &translation.model.theory.laws);
    EquationId::enumerate(laws).filter(|(_, law)| law.span.is_none()).map(|(id, _)| id).collect()
}

/// The equations of the result that the model must state itself.
pub fn model_statements(speller: &mut Speller, repair: &Repair) -> Vec<Statement> {
    let built_in = built_in_laws(speller.module);
    let mut statements = Vec::new();
    for equation in &repair.equations {
        if !matches!(equation.origin, Origin::Kept(id) if built_in.contains(&id)) {
            statements.push(speller.statement(equation));
        }
    }
    statements
}

/// To stand in place of all `equations:` of the model.
pub fn model_block(speller: &mut Speller, repair: &Repair) -> String {
    let mut lines = Vec::new();
    for Statement { sides, variables, .. } in model_statements(speller, repair) {
        lines.push(format!("  {}", sides.map(|side| speller.term(side, &variables, usize::MAX)).join(" = ")));
    }
    if lines.is_empty() {
        return "// The model needs no equations of its own.\n".into();
    }
    format!("equations [convergent]:\n{}\n", lines.join(",\n"))
}

/// A builtin in the terms that Tamarin does not allow in an equation.
pub fn reserved_function(speller: &mut Speller, terms: &[TermId]) -> Option<String> {
    let model = speller.module.model()?;
    let store = &mut speller.store;
    for term in store.subterms(terms) {
        if !store.is_variable(term)
            && let Some(function) = model.function(&store.signature().op(store.op(term)).name)
            && function.is_builtin
            && RESERVED.contains(&function.name.as_str())
        {
            return Some(function.name.clone());
        }
    }
    None
}
