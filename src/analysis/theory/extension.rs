//! Extensions of equations (Peterson and Stickel), and coherence.
//!
//! Rewriting applies an equation to a part of a sum. Narrowing does not, so each variant equation under an associative
//! or `iter` operator needs its extension to be an instance of some variant equation's left side.

use super::{Checker, Finding};
use crate::budget::{Budget, Limited};
use crate::matching::Matcher;
use crate::rewrite::EquationId;
use crate::signature::SortId;
use crate::term::{TermId, VarId};
use crate::util::Short;

/// An equation inside its own top operator. It has the equation's variables, and then one for each sort in `rest`.
#[derive(Clone)]
pub struct Extension {
    pub equation: EquationId,
    pub sides: [TermId; 2],
    pub rest: Short<SortId>,
}

impl Checker {
    pub(super) fn plain(&self, equation: EquationId) -> Extension {
        Extension {
            equation,
            sides: [self.theory.equations[equation].lhs, self.theory.equations[equation].rhs],
            rest: Short::new(),
        }
    }

    /// The rest of a sum has any sort that the operator takes. It is an error term only where the equation speaks of those.
    pub(super) fn extensions(&mut self, equation: EquationId) -> Vec<Extension> {
        let (plain, count) = (self.plain(equation), self.theory.equations[equation].variables.len());
        let (store, lhs, signature) = (&mut self.store, plain.sides[0], self.theory.signature());
        let (op, axioms) = (store.op(lhs), store.axioms(lhs));
        if axioms.iter {
            return vec![Extension { sides: plain.sides.map(|side| store.make(op, &[side])), ..plain }];
        }
        if !axioms.assoc {
            return Vec::new();
        }
        let taken = signature.op(op).declarations.iter().flat_map(|declaration| declaration.domain.iter().copied());
        let spoken_of = store
            .args(lhs)
            .iter()
            .filter(|&&argument| store.is_variable(argument))
            .map(|&variable| store.sort(variable));
        let shapes: &[(usize, usize)] = if axioms.comm { &[(0, 1)] } else { &[(0, 1), (1, 0), (1, 1)] };
        let mut extensions = Vec::new();
        for sort in signature.sorts.maximal(taken.chain(spoken_of)) {
            let rest = [count, count + 1].map(|index| store.variable(VarId::new(index), sort));
            for &(before, after) in shapes {
                let sides = plain
                    .sides
                    .map(|side| store.make(op, &[&rest[..before], &[side], &rest[before..before + after]].concat()));
                extensions.push(Extension { equation, sides, rest: Short::from_elem(sort, before + after) });
            }
        }
        store.keep();
        extensions
    }

    pub(super) fn coherent(&mut self, budget: &Budget) -> Limited<Finding<usize, Vec<Extension>>> {
        let (theory, mut matcher) = (self.theory.clone(), Matcher::default());
        let (mut missing, mut extended): (Vec<Extension>, _) = (Vec::new(), 0);
        for equation in theory.variant_equations() {
            let extensions = self.extensions(equation);
            extended += usize::from(!extensions.is_empty());
            'extensions: for extension in extensions {
                let present = theory.variant_equations().map(|number| theory.equations[number].lhs);
                for lhs in present.chain(missing.iter().map(|suggested| suggested.sides[0])) {
                    if matcher.subsumes(&mut self.store, &[lhs], &extension.sides[..1], budget)? {
                        continue 'extensions;
                    }
                }
                missing.push(extension);
            }
        }
        Ok(if missing.is_empty() { Finding::Yes(extended) } else { Finding::No(missing) })
    }
}
