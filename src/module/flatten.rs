//! Adds a unit's own declarations to what it imports, and makes the flat theory.

use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;

use super::code::{Coder, Instruction, TypeName};
use super::presentation::{Atom, Op, Owned, Presentation, Role};
use super::renaming::unknown_sort;
use super::signature::{Built, build};
use super::statement::{Executable, compile, read};
use super::{Definition, Messages, Module};
use crate::budget::Budget;
use crate::rewrite::Theory;
use crate::signature::Builtin;
use crate::syntax::ast::{OpDeclaration, Type, UnitKind};
use crate::syntax::{AMBIGUOUS, Clause, Diagnostic, Scope, Shape, Span, Syntax, Token, Unknowns, quoted};
use crate::term::Store;
use crate::util::Set;

pub struct Flattener<'a> {
    pub definition: &'a Rc<Definition>,
    pub presentation: Presentation,
    pub messages: &'a mut Messages,
    pub budget: &'a Budget,
}

impl Flattener<'_> {
    /// None if there are errors, all of which are then among the messages.
    pub fn flatten(mut self, depends_on: Vec<Rc<Definition>>) -> Option<Module> {
        let unit = &self.definition.unit;
        for sort in &unit.sorts {
            self.presentation.sorts.push(self.own(sort.text.clone(), sort.span));
        }
        self.make_way_for_booleans();
        let known: Set<String> = self.presentation.sorts.iter().map(|sort| sort.item.clone()).collect();
        for (lower, upper) in &unit.subsorts {
            let [lower_name, upper_name] = [lower, upper]
                .map(|name| self.type_name(&Type { sorts: vec![name.clone()], kind: false }, &known).sort);
            self.presentation.subsorts.push(self.own([lower_name, upper_name], lower.span.to(upper.span)));
        }
        let first_op = self.presentation.ops.len();
        for declaration in &unit.ops {
            let op = self.op(declaration, &known);
            self.presentation.ops.push(self.own(op.into(), declaration.name.span));
        }
        let aliases: Vec<(String, TypeName)> =
            unit.vars.iter().map(|(name, own)| (name.text.clone(), self.type_name(own, &known))).collect();
        let sound = self.messages.errors.is_empty();
        let built = build(&self.presentation, &aliases, (unit.name.span, first_op), self.messages, self.budget)?;
        let mut store = self.identities(&built, first_op)?;
        self.check_kinds(&built.syntax);
        let (imported, mut coder) = (self.presentation.statements.len(), Coder::new(&built.syntax));
        for written in &unit.statements {
            match read(written, &mut coder, &mut store, self.messages, self.budget) {
                Ok(statement) => self.presentation.statements.push(self.own(statement.into(), written.span)),
                // No reading of it could change the theory.
                Err(error) if !written.executable && error.message == AMBIGUOUS => self.messages.warnings.push(error),
                // A statement that uses a faulty declaration would only repeat its error.
                Err(_) if !sound && self.uses_faulty(&written.body, &built.syntax) => {}
                Err(error) => self.messages.errors.push(error.unfinished(false)),
            }
        }
        let (mut equations, mut memberships, mut user_equations) = (Vec::new(), Vec::new(), Vec::new());
        // Maude tries a module's own statements before those it imports.
        let (theirs, own) = self.presentation.statements.split_at(imported);
        for statement in own.iter().chain(theirs) {
            match compile(&statement.item, &mut coder, &mut store) {
                Ok(Executable::Equation(equation)) => {
                    equations.push(equation);
                    user_equations.push(statement.prelude.is_none());
                }
                Ok(Executable::Membership(membership)) => memberships.extend(membership),
                Err(name) => self.messages.errors.push(self.lost(&name)),
            }
        }
        if !self.messages.errors.is_empty() {
            return None;
        }
        let user_ops = built
            .sources
            .iter()
            .map(|sources| sources.iter().any(|&source| self.presentation.ops[source].prelude.is_none()))
            .collect();
        Some(Module {
            definition: self.definition.clone(),
            depends_on,
            theory: Arc::new(Theory::new(store, equations, memberships)),
            syntax: built.syntax,
            user_ops,
            user_equations,
            presentation: self.presentation,
        })
    }

    fn own<T>(&self, item: T, span: Span) -> Owned<T> {
        let unit = &self.definition.unit;
        let role = if unit.kind == UnitKind::Theory { Role::Theory } else { Role::Module };
        Owned { item, role, prelude: self.definition.prelude.then(|| unit.name.text.as_str().into()), span }
    }

    fn lost(&self, name: &str) -> Diagnostic {
        let message = format!(
            "an imported statement needs {}, which a renaming or a view has not mapped to anything that fits",
            quoted(name)
        );
        Diagnostic::at(self.definition.unit.name.span, message)
    }

    /// A user who declares `Bool` and, say, `_and_` means that operator to be theirs: the prelude's declaration of it
    /// and its equations about it are left out.
    fn make_way_for_booleans(&mut self) {
        let presentation = &mut self.presentation;
        if !presentation.sorts.iter().any(|sort| sort.item == "Bool" && sort.prelude.is_none())
            || self.definition.prelude
        {
            return;
        }
        let imported = presentation
            .ops
            .iter()
            .filter(|op| op.prelude.is_none() && op.item.types.iter().all(|own| own.sort == "Bool"));
        let own = self.definition.unit.ops.iter().filter(|op| op.types.iter().all(|own| own.sorts[0].text == "Bool"));
        let taken: Set<String> =
            imported.map(|op| op.item.name.clone()).chain(own.map(|op| op.name.text.clone())).collect();
        let is_connective = |prelude: &Option<Rc<str>>| prelude.as_deref() == Some("BOOL-OPS");
        let mentions = |instruction: &Instruction| matches!(instruction, Instruction::Apply(key, 1..) if taken.contains(&key.name));
        presentation.ops.retain(|op| !is_connective(&op.prelude) || !taken.contains(&op.item.name));
        presentation.statements.retain(|statement| {
            !is_connective(&statement.prelude)
                || !statement.item.atoms.iter().flat_map(Atom::terms).flatten().any(mentions)
        });
    }

    fn type_name(&mut self, written: &Type, known: &Set<String>) -> TypeName {
        for name in written.sorts.iter().filter(|name| !known.contains(&name.text)) {
            let error = unknown_sort(name, &self.presentation);
            if !self.messages.errors.contains(&error) {
                self.messages.errors.push(error);
            }
        }
        TypeName { sort: written.sorts[0].text.clone(), kind: written.kind }
    }

    fn op(&mut self, declaration: &OpDeclaration, known: &Set<String>) -> Op {
        let (attributes, count) = (&declaration.attributes, declaration.types.len());
        let poly: Vec<usize> =
            attributes.poly.iter().map(|&place| if place == 0 { count - 1 } else { place - 1 }).collect();
        let mut refuse = |message: &str| self.messages.errors.push(Diagnostic::at(declaration.name.span, message));
        if attributes.poly.iter().any(|&place| place >= count) {
            refuse("`poly` names an argument that this operator does not have");
        }
        if attributes.builtin.is_some() && !self.definition.prelude {
            refuse("only the prelude can declare a `builtin` operator");
        }
        let types = declaration.types.iter().enumerate().map(|(place, own)| match poly.contains(&place) {
            true => TypeName { sort: String::new(), kind: true },
            false => self.type_name(own, known),
        });
        Op {
            name: declaration.name.text.clone(),
            types: types.collect(),
            axioms: attributes.axioms,
            identity: None,
            ctor: attributes.ctor,
            ditto: attributes.ditto,
            precedence: attributes.precedence,
            gather: attributes.gather.clone(),
            strategy: attributes.strategy.clone(),
            builtin: attributes
                .builtin
                .as_deref()
                .filter(|_| self.definition.prelude)
                .and_then(|name| Builtin::from_str(name).ok()),
            poly,
        }
    }

    /// The sorts that name a kind together must be of one kind.
    fn check_kinds(&mut self, syntax: &Syntax) {
        let unit = &self.definition.unit;
        for written in unit.ops.iter().flat_map(|op| &op.types).chain(unit.vars.iter().map(|(_, own)| own)) {
            let kind =
                |index: usize| syntax.sort(&written.sorts[index].text).map(|sort| syntax.signature.sorts.kind(sort));
            if let Some(stray) =
                (1..written.sorts.len()).find(|&index| kind(index).zip(kind(0)).is_some_and(|(a, b)| a != b))
            {
                let (first, stray) = (&written.sorts[0], &written.sorts[stray]);
                self.messages.errors.push(Diagnostic::at(
                    stray.span,
                    format!("`{}` is not in the kind of `{}`", stray.text, first.text),
                ));
            }
        }
    }

    fn uses_faulty(&self, body: &[Token], syntax: &Syntax) -> bool {
        let unit = &self.definition.unit;
        let is_unknown = |own: &Type| syntax.sort(&own.sorts[0].text).is_none();
        let ops = unit
            .ops
            .iter()
            .filter(|op| op.attributes.poly.is_empty() && op.types.iter().any(is_unknown))
            .map(|op| &op.name);
        let names = ops.chain(unit.vars.iter().filter(|(_, own)| is_unknown(own)).map(|(name, _)| name));
        names.flat_map(|name| name.text.split(['_', '`'])).any(|word| body.iter().any(|token| token.is(word)))
    }

    /// A store that knows the identity elements. Those of the unit's own operators are parsed here.
    fn identities(&mut self, built: &Built, first_op: usize) -> Option<Store> {
        let (syntax, unit) = (&built.syntax, &self.definition.unit);
        let (mut store, mut coder, errors) =
            (Store::new(syntax.signature.clone()), Coder::new(syntax), self.messages.errors.len());
        let mut identities = Vec::new();
        for (op, source) in built.identities(&self.presentation) {
            let parsed = match (&self.presentation.ops[source].item.identity, source.checked_sub(first_op)) {
                (Some(code), _) => coder.decode(&mut store, code, &[]).map_err(|name| self.lost(&name)),
                (None, None) => Err(self.lost(&syntax.signature.op(op).name)),
                (None, Some(own)) => {
                    let (operator, written, mut scope) = (syntax.signature.op(op), &unit.ops[own], Scope::default());
                    let shape = [Shape::Term(Some(operator.domain[usize::from(operator.axioms.right_id)]))];
                    let tokens = (&written.attributes.identity[..], written.name.span);
                    syntax
                        .read(tokens, &[Clause::one(&shape)], Unknowns::Refused, &mut store, &mut scope, self.budget)
                        .and_then(|phrases| {
                            let error = || {
                                Diagnostic::at(
                                    written.attributes.identity[0].span,
                                    "an identity element cannot have variables",
                                )
                            };
                            scope.variables.is_empty().then_some(phrases[0].sides[0]).ok_or_else(error)
                        })
                }
            };
            match parsed {
                Ok(identity) => {
                    identities.push((op, identity));
                    for &source in built.sources[op.index()].iter().filter(|&&source| source >= first_op) {
                        Rc::make_mut(&mut self.presentation.ops[source].item).identity =
                            Some(coder.encode(&store, identity));
                    }
                }
                Err(error) => self.messages.errors.push(error.unfinished(false)),
            }
        }
        store.set_identities(&identities);
        (self.messages.errors.len() == errors).then_some(store)
    }
}
