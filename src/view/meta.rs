//! Terms and trees in Maude's meta-representation.

use super::rules::law_name;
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
        let head = self.head(store, term);
        self.text.push('\'');
        self.text += &head;
        if store.arity(term) == 0 {
            self.text.push(if store.is_variable(term) { ':' } else { '.' });
            push_escaped(&mut self.text, store.signature().sorts.name(store.sort(term)));
            return Ok(());
        }
        if store.axioms(term).iter && store.small_count(term) != Some(1) {
            self.text += &format!("^{}", store.count(term));
        }
        for (place, &argument) in store.ordered_args(term).iter().enumerate() {
            self.text.push_str(if place == 0 { "[" } else { ", " });
            deep(|| self.term(store, argument))?;
        }
        self.text.push(']');
        Ok(())
    }

    /// The name of the term's variable, literal or operator.
    fn head(&self, store: &Store, term: TermId) -> String {
        if let Some(variable) = store.as_variable(term) {
            return match self.naming.user.get(variable.index()) {
                Some(Variable { name, .. }) => name.to_string(),
                None => format!("{}{}", self.naming.family, variable.index() + 1),
            };
        }
        let op = store.op(term);
        match store.text(term) {
            Some(name) if self.exploration.module.syntax.builtins.qid == Some(op) => format!("'{name}"),
            Some(contents) => quote(contents),
            None => store.signature().op(op).name.clone(),
        }
    }
}

fn quoted(exploration: &Exploration, naming: Naming, term: TermId) -> Shown<String> {
    let mut quoter = Quoter { exploration, naming, text: String::new() };
    quoter.term(&exploration.tree.store, term)?;
    Ok(quoter.text)
}

/// A node's term, and its substitution.
pub fn node(exploration: &Exploration, id: NodeId) -> Shown<[String; 2]> {
    let tree = &exploration.tree;
    let sorts = &exploration.module.theory.signature().sorts;
    let naming = Naming::level(exploration.depth(id));
    let mut bindings = Vec::new();
    for (variable, &value) in tree.query.variables.iter().zip(&tree.row(id)[1..]) {
        let variable = qid(&format!("{}:{}", variable.name, sorts.name(variable.sort)));
        bindings.push(format!("{variable} <- {}", quoted(exploration, naming, value)?));
    }
    let substitution = if bindings.is_empty() { "none".into() } else { bindings.join(" ; ") };
    Ok([quoted(exploration, naming, tree.term(id))?, substitution])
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
    let complete = exploration.is_complete(&selection, budget)?;
    let query = &exploration.tree.query;
    let input = quoted(exploration, Naming::user(&query.variables), query.term)?;
    write!(out, "{DECLARATIONS}\n  eq tree = variantTree({}, {input}, {complete},", qid(exploration.module.name()))?;
    // `nodes` needs two arguments or more.
    let is_list = selection.len() > 1;
    if is_list {
        write!(out, " nodes(")?;
    }
    let mut separator = "";
    for id in selection {
        budget.spend(256)?;
        write!(out, "{separator}\n    {}", tree_node(exploration, id)?)?;
        separator = ",";
    }
    if is_list {
        write!(out, ")")?;
    }
    Ok(writeln!(out, ") .\nendfm")?)
}

/// A term of the sort `TreeNode`.
fn tree_node(exploration: &Exploration, id: NodeId) -> Shown<String> {
    let [term, substitution] = node(exploration, id)?;
    let tree = &exploration.tree;
    let parent = match tree.node(id).parent.and_then(|parent| tree.node(parent).number) {
        Some(number) => number.to_string(),
        None => "none".into(),
    };
    let equation = match &tree.node(id).step {
        Some(step) => qid(&law_name(&exploration.module, step.law)),
        None => qid("input"),
    };
    Ok(format!("node({}, {parent}, {equation}, {term}, ({substitution}))", tree.number(id)))
}
