//! Terms and variables. Infix operators are read by precedence climbing.

use super::parser::{Dialect, Parsed, Parser};
use crate::tamarin::tree::{Head, Infix, Literal, Sort, Term, Variable, Word};
use crate::util::deep;

const SIGNS: [(&str, Infix); 6] = [
    ("++", Infix::Union),
    ("+", Infix::Union),
    ("%+", Infix::Plus),
    ("⊕", Infix::Xor),
    ("*", Infix::Mult),
    ("^", Infix::Exp),
];

/// Each sort with its prefix and its suffix.
const SORTS: [(Sort, &str, &str); 4] =
    [(Sort::Fresh, "~", "fresh"), (Sort::Pub, "$", "pub"), (Sort::Nat, "%", "nat"), (Sort::Node, "#", "node")];

impl Parser<'_, '_> {
    /// `atom (infix atom)*`
    pub fn term(&mut self) -> Parsed<Term> {
        let first = self.atom()?;
        self.term_from(first)
    }

    /// The rest of a term whose first atom has been read.
    pub(super) fn term_from(&mut self, first: Term) -> Parsed<Term> {
        self.climb(first, None)
    }

    /// Extends `left` by the operators that bind tighter than `outer`.
    fn climb(&mut self, mut left: Term, outer: Option<&Infix>) -> Parsed<Term> {
        while let Some((infix, length)) = self.infix() {
            if outer.is_some_and(|outer| infix <= *outer) {
                break;
            }
            let place = self.cursor.span(length);
            let mut span = left.span;
            let mut arguments = vec![left];
            // A run of one operator makes one node.
            while let Some((_, length)) = self.infix().filter(|(next, _)| *next == infix) {
                self.cursor.advance(length);
                let atom = self.atom()?;
                let operand = deep(|| self.climb(atom, Some(&infix)))?;
                span = span.to(operand.span);
                arguments.push(operand);
            }
            left = Term { head: Head::Infix(infix, place), arguments, span };
        }
        Ok(left)
    }

    /// The operator that stands here, and its length.
    fn infix(&self) -> Option<(Infix, usize)> {
        if let Some((sign, infix)) = SIGNS.into_iter().find(|(sign, _)| self.cursor.at(sign)) {
            // Without multisets, `+` is a choice between processes.
            let is_choice = sign == "+" && self.dialect == Dialect::Process && !self.signature.is_ac("mun");
            return (!is_choice).then_some((infix, sign.len()));
        }
        match self.cursor.word() {
            "XOR" => Some((Infix::Xor, "XOR".len())),
            word if self.signature.is_ac(word) && !self.at_item() => Some((Infix::Declared(word.into()), word.len())),
            _ => None,
        }
    }

    /// `"<" terms ">" | "(" term ")" | name | literal | application | constant | variable`
    fn atom(&mut self) -> Parsed<Term> {
        if self.dialect == Dialect::Process {
            self.cursor.eat("=");
        }
        let start = self.cursor;
        if start.starts_line() && start.at_theory_item() {
            return Err(start.unexpected("a term"));
        }
        if start.at("<") {
            return self.tuple(["<", ">"]);
        }
        if start.at("(") {
            return self.parenthesised();
        }
        if self.at_application() {
            return self.application();
        }
        let head = self.leaf()?;
        Ok(Term { head, arguments: Vec::new(), span: self.cursor.since(start) })
    }

    fn parenthesised(&mut self) -> Parsed<Term> {
        let start = self.cursor;
        let mut term = self.nested(|parser| {
            parser.expect("(")?;
            parser.term()
        })?;
        self.expect(")")?;
        term.span = self.cursor.since(start);
        Ok(term)
    }

    /// A tuple of one term is that term.
    fn tuple(&mut self, brackets: [&str; 2]) -> Parsed<Term> {
        let start = self.cursor;
        let mut arguments = self.bracketed(brackets, Self::term)?;
        let span = self.cursor.since(start);
        match arguments.len() {
            0 => Err(start.after(1).unexpected("a term")),
            1 => Ok(arguments.remove(0)),
            _ => Ok(Term { head: Head::Tuple, arguments, span }),
        }
    }

    /// `(<)` is a relation, and `{*` opens prose.
    fn at_application(&self) -> bool {
        let next = self.cursor.after_word();
        !self.cursor.word().is_empty() && next.at_any(&["(", "{"]) && !next.at_any(&["(<)", "(*", "{*"])
    }

