//! Whether a function is private, and whether it is a destructor. The equations do not care, but Tamarin wants all
//! declarations of a name to agree on it.

use super::tree::Declaration;
use crate::syntax::{Diagnostic, quoted};
use crate::util::Map;

#[derive(Default)]
pub struct Roles {
    /// Two builtins may give one name different roles.
    by_name: Map<String, Vec<&'static str>>,
    pub conflicts: Vec<Diagnostic>,
}

fn role(declaration: &Declaration) -> &'static str {
    match (declaration.has("private"), declaration.has("destructor")) {
        (false, false) => "a public constructor",
        (false, true) => "a public destructor",
        (true, false) => "a private constructor",
        (true, true) => "a private destructor",
    }
}

impl Roles {
    pub fn record(&mut self, declaration: &Declaration) {
        let roles = self.by_name.entry(declaration.name.text.clone()).or_default();
        if !roles.contains(&role(declaration)) {
            roles.push(role(declaration));
        }
    }

    /// Notes a conflict if the name was declared before, and never like this. Tamarin ignores `fst` and `snd`.
    pub fn compare(&mut self, declaration: &Declaration) {
        let name = declaration.name.text.as_str();
        let Some(earlier) = self.by_name.get(name) else { return };
        let own = role(declaration);
        if !earlier.contains(&own) && !matches!(name, "fst" | "snd") {
            let message = format!("{} is already declared as {}, and is {own} here", quoted(name), earlier[0]);
            self.conflicts.push(Diagnostic::at(declaration.span, message));
        }
    }
}
