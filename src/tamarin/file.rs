//! One file of a model, and how far it has been read.

use std::rc::Rc;

use super::parse::{Cursor, Nesting, Start};
use super::theory::Origin;
use super::tree::Kind;
use crate::syntax::Span;

#[derive(Clone)]
pub struct File {
    pub source: u32,
    /// Without its folder.
    pub name: String,
    pub text: Rc<str>,
}

/// How far one file has been read.
pub struct Progress<'a> {
    pub file: &'a File,
    pub cursor: Cursor<'a>,
    /// The `#ifdef`s that wait for their `#endif`.
    pub conditions: Vec<Span>,
    pub nesting: Nesting,
    newlines: Vec<usize>,
    /// Only directives have come since a list of declarations or equations, so stray text may be meant as more of it.
    pub follows_list: bool,
}

impl<'a> Progress<'a> {
    pub fn new(file: &'a File) -> Self {
        Self {
            file,
            cursor: Cursor::new(&file.text, file.source),
            conditions: Vec::new(),
            nesting: Nesting::of(&file.text),
            newlines: file.text.match_indices('\n').map(|(at, _)| at).collect(),
            follows_list: false,
        }
    }

    pub fn line(&self, offset: u32) -> usize {
        1 + self.newlines.partition_point(|&at| at < offset as usize)
    }

    pub fn origin(&self, span: Span) -> Origin<'a> {
        Origin::Line { file: &self.file.name, line: self.line(span.start), span }
    }

    /// Whether the text at the cursor could be a part of the theory, or hide one.
    pub fn may_change_theory(&self) -> bool {
        match self.cursor.keyword() {
            Some((_, Start::Outline(kind))) => kind == Kind::Prose,
            Some((_, start)) => start != Start::Rule,
            None => {
                self.follows_list
                    || self.cursor.at("/*")
                    || self.cursor.near_directive()
                    || self.cursor.near_heading().is_some()
            }
        }
    }
}
