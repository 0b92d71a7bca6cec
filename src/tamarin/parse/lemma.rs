//! Lemmas, restrictions and case tests, and stored proofs. Each grammar starts after the keyword.

use super::parser::{Parsed, Parser};
use crate::tamarin::tree::Word;

/// The words of a proof that stand alone.
const PROOF_WORDS: &[&str] = &[
    "by",
    "next",
    "qed",
    "sorry",
    "simplify",
    "contradiction",
    "induction",
    "rule-equivalence",
    "backward-search",
    "ATTACK",
    "INVALIDATED",
    "MIRRORED",
    "SOLVED",
    "UNFINISHABLE",
    "UNFINISHABLEdiff",
];

impl Parser<'_, '_> {
    /// `[modulo] ident [attributes] ":"`
    fn title(&mut self) -> Parsed<Word> {
        self.modulo()?;
        let name = self.identifier("a name")?;
        self.attributes()?;
        self.expect(":")?;
        Ok(name)
    }

    /// `title '"' formula '"'`: a restriction or a case test.
    pub(super) fn named_formula(&mut self) -> Parsed<Word> {
        let name = self.title()?;
        self.quoted_formula()?;
        Ok(name)
    }

    /// `title ["all-traces" | "exists-trace" | accountability] '"' formula '"' proof`
    pub(super) fn lemma(&mut self) -> Parsed<Word> {
        let name = self.title()?;
        let has_quantifier = self.cursor.eat_any(&["all-traces", "exists-trace"]);
        if !has_quantifier && !self.cursor.word().is_empty() {
            self.accountability()?;
        }
        self.quoted_formula()?;
        self.proof()?;
        Ok(name)
    }

    /// `list(ident) ("accounts" | "account") "for"`
    fn accountability(&mut self) -> Parsed {
        while !self.cursor.after_word().at_word("for") {
            self.identifier("a case test, or `accounts for`")?;
            self.cursor.eat(",");
        }
        if !self.cursor.eat_word("account") {
            self.expect_word("accounts")?;
        }
        self.expect_word("for")
    }

    /// `title proof`
    pub(super) fn diff_lemma(&mut self) -> Parsed<Word> {
        let name = self.title()?;
        self.proof()?;
        Ok(name)
    }

    /// `(word | "case" ident | ("solve" | "step") "(" ... ")")*`. No item starts with one of these words, so the proof's
    /// end is known without its tree.
    fn proof(&mut self) -> Parsed {
        while !self.cursor.at_prose() {
            match self.cursor.hyphenated() {
                "case" => {
                    self.cursor.skip_token();
                    self.take(self.cursor.hyphenated(), "the name of a case")?;
                }
                "solve" | "step" => {
                    self.cursor.skip_token();
                    if !self.cursor.at("(") {
                        return Err(self.cursor.unexpected("`(`"));
                    }
                    self.group()?;
                }
                word if PROOF_WORDS.contains(&word) => self.cursor.advance(word.len()),
                _ => break,
            }
        }
        Ok(())
    }
}