    /// `ident "(" terms ")" | ident "{" terms "}" atom`
    fn application(&mut self) -> Parsed<Term> {
        let start = self.cursor;
        let name = self.identifier("a function")?;
        let arguments = if self.cursor.at("(") {
            self.bracketed(["(", ")"], Self::term)?
        } else {
            let message = self.tuple(["{", "}"])?;
            let key = self.nested(Self::atom)?;
            vec![message, key]
        };
        Ok(Term { head: Head::Function(name), arguments, span: self.cursor.since(start) })
    }

    /// `name | literal | constant | variable`
    fn leaf(&mut self) -> Parsed<Head> {
        if let Some(name) = self.quoted_name() {
            return Ok(name);
        }
        if self.dialect == Dialect::Pattern && matches!(self.cursor.token(), "_" | "?") {
            let index = self.cursor.offset() as u64;
            let name = self.take(self.cursor.token(), "a term")?.text;
            return Ok(Head::Variable(Variable { name, index, sort: Sort::Msg }));
        }
        let start = self.cursor;
        let variable = self.variable("a term")?;
        let span = self.cursor.since(start);
        // A word with a sort or an index is a variable, whatever is declared.
        let is_bare = self.cursor.text_since(start) == variable.name;
        Ok(match variable.name.as_str() {
            "DH_neutral" if is_bare => Head::Literal(Literal::Neutral),
            name if is_bare && self.signature.is_constant(name) => Head::Function(Word { text: name.into(), span }),
            "1" if is_bare => Head::Literal(Literal::One),
            "1" if variable.sort == Sort::Nat && variable.index == 0 => Head::Literal(Literal::NatOne),
            _ => Head::Variable(variable),
        })
    }

    /// `["~" | "%"] "'" text "'"`
    fn quoted_name(&mut self) -> Option<Head> {
        let (sign, sort) = match self.cursor.rest().chars().next()? {
            '~' => ("~", Sort::Fresh),
            '%' => ("%", Sort::Nat),
            _ => ("", Sort::Pub),
        };
        let quote = if sign.is_empty() { self.cursor } else { self.cursor.after(sign.len()) };
        let text = quote.name()?;
        self.cursor = quote.after(text.len());
        Some(Head::Name(format!("{sign}{text}"), sort))
    }

    /// `["~" | "$" | "%" | "#"] ident ["." number] [":" sort]`
    pub(super) fn variable(&mut self, expected: &str) -> Parsed<Variable> {
        let mut sort = Sort::Msg;
        if let Some((marked, prefix, _)) = SORTS.into_iter().find(|(_, prefix, _)| self.cursor.at(prefix)) {
            self.cursor.advance(prefix.len());
            sort = marked;
        }
        let name = self.identifier(expected)?.text;
        let index = self.index()?;
        // In a process, a type may follow the sort.
        while self.cursor.eat(":") {
            sort = self.suffix()?.unwrap_or(sort);
        }
        Ok(Variable { name, index, sort })
    }

    /// A period without a number after it ends a quantifier's variables.
    fn index(&mut self) -> Parsed<u64> {
        let mut number = self.cursor;
        if !number.eat(".") || number.digits().is_empty() {
            return Ok(0);
        }
        self.cursor = number.after(number.digits().len());
        number.digits().parse().map_err(|_| number.fault("this index is too large"))
    }

    /// The sort after a colon. A type gives none.
    fn suffix(&mut self) -> Parsed<Option<Sort>> {
        if self.cursor.eat_word("msg") {
            return Ok(Some(Sort::Msg));
        }
        for (sort, _, suffix) in SORTS {
            if self.cursor.eat_word(suffix) {
                return Ok(Some(sort));
            }
        }
        for sort in [Sort::Msg, Sort::Fresh, Sort::Pub, Sort::Nat] {
            if matches!(self.dialect, Dialect::Command | Dialect::Pattern) && self.cursor.eat_word(sort.name()) {
                return Ok(Some(sort));
            }
        }
        if self.dialect != Dialect::Process {
            return Err(self.cursor.unexpected("`msg`, `fresh`, `pub` or `nat`"));
        }
        self.identifier("a type")?;
        Ok(None)
    }
}
