//! Rules as text, and the names of the laws by which steps are taken.

use super::module::bracketed;
use super::style::VariableSorts;
use super::terms::{equation_name, equation_text, fragment_text, names_of_set, printer};
use super::{Out, Shown};
use crate::module::Module;
use crate::narrow::Law;
use crate::rewrite::{Premise, RuleId};
use crate::syntax::Naming;

/// Its label, or else its place among the module's rules, as `show rls` lists them.
pub fn rule_name(module: &Module, id: RuleId) -> String {
    module.theory.rules[id].label.clone().unwrap_or_else(|| format!("rl{}", id.index() + 1))
}

/// `lhs => rhs`, with its condition.
pub fn rule_text(module: &Module, id: RuleId, sorts: VariableSorts, width: usize) -> String {
    let rule = &module.theory.rules[id];
    let store = &module.theory.store;
    let mut printer = printer(&module.syntax, Naming::user(&rule.variables), sorts);
    let mut term = |term| printer.elided(store, term, width);
    let mut text = format!("{} => {}", term(rule.lhs), term(rule.rhs));
    for (index, &premise) in rule.condition.iter().enumerate() {
        text += if index == 0 { " if " } else { " /\\ " };
        text += &match premise {
            Premise::Rewrite(left, right) => format!("{} => {}", term(left), term(right)),
            Premise::Equational(fragment) => fragment_text(store, fragment, &mut term),
        };
    }
    text
}

/// The rule as it would be declared.
pub fn rule_statement(module: &Module, id: RuleId) -> String {
    let rule = &module.theory.rules[id];
    let keyword = if rule.condition.is_empty() { "rl" } else { "crl" };
    let label = rule.label.as_ref().map_or(String::new(), |label| format!(" [{label}] :"));
    let text = rule_text(module, id, VariableSorts::Shown, usize::MAX);
    let flags = bracketed(&names_of_set(&[(!rule.executable, "nonexec"), (rule.narrowing, "narrowing")]));
    format!("{keyword}{label} {text}{flags} .")
}

/// `show rls`
pub fn list(out: Out, module: &Module) -> Shown {
    for id in RuleId::below(module.theory.rules.len()) {
        writeln!(out, "{}", rule_statement(module, id))?;
    }
    Ok(())
}

pub fn law_name(module: &Module, law: Law) -> String {
    match law {
        Law::Equation(id) => equation_name(module, id),
        Law::Rule(id) => rule_name(module, id),
        Law::Start(_) => "start".into(),
    }
}

pub fn law_label(module: &Module, law: Law) -> Option<String> {
    match law {
        Law::Equation(id) => module.theory.equations[id].label.clone(),
        Law::Rule(id) => module.theory.rules[id].label.clone(),
        Law::Start(_) => None,
    }
}

pub fn law_text(module: &Module, law: Law, sorts: VariableSorts, width: usize) -> String {
    match law {
        Law::Equation(id) => equation_text(module, id, sorts, width),
        Law::Rule(id) => rule_text(module, id, sorts, width),
        Law::Start(id) => format!("start term {}", id.index() + 1),
    }
}

/// What a law of this kind is called.
pub fn law_title(law: Law) -> &'static str {
    match law {
        Law::Equation(_) => "equation",
        Law::Rule(_) => "rule",
        Law::Start(_) => "choice",
    }
}
