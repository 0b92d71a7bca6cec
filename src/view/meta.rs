//! Terms and trees in Maude's meta-representation.

use std::fmt::Write;

use super::terms::equation_name;
use super::{Exploration, Fault, Out, Shown};
use crate::budget::Budget;
use crate::narrow::NodeId;
use crate::rewrite::quote;
use crate::syntax::{LONGEST_TEXT, Naming};
use crate::term::{Store, TermId, Variable};
use crate::util::deep;

/// Adds text to a quoted identifier, in which brackets and commas need a backquote.
fn push_escaped(text: &mut String, name: &str) {
    for character in name.chars() {
        if "()[]{},".contains(character) && !text.ends_with('`') {
            text.push('`');
        }
        text.push(character);
    }
}

fn qid(name: &str) -> String {
    let mut text = String::from('\'');
    push_escaped(&mut text, name);
    text
}

struct Quoter<'a> {
    exploration: &'a Exploration,
    naming: Naming<'a>,
    text: String,
}

impl Quoter<'_> {
    fn term(&mut self, store: &Store, term: TermId) -> Shown {
        if self.text.len() > LONGEST_TEXT {
            return Err(Fault::TooLong);
        }
        let (signature, text) = (store.signature(), &mut self.text);
        text.push('\'');
        let _ = match (store.as_variable(term), store.text(term)) {
            (Some(index), _) => match self.naming.user.get(index.index()) {
                Some(Variable { name, .. }) => write!(text, "{name}:"),
                None => write!(text, "{}{}:", self.naming.family, index.index() + 1),
            },
            (_, Some(name)) if self.exploration.module.syntax.builtins.qid == Some(store.op(term)) => {
                write!(text, "'{name}.")
            }
            (_, Some(contents)) => write!(text, "{}.", quote(contents)),
            _ => write!(text, "{}{}", signature.op(store.op(term)).name, if store.arity(term) == 0 { "." } else { "" }),
        };
        if store.arity(term) == 0 {
            push_escaped(text, signature.sorts.name(store.sort(term)));
            return Ok(());
        }
        if store.axioms(term).iter && store.small_count(term) != Some(1) {
            let _ = write!(text, "^{}", store.count(term));
        }
        for (place, &argument) in store.ordered_args(term).iter().enumerate() {
            self.text.push_str(if place == 0 { "[" } else { ", " });
            deep(|| self.term(store, argument))?;
        }
        self.text.push(']');
        Ok(())
    }
}

fn quoted(exploration: &Exploration, naming: Naming, term: TermId) -> Shown<String> {
    let mut quoter = Quoter { exploration, naming, text: String::new() };
    quoter.term(&exploration.tree.store, term).map(|()| quoter.text)
}

/// A node's term, and its substitution.
pub fn node(exploration: &Exploration, id: NodeId) -> Shown<[String; 2]> {
    let (tree, sorts) = (&exploration.tree, &exploration.module.theory.signature().sorts);
    let naming = Naming::level(tree.node(id).depth);
    let bindings = tree.query.variables.iter().zip(&tree.row(id)[1..]).map(|(variable, &value)| {
        Ok(format!(
            "{} <- {}",
            qid(&format!("{}:{}", variable.name, sorts.name(variable.sort))),
            quoted(exploration, naming, value)?
        ))
    });
    let bindings = bindings.collect::<Shown<Vec<_>>>()?;
    Ok([
        quoted(exploration, naming, tree.term(id))?,
        if bindings.is_empty() { "none".into() } else { bindings.join(" ; ") },
    ])
}

pub fn show(out: Out, exploration: &Exploration, id: NodeId) -> Shown {
    let [term, substitution] = node(exploration, id)?;
    Ok(writeln!(out, "Term: {term}\nSubstitution: {substitution}")?)
}

const DECLARATIONS: &str = "fmod GLINTS-TREE is
  protecting META-LEVEL .
  sorts TreeNode TreeNodes VariantTree .
  subsort TreeNode < TreeNodes .
  --- A node's number, its parent's, the name of the equation that led to it, its term and its substitution.
  op node : Nat Parent Qid Term Substitution -> TreeNode [ctor] .
  op nodes : TreeNodes TreeNodes -> TreeNodes [ctor assoc] .
  --- The module's name, the input, whether the nodes are a complete set of variants, and the nodes.
  op variantTree : Qid Term Bool TreeNodes -> VariantTree [ctor] .
  op nodeTerm : VariantTree Nat ~> Term .
  op nodeTerm : TreeNodes Nat ~> Term .
  var N : Nat .  var P : Parent .  var Q : Qid .  var T : Term .  var S : Substitution .  var B : Bool .
  var First : TreeNode .  var Rest : TreeNodes .
  eq nodeTerm(variantTree(Q, T, B, Rest), N) = nodeTerm(Rest, N) .
  eq nodeTerm(node(N, P, Q, T, S), N) = T .
  eq nodeTerm(nodes(node(N, P, Q, T, S), Rest), N) = T .
  eq nodeTerm(nodes(First, Rest), N) = nodeTerm(Rest, N) [owise] .
  op tree : -> VariantTree .";

pub fn export(out: Out, exploration: &mut Exploration, branch: Option<NodeId>, budget: &Budget) -> Shown {
    let selection = exploration.selection(branch);
    let complete = exploration.tree.is_complete(budget)? && selection.len() == exploration.tree.published().len();
    let (tree, module) = (&exploration.tree, &exploration.module);
    let input = quoted(exploration, Naming::user(&tree.query.variables), tree.query.term)?;
    let (open, close) = if selection.len() > 1 { (" nodes(", ")") } else { ("", "") };
    write!(out, "{DECLARATIONS}\n  eq tree = variantTree({}, {input}, {complete},{open}", qid(module.name()))?;
    for (index, &id) in selection.iter().enumerate() {
        budget.spend(256)?;
        let ([term, substitution], own) = (node(exploration, id)?, tree.node(id));
        let parent =
            own.parent.and_then(|parent| tree.node(parent).number).map_or("none".into(), |number| number.to_string());
        let name = qid(&own.step.as_ref().map_or("input".into(), |step| equation_name(module, step.equation)));
        write!(
            out,
            "{}\n    node({}, {parent}, {name}, {term}, ({substitution}))",
            if index == 0 { "" } else { "," },
            tree.number(id)
        )?;
    }
    Ok(writeln!(out, "{close}) .\nendfm")?)
}
