//! Evaluates module expressions and views to presentations.

use std::rc::Rc;

use super::code::{Coder, Instruction, OpKey, TypeName};
use super::library::Library;
use super::presentation::{Presentation, Role};
use super::renaming::{OpMap, Renaming, Target};
use super::signature::build;
use super::{Definition, Failure, Messages};
use crate::budget::Budget;
use crate::syntax::ast::{Expression, Mapping, Name, UnitKind};
use crate::syntax::{Clause, Diagnostic, Scope, Shape, Span, Token, Unknowns, quoted};
use crate::term::{Store, VarId};
use crate::util::deep;

/// An interpretation of a theory.
#[derive(Clone)]
pub struct View {
    theory: String,
    /// The name of the target, if that is a theory too.
    to_theory: Option<String>,
    target: Presentation,
    renaming: Renaming,
}

/// Evaluates the expressions of one unit, and collects the user's units that they need.
pub struct Evaluator<'a> {
    pub library: &'a mut Library,
    pub definition: &'a Definition,
    pub depends_on: Vec<Rc<Definition>>,
    pub budget: &'a Budget,
}

type Evaluated<T> = Result<T, Failure>;

fn head(expression: &Expression) -> &Name {
    match expression {
        Expression::Named(name) => name,
        Expression::Sum(summands) => head(&summands[0]),
        Expression::Renamed(inner, _) | Expression::Instance(inner, _) => head(inner),
    }
}

fn refuse<T>(span: Span, message: String) -> Evaluated<T> {
    Err(Diagnostic::at(span, message).into())
}

/// A theory as the parameter `name`: its own sorts become `name$Sort`.
fn as_parameter(theory: &Presentation, name: &str) -> Presentation {
    let own = theory.sorts.iter().filter(|sort| sort.role == Role::Theory);
    let renaming = Renaming {
        sorts: own.map(|sort| (sort.item.clone(), format!("{name}${}", sort.item))).collect(),
        ..Renaming::default()
    };
    let mut copy = renaming.apply(theory);
    copy.recast(|role| Some(if *role == Role::Theory { Role::Parameter(name.into()) } else { role.clone() }));
    copy
}

