//! What a search says beside Maude's lines, on standard error: why it stopped, and what its result shows.

use crate::answer::{Extent, Gap, gaps};
use crate::module::Module;
use crate::narrow::{Arrow, Fold, TreeId};
use crate::shell::Shell;
use crate::shell::failure::Outcome;
use crate::syntax::{Diagnostic, Span, Token, quoted};
use crate::view::rules::rule_name;
use crate::view::{Exploration, counted};

const ARROWS: &str = "the arrows are `=>1`, `=>+`, `=>*` and `=>!`";

pub fn missing_arrow(place: Span) -> Diagnostic {
    Diagnostic::at(place, "an arrow and a goal are missing").note(ARROWS)
}

/// A word that looks like the arrow of a search, but is neither that nor one of the module's.
pub fn unknown_arrow(module: &Module, tokens: &[Token]) -> Option<Diagnostic> {
    if tokens.iter().any(|token| Arrow::named(&token.text).is_some()) {
        return None;
    }
    let signature = module.theory.signature();
    let is_the_modules = |word: &str| signature.ops().any(|op| signature.op(op).name.split('_').any(|own| own == word));
    let arrow = tokens.iter().find(|token| token.text.starts_with("=>") && !is_the_modules(&token.text))?;
    Some(Diagnostic::at(arrow.span, format!("a search by narrowing has no arrow {}", quoted(&arrow.text))).note(ARROWS))
}

pub fn stopped_at_bound(given: usize) -> Diagnostic {
    Diagnostic::new(format!(
        "the search stopped at its bound, after {}; `continue .` goes on",
        counted(given, "solution")
    ))
}

impl Shell {
    pub(super) fn remark_on_end(&mut self, tree: TreeId, extent: Extent, solutions: usize) -> Outcome {
        if let Extent::CutAt(depth) = extent {
            let more = if solutions == 0 { "a solution" } else { "more solutions" };
            let message = format!("the depth bound {depth} cut the search short, so there may be {more} beyond it");
            self.warn(
                &Diagnostic::new(message).note("`show frontier states .` lists the states that were not expanded"),
            );
            return Ok(());
        }

        let exploration = self.state.exploration(Some(tree))?;
        let Some(search) = &exploration.tree.search else { return Ok(()) };
        let Some(target) = search.target else { return Ok(()) };
        if solutions > 0 || search.options.fold == Fold::Never {
            return Ok(());
        }
        let gaps = gaps(&exploration.module, &mut exploration.tree, target);
        if gaps.is_empty() {
            let proof = proof(&exploration.module);
            self.note(&proof);
            return Ok(());
        }
        let mut warning = Diagnostic::new("the search is finished, but this does not prove the goal unreachable");
        for gap in gaps {
            warning = warning.note(gap_text(exploration, gap));
        }
        self.warn(&warning);
        Ok(())
    }
}

fn proof(module: &Module) -> Diagnostic {
    let mut proof =
        Diagnostic::new("the search is finished: no instance of a start term rewrites to an instance of the goal")
            .note("this rests on rules that apply only at the top of a state, which the sorts show")
            .note("and on the finite variant property of the equations, which `check fvp .` tests")
            .note("and on rules that are coherent with the equations, which is not checked");
    let unused = module.theory.rules.len() - module.theory.narrowing_rules().count();
    if unused > 0 {
        proof = proof.note(format!("it leaves out {} without `narrowing`", counted(unused, "rule")));
    }
    proof
}

fn gap_text(exploration: &Exploration, gap: Gap) -> String {
    let module = &exploration.module;
    let op_name = |op| quoted(&module.theory.signature().op(op).name);
    match gap {
        Gap::IncompleteUnification => "unification modulo associativity may have missed steps".into(),
        Gap::UnreadRules => "some rules could not be read".into(),
        Gap::Arrow(arrow) => format!(
            "with `{}`, a state that meets the goal may be folded into one that is not compared with it; use `=>*`",
            arrow.symbol()
        ),
        Gap::SharedVariables => {
            "the goal shares variables with the start term, and folding forgets their values".into()
        }
        Gap::BelowTheTop(rule, op) => format!(
            "a proof needs rules that apply only at the top, but [{}] may apply under {}",
            rule_name(module, rule),
            op_name(op)
        ),
        Gap::VariableState(id) => format!("{} is a variable, and a variable is never narrowed", exploration.name(id)),
        Gap::Computation(op) => {
            format!("unification uses only variant equations, and so does not see all that {} computes", op_name(op))
        }
        Gap::Memberships => "unification does not use the module's memberships".into(),
    }
}
