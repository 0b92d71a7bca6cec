//! Adds to a theory what a builtin stands for.

use super::builtins::BUILTINS;
use super::parse::{Cursor, Item, Parsed, Parser};
use super::theory::{Origin, Theory};
use super::tree::Word;
use crate::syntax::{Diagnostic, Span, quoted};
use crate::util::Set;

/// A conflict with an earlier declaration is reported at `name`.
pub fn add_builtin(theory: &mut Theory, name: &Word) -> Parsed {
    let Some(&(builtin, text)) = BUILTINS.iter().find(|(known, _)| *known == name.text) else {
        let error = Diagnostic::at(name.span, format!("unknown builtin {}", quoted(&name.text)));
        return Err(error.suggest(&name.text, BUILTINS.iter().map(|(known, _)| *known)));
    };
    add_items(theory, text, Origin::Builtin(builtin)).map_err(|error| Diagnostic::at(name.span, error.message))
}

fn add_items(theory: &mut Theory, text: &str, origin: Origin) -> Parsed {
    let none = Set::default();
    let mut cursor = Cursor::new(text, Span::NOWHERE.source);
    while !cursor.is_exhausted() {
        let mut parser = Parser::new(cursor, &theory.signature, &none);
        let item = parser.item(&none)?;
        cursor = parser.cursor;
        match item {
            Item::Builtins(names) => names.iter().try_for_each(|name| add_builtin(theory, name))?,
            Item::Functions(list) => list.iter().try_for_each(|declaration| theory.declare(declaration, origin))?,
            Item::Equations(block) => {
                block.list.iter().try_for_each(|equation| theory.add_equation(equation, origin))?
            }
            _ => debug_assert!(false, "a builtin has only builtins, functions and equations"),
        }
    }
    Ok(())
}
