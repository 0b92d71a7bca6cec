//! A model's items as they were written, each part with its place.

use crate::syntax::Span;
use crate::util::deep;

#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Msg,
    Fresh,
    Pub,
    Nat,
    /// Of time points, which only formulas have.
    Node,
}

impl Sort {
    /// In the model's module.
    pub fn name(self) -> &'static str {
        match self {
            Self::Msg => "Msg",
            Self::Fresh => "Fresh",
            Self::Pub => "Pub",
            Self::Nat => "TamNat",
            Self::Node => "Node",
        }
    }
}

/// `~x.2`. Two variables are the same if all three parts are.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable {
    pub name: String,
    /// It is 0 where none is written.
    pub index: u64,
    pub sort: Sort,
}

impl Variable {
    /// `x` or `x.2`
    pub fn indexed_name(&self) -> String {
        if self.index == 0 { self.name.clone() } else { format!("{}.{}", self.name, self.index) }
    }
}

/// An infix operator. They are ordered from the loosest to the tightest.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Infix {
    Union,
    Plus,
    Xor,
    Mult,
    Exp,
    /// A function declared `[AC]`. A name that is later in the alphabet binds tighter.
    Declared(String),
}

impl Infix {
    /// The function that the operator stands for.
    pub fn function(&self) -> &str {
        match self {
            Self::Union => "mun",
            Self::Plus => "tplus",
            Self::Xor => "xor",
            Self::Mult => "mult",
            Self::Exp => "exp",
            Self::Declared(name) => name,
        }
    }

    pub fn sign(&self) -> &str {
        match self {
            Self::Union => "++",
            Self::Plus => "%+",
            Self::Xor => "XOR",
            Self::Mult => "*",
            Self::Exp => "^",
            Self::Declared(name) => name,
        }
    }
}

/// The constants that are part of the grammar, whatever is declared.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal {
    /// `1`
    One,
    /// `%1` or `1:nat`
    NatOne,
    /// `DH_neutral`
    Neutral,
}

impl Literal {
    /// The constant that it stands for.
    pub fn function(self) -> &'static str {
        match self {
            Self::One => "one",
            Self::NatOne => "tone",
            Self::Neutral => "DH_neutral",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    Variable(Variable),
    /// `'text'`, `~'text'` or `%'text'`, with the quotes and the sign.
    Name(String, Sort),
    Literal(Literal),
    /// A function, a declared constant, a macro or `diff`. `f{a, b}k` is read as `f(<a, b>, k)`.
    Function(Word),
    /// `<a, b, c>`, of two or more terms. Its pairs nest to the right.
    Tuple,
    /// `a ^ b ^ c`, of two or more terms, with the place of the first operator. It nests to the left.
    Infix(Infix, Span),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub head: Head,
    pub arguments: Vec<Term>,
    pub span: Span,
}

impl Term {
    /// In preorder, from the term itself on.
    pub fn subterms(&self) -> Vec<&Self> {
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            found.push(term);
            pending.extend(term.arguments.iter().rev());
        }
        found
    }
}

impl Drop for Term {
    fn drop(&mut self) {
        let arguments = std::mem::take(&mut self.arguments);
        if !arguments.is_empty() {
            deep(|| drop(arguments));
        }
    }
}

/// `f/2 [private]`, or `f(a, b): c`. Types mean nothing to the equations, and are not kept.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub name: Word,
    pub arity: usize,
    pub attributes: Vec<Word>,
    pub span: Span,
}

impl Declaration {
    pub fn has(&self, attribute: &str) -> bool {
        self.attributes.iter().any(|own| own.text == attribute)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    pub left: Term,
    pub right: Term,
    pub span: Span,
}

/// One `equations:` item.
#[derive(Clone, Debug, PartialEq)]
pub struct Equations {
    /// The author's promise, `[convergent]`.
    pub convergent: bool,
    pub list: Vec<Equation>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Macro {
    pub name: Word,
    pub parameters: Vec<Variable>,
    pub body: Term,
    pub span: Span,
}

/// `!Key(a, k)[no_precomp]`
#[derive(Clone, Debug, PartialEq)]
pub struct Fact {
    pub persistent: bool,
    pub name: Word,
    pub arguments: Vec<Term>,
    pub annotations: Vec<Word>,
    pub span: Span,
}

/// What a formula says about terms is kept, and its connectives are not.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Formula {
    /// The variables of its quantifiers.
    pub bound: Vec<Variable>,
    /// The arguments of its facts and predicates, and the sides of its relations.
    pub terms: Vec<Term>,
    pub span: Span,
}

/// `[premises] --[actions]-> [conclusions]`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transition {
    pub premises: Vec<Fact>,
    pub actions: Vec<Fact>,
    /// Each `_restrict(...)` among the actions.
    pub restrictions: Vec<Formula>,
    pub conclusions: Vec<Fact>,
}

/// `x = t` in a rule's `let`. Its term may use the bindings before it.
#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    pub variable: Variable,
    pub term: Term,
    pub span: Span,
}

/// `reuse`, or `color=#ffdea6`.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: Word,
    pub value: Option<Word>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Modulo {
    /// The equations: a rule as its author writes it.
    E,
    /// Only the axioms: a variant, or a rule of the intruder.
    Ac,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: Word,
    pub modulo: Modulo,
    pub attributes: Vec<Attribute>,
    pub bindings: Vec<Binding>,
    pub transition: Transition,
    /// Those that are written out after `variants`.
    pub variants: Vec<Rule>,
    /// The rules after `left` and `right`.
    pub sides: Option<Box<[Rule; 2]>>,
    pub span: Span,
}

/// The kinds of item that are read only far enough to know where they end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Lemma,
    DiffLemma,
    EquivLemma,
    DiffEquivLemma,
    Restriction,
    CaseTest,
    Predicates,
    Process,
    ProcessDefinition,
    Options,
    Heuristic,
    Tactic,
    Export,
    Prose,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    pub kind: Kind,
    pub name: Option<Word>,
    pub span: Span,
}
