//! The Tamarin model of a saved unit.

use std::rc::Rc;

use super::format::SavedModel;
use crate::shell::sources::{Sources, printable};
use crate::tamarin::{self, File, Translation};

pub fn save(translation: &Translation) -> SavedModel {
    let model = &translation.model;
    SavedModel {
        files: model.files.iter().map(|file| (file.name.clone(), file.text.to_string())).collect(),
        flags: model.flags.clone(),
        extras: translation.extras.clone(),
    }
}

/// None unless the model still gives the unit's `text`. The unit is then an ordinary module.
pub fn restore(saved: SavedModel, text: &str, sources: &mut Sources) -> Option<Translation> {
    // Each argument shows in the text, so a larger arity is damage.
    if saved.extras.iter().any(|(_, arity)| *arity > text.len()) {
        return None;
    }
    let mut files = saved.files.iter().map(|(name, text)| {
        let text: Rc<str> = printable(text).into();
        File { source: sources.add(name, text.clone(), 0), name: printable(name), text }
    });
    let first = files.next()?;
    let model = tamarin::read(&first, &saved.flags, &mut |_, _| files.next().ok_or_else(String::new)).ok()?;
    let translation = Translation::new(model.into(), saved.extras);
    (translation.text() == text).then_some(translation)
}
