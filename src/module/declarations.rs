//! Adds a unit's own sorts and operators to what it imports, and checks the sorts that they name.

use std::rc::Rc;
use std::str::FromStr;

use super::code::{Instruction, TypeName};
use super::definition::Definition;
use super::presentation::{ANY_SORT, Op, Owned, Presentation, Role};
use crate::signature::Builtin;
use crate::syntax::ast::{Name, OpDeclaration, Type, Unit, UnitKind};
use crate::syntax::{Diagnostic, Span, Syntax, Token};
use crate::util::Set;

/// A declaration of this unit.
pub fn own<T>(definition: &Definition, item: T, span: Span) -> Owned<T> {
    let role = if definition.unit.kind == UnitKind::Theory { Role::Theory } else { Role::Module };
    let prelude = definition.prelude.then(|| definition.name().into());
    Owned { item, role, prelude, span }
}

/// The unit's operators come last, in their order. Gives its `var` declarations.
pub fn declare(
    definition: &Definition,
    presentation: &mut Presentation,
    errors: &mut Vec<Diagnostic>,
) -> Vec<(String, TypeName)> {
    let unit = &definition.unit;
    for sort in &unit.sorts {
        presentation.sorts.push(own(definition, sort.text.clone(), sort.span));
    }
    if !definition.prelude {
        make_way_for_booleans(unit, presentation);
    }
    let known = presentation.sorts.iter().map(|sort| sort.item.clone()).collect();
    let mut declarer = Declarer { definition, presentation, known, errors };
    for (lower, upper) in &unit.subsorts {
        declarer.add_subsort(lower, upper);
    }
    for declaration in &unit.ops {
        declarer.add_op(declaration);
    }
    unit.vars.iter().map(|(name, written)| (name.text.clone(), declarer.type_name(written))).collect()
}

/// A user who declares `Bool` and, say, `_and_` means that operator to be theirs: the prelude's declaration of it and
/// its equations about it are left out.
fn make_way_for_booleans(unit: &Unit, presentation: &mut Presentation) {
    if !presentation.sorts.iter().any(|sort| sort.item == "Bool" && sort.is_users()) {
        return;
    }
    let mut taken: Set<String> = Set::default();
    for op in presentation.ops.iter().filter(|op| op.is_users()) {
        if op.item.types.iter().all(|name| name.sort == "Bool") {
            taken.insert(op.item.name.clone());
        }
    }
    for op in &unit.ops {
        if op.types.iter().all(|written| written.sorts[0].text == "Bool") {
            taken.insert(op.name.text.clone());
        }
    }
    let is_connective = |prelude: &Option<Rc<str>>| prelude.as_deref() == Some("BOOL-OPS");
    let is_taken = |step: &Instruction| matches!(step, Instruction::Apply(key, 1..) if taken.contains(&key.name));
    presentation.ops.retain(|op| !is_connective(&op.prelude) || !taken.contains(&op.item.name));
    presentation.statements.retain(|statement| {
        !is_connective(&statement.prelude) || !statement.item.terms().into_iter().flatten().any(is_taken)
    });
}

struct Declarer<'a> {
    definition: &'a Definition,
    presentation: &'a mut Presentation,
    /// The names of the sorts.
    known: Set<String>,
    errors: &'a mut Vec<Diagnostic>,
}

impl Declarer<'_> {
    fn check_sort(&mut self, name: &Name) {
        if self.known.contains(&name.text) {
            return;
        }
        // `ops` and `vars` name one sort for several declarations.
        let error = self.presentation.unknown_sort(name);
        if !self.errors.contains(&error) {
            self.errors.push(error);
        }
    }

    fn type_name(&mut self, written: &Type) -> TypeName {
        for name in &written.sorts {
            self.check_sort(name);
        }
        TypeName { sort: written.sorts[0].text.clone(), kind: written.kind }
    }

    fn add_subsort(&mut self, lower: &Name, upper: &Name) {
        self.check_sort(lower);
        self.check_sort(upper);
        let pair = [lower.text.clone(), upper.text.clone()];
        self.presentation.subsorts.push(own(self.definition, pair, lower.span.to(upper.span)));
    }

    fn add_op(&mut self, declaration: &OpDeclaration) {
        let attributes = &declaration.attributes;
        let poly = self.polymorphic_places(declaration);
        let builtin = self.builtin(declaration);
        let mut types = Vec::new();
        for (place, written) in declaration.types.iter().enumerate() {
            if poly.contains(&place) {
                types.push(TypeName { sort: ANY_SORT.into(), kind: true });
            } else {
                types.push(self.type_name(written));
            }
        }
        let op = Op {
            name: declaration.name.text.clone(),
            pconst: attributes.pconst && types.len() == 1,
            types,
            in_theory: None,
            axioms: attributes.axioms,
            identity: None,
            ctor: attributes.ctor,
            ditto: attributes.ditto,
            precedence: attributes.precedence,
            gather: attributes.gather.clone(),
            strategy: attributes.strategy.clone(),
            frozen: attributes.frozen.places(declaration.types.len() - 1),
            builtin,
            poly,
        };
        self.presentation.ops.push(own(self.definition, op.into(), declaration.name.span));
    }

    /// `poly` counts the arguments from 1 and calls the result 0. Among the types, the result is last.
    fn polymorphic_places(&mut self, declaration: &OpDeclaration) -> Vec<usize> {
        let arity = declaration.types.len() - 1;
        let written = &declaration.attributes.poly;
        if written.iter().any(|&place| place > arity) {
            let message = "`poly` names an argument that this operator does not have";
            self.errors.push(Diagnostic::at(declaration.name.span, message));
        }
        written.iter().map(|&place| if place == 0 { arity } else { place - 1 }).collect()
    }

    fn builtin(&mut self, declaration: &OpDeclaration) -> Option<Builtin> {
        let name = declaration.attributes.builtin.as_ref()?;
        if !self.definition.prelude {
            let message = "only the prelude can declare a `builtin` operator";
            self.errors.push(Diagnostic::at(declaration.name.span, message));
            return None;
        }
        Builtin::from_str(name).ok()
    }
}

/// The sorts that name a kind together must be of one kind.
pub fn check_kinds(unit: &Unit, syntax: &Syntax, errors: &mut Vec<Diagnostic>) {
    let kind_of = |name: &Name| syntax.sort(&name.text).map(|sort| syntax.signature.sorts.kind(sort));
    let of_ops = unit.ops.iter().flat_map(|op| &op.types);
    let of_variables = unit.vars.iter().map(|(_, written)| written);
    for written in of_ops.chain(of_variables) {
        let first = &written.sorts[0];
        let Some(kind) = kind_of(first) else { continue };
        if let Some(stray) = written.sorts[1..].iter().find(|name| kind_of(name).is_some_and(|own| own != kind)) {
            errors.push(Diagnostic::at(stray.span, format!("`{}` is not in the kind of `{}`", stray.text, first.text)));
        }
    }
}

/// Whether a statement has a word of an operator or a variable that was declared with an unknown sort.
pub fn uses_faulty(unit: &Unit, body: &[Token], syntax: &Syntax) -> bool {
    let is_unknown = |written: &Type| syntax.sort(&written.sorts[0].text).is_none();
    let is_used = |name: &Name| name.text.split(['_', '`']).any(|word| body.iter().any(|token| token.is(word)));
    let is_faulty = |op: &OpDeclaration| op.attributes.poly.is_empty() && op.types.iter().any(is_unknown);
    unit.ops.iter().any(|op| is_faulty(op) && is_used(&op.name))
        || unit.vars.iter().any(|(name, written)| is_unknown(written) && is_used(name))
}