impl Evaluator<'_> {
    /// The unit's parameters with their theories.
    fn parameters(&mut self) -> Evaluated<Presentation> {
        let mut presentation = Presentation::default();
        for (name, theory) in &self.definition.unit.parameters {
            presentation.include(&as_parameter(&self.theory(theory)?, &name.text));
            presentation.parameters.push((name.text.clone(), head(theory).text.clone()));
        }
        Ok(presentation)
    }

    fn theory(&mut self, expression: &Expression) -> Evaluated<Presentation> {
        let (presentation, name) = (self.evaluate(expression)?, head(expression));
        if self.is_theory(name) {
            Ok(presentation)
        } else {
            refuse(name.span, format!("{} is a module, but a theory is needed here", quoted(&name.text)))
        }
    }

    fn is_theory(&mut self, name: &Name) -> bool {
        self.library
            .find(&name.text, false, Some(self.definition))
            .is_some_and(|found| found.unit.kind == UnitKind::Theory)
    }

    /// Everything that a module or theory has before its own declarations.
    pub fn imports(&mut self) -> Evaluated<Presentation> {
        let (mut presentation, mut errors) = (self.parameters()?, Vec::new());
        for name in &self.definition.includes {
            // The implicit `BOOL` is the prelude's, whatever the user's is.
            let module = match name.as_str() {
                "BOOL" => self.library.prelude_module(name, self.budget)?,
                _ if *name == self.definition.unit.name.text => continue,
                _ => self.module(&Name { text: name.clone(), span: self.definition.unit.name.span })?,
            };
            presentation.include(&module.presentation);
        }
        for import in &self.definition.unit.imports {
            match self.closed(import) {
                Ok(imported) => presentation.include(&imported),
                Err(Failure::Errors(more)) => errors.extend(more),
                Err(lack) => return Err(lack),
            }
        }
        if errors.is_empty() { Ok(presentation) } else { Err(Failure::Errors(errors)) }
    }

    fn module(&mut self, name: &Name) -> Evaluated<Rc<super::Module>> {
        let module = deep(|| self.library.import(name, self.definition, self.budget))?;
        self.depend(module.depends_on.iter().chain([&module.definition]));
        Ok(module)
    }

    fn depend<'d>(&mut self, definitions: impl Iterator<Item = &'d Rc<Definition>>) {
        for definition in definitions.filter(|definition| !definition.prelude) {
            if !self.depends_on.iter().any(|known| Rc::ptr_eq(known, definition)) {
                self.depends_on.push(definition.clone());
            }
        }
    }

    /// An expression with no parameter left free.
    fn closed(&mut self, expression: &Expression) -> Evaluated<Presentation> {
        let (presentation, name) = (self.evaluate(expression)?, head(expression));
        match presentation.parameters.first() {
            Some((_, theory)) => {
                refuse(name.span, format!("{} needs a view from {theory} in braces", quoted(&name.text)))
            }
            None => Ok(presentation),
        }
    }

    fn evaluate(&mut self, expression: &Expression) -> Evaluated<Presentation> {
        self.budget.check().map_err(|halt| super::halted(halt, head(expression).span))?;
        match expression {
            Expression::Named(name) => Ok(self.module(name)?.presentation.clone()),
            Expression::Sum(summands) => {
                // Maude takes the summands, and so their equations, in the order of their names.
                let mut summands: Vec<&Expression> = summands.iter().collect();
                summands.sort_by_key(|summand| &head(summand).text);
                summands.into_iter().try_fold(Presentation::default(), |mut sum, summand| {
                    sum.include(&self.closed(summand)?);
                    Ok(sum)
                })
            }
            Expression::Renamed(inner, mappings) => {
                if let Some(Mapping::Term { span, .. }) =
                    mappings.iter().find(|mapping| matches!(mapping, Mapping::Term { .. }))
                {
                    return refuse(*span, "only a view can map an operator to a term".into());
                }
                let source = self.evaluate(inner)?;
                Ok(Renaming::new(mappings, &source)?.apply(&source))
            }
            Expression::Instance(inner, arguments) => {
                let generic = self.evaluate(inner)?;
                Ok(self.instantiate(&generic, arguments, head(inner))?.0)
            }
        }
    }

    /// The instance, and the renaming that leads to it.
    fn instantiate(
        &mut self,
        generic: &Presentation,
        arguments: &[Name],
        name: &Name,
    ) -> Evaluated<(Presentation, Renaming)> {
        if generic.parameters.len() != arguments.len() {
            return refuse(
                name.span,
                format!(
                    "{} has {} parameters, but {} are given",
                    quoted(&name.text),
                    generic.parameters.len(),
                    arguments.len()
                ),
            );
        }
        let (mut renaming, mut instance) = (Renaming::default(), Presentation::default());
        for ((parameter, theory), argument) in generic.parameters.iter().zip(arguments) {
            let own = self.definition.unit.parameters.iter().find(|(own, _)| own.text == argument.text);
            let (view, passed_on) = match own {
                Some((own, required)) => {
                    let (name, target) = (head(required).text.clone(), self.theory(required)?);
                    (
                        View { theory: name.clone(), to_theory: Some(name), target, renaming: Renaming::default() },
                        &own.text,
                    )
                }
                None => (self.argument(argument)?, parameter),
            };
            if view.theory != *theory {
                return refuse(
                    argument.span,
                    format!(
                        "{} is for the theory {}, but this parameter needs {theory}",
                        quoted(&argument.text),
                        view.theory
                    ),
                );
            }
            let role = Role::Parameter(parameter.clone());
            let in_target =
                |sort: String| match view.target.sorts.iter().any(|own| own.item == sort && own.role == Role::Theory) {
                    true => format!("{passed_on}${sort}"),
                    false => sort,
                };
            for sort in generic.sorts.iter().filter(|sort| sort.role == role) {
                renaming
                    .sorts
                    .insert(sort.item.clone(), in_target(view.renaming.sort(&sort.item[parameter.len() + 1..])));
            }
            for op in generic.ops.iter().filter(|op| op.role == role) {
                let sorts: Vec<String> = op.item.types.iter().map(|own| own.sort.clone()).collect();
                let bare: Vec<&str> =
                    sorts.iter().map(|sort| sort.strip_prefix(&format!("{parameter}$")).unwrap_or(sort)).collect();
                let fitting = view
                    .renaming
                    .ops
                    .iter()
                    .filter(|map| map.name == op.item.name && map.sorts.as_ref().is_none_or(|own| *own == bare));
                let map = fitting.min_by_key(|map| map.sorts.is_none());
                renaming.ops.extend(map.map(|map| OpMap { sorts: Some(sorts.clone()), ..map.clone() }));
            }
            let still_free = view.to_theory.filter(|_| own.is_none());
            let suffix = if still_free.is_some() { format!("}}{{{parameter}") } else { String::new() };
            renaming.arguments.insert(parameter.clone(), format!("{}{suffix}", argument.text));
            instance.parameters.extend(still_free.map(|theory| (parameter.clone(), theory)));
            instance.include(&as_parameter(&view.target, passed_on));
        }
        let mut body = renaming.apply(generic);
        body.recast(|role| {
            Some(role.clone())
                .filter(|role| !generic.parameters.iter().any(|(own, _)| *role == Role::Parameter(own.clone())))
        });
        instance.include(&body);
        Ok((instance, renaming))
    }

    /// A view by its name, such as `Nat` or `List{Nat}`.
    fn argument(&mut self, argument: &Name) -> Evaluated<View> {
        let (bare, inner) = argument
            .text
            .split_once('{')
            .map_or((argument.text.as_str(), ""), |(bare, rest)| (bare, &rest[..rest.len() - 1]));
        let name = Name { text: bare.into(), span: argument.span };
        let (mut view, depends_on) = deep(|| self.library.view(&name, self.definition, self.budget))?;
        self.depend(depends_on.iter());
        let mut depth = 0;
        let arguments = inner.split_terminator(|character| {
            depth += isize::from(character == '{') - isize::from(character == '}');
            character == ',' && depth == 0
        });
        let arguments: Vec<Name> = arguments.map(|text| Name { text: text.into(), span: argument.span }).collect();
        let (target, renaming) = self.instantiate(&view.target, &arguments, &name)?;
        view.renaming.sorts.values_mut().for_each(|sort| *sort = renaming.sort(sort));
        for map in &mut view.renaming.ops {
            if let Target::Term(code) = &mut map.target {
                *code = renaming.code(&view.target, code);
            }
        }
        Ok(View { target, ..view })
    }

    /// The view that the unit is.
    pub fn view(&mut self) -> Evaluated<View> {
        let unit = &self.definition.unit;
        let [from, to] = &unit.imports[..] else { return Err(Failure::Errors(unit.errors.clone())) };
        let (source, mut target) = (self.theory(from)?, self.parameters()?);
        target.include(&self.closed(to)?);
        let mut renaming = Renaming::new(&unit.mappings, &source)?;
        for sort in source.sorts.iter().filter(|sort| sort.role == Role::Theory) {
            let image = renaming.sort(&sort.item);
            if !target.has_sort(&image) {
                return refuse(
                    unit.name.span,
                    format!("the view takes the sort `{}` to `{image}`, which its target does not have", sort.item),
                );
            }
        }
        for mapping in &unit.mappings {
            if let Mapping::Term { from, to, span } = mapping {
                let map = self.map_to_term([(&source, from), (&target, to)], &renaming, *span)?;
                renaming.ops.push(map);
            }
        }
        let kinds = target.kinds();
        let profile =
            |op: &super::presentation::Op| op.types.iter().map(|own| kinds.get(&own.sort)).collect::<Vec<_>>();
        for (op, image) in source.ops.iter().zip(renaming.apply(&source).ops).filter(|(op, _)| op.role == Role::Theory)
        {
            let is_term =
                renaming.ops.iter().any(|map| map.name == op.item.name && matches!(map.target, Target::Term(_)));
            if !is_term
                && !target.ops.iter().any(|own| {
                    own.item.name == image.item.name
                        && (!own.item.poly.is_empty() || profile(&own.item) == profile(&image.item))
                })
            {
                let message = format!(
                    "the view takes the operator `{}` to `{}`, which its target does not have in those kinds",
                    op.item.name, image.item.name
                );
                return refuse(unit.name.span, message);
            }
        }
        let to_theory = self.is_theory(head(to)).then(|| head(to).text.clone());
        Ok(View { theory: head(from).text.clone(), to_theory, target, renaming })
    }

    /// Reads `op f(X, Y) to term T`: the first part in the theory, and the second in the target.
    fn map_to_term(
        &self,
        sides: [(&Presentation, &Vec<Token>); 2],
        renaming: &Renaming,
        span: Span,
    ) -> Evaluated<OpMap> {
        let mut read = Vec::new();
        for (side, (presentation, tokens)) in sides.into_iter().enumerate() {
            let sort = |name: &str| if side == 0 { name.into() } else { renaming.sort(name) };
            let aliases =
                self.definition.unit.vars.iter().map(|(name, own)| {
                    (name.text.clone(), TypeName { sort: sort(&own.sorts[0].text), kind: own.kind })
                });
            let mut messages = Messages::default();
            let built =
                build(presentation, &aliases.collect::<Vec<_>>(), (span, usize::MAX), &mut messages, self.budget);
            let syntax = built.ok_or(Failure::Errors(messages.errors))?.syntax;
            let (mut store, mut scope) = (Store::new(syntax.signature.clone()), Scope::default());
            let phrases = syntax.read(
                (tokens, span),
                &[Clause::one(&[Shape::Term(None)])],
                Unknowns::Refused,
                &mut store,
                &mut scope,
                self.budget,
            )?;
            read.push((Coder::new(&syntax).encode(&store, phrases[0].sides[0]), scope.variables));
        }
        let [(pattern, formal), (template, used)] = &mut read[..] else { return refuse(span, String::new()) };
        let is_flat = |count: usize| count == formal.len() && pattern.len() == count + 1;
        let Some(Instruction::Apply(key, _)) = pattern.last().filter(
            |last| matches!(last, Instruction::Apply(key, count) if is_flat(*count) && key.sorts.len() == count + 1),
        ) else {
            return refuse(span, "the left of `to term` must be one operator on distinct variables".into());
        };
        for instruction in template.iter_mut() {
            if let Instruction::Variable(index) = instruction {
                match formal.iter().position(|variable| variable.name == used[*index].name) {
                    Some(place) => *index = VarId::new(place),
                    None => {
                        return refuse(
                            span,
                            format!(
                                "the variable {} is not an argument of the mapped operator",
                                quoted(&used[*index].name)
                            ),
                        );
                    }
                }
            }
        }
        let OpKey { name, sorts } = (**key).clone();
        Ok(OpMap { name, sorts: Some(sorts), target: Target::Term(template.clone()) })
    }
}
