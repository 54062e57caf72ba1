//! Lines and columns for places in many files.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use hwpolicy::LineIndex;
use hwpolicy::hosts::Place;

use super::json::{Range, range};

/// Each text is indexed once. The key is its address in memory, because the two sides may have files of the same
/// name.
#[derive(Default)]
pub(crate) struct Places<'a>(RefCell<HashMap<*const str, Rc<LineIndex<'a>>>>);

impl<'a> Places<'a> {
    pub(super) fn lines(&self, place: &Place<'a>) -> Rc<LineIndex<'a>> {
        self.0.borrow_mut().entry(place.text).or_insert_with(|| LineIndex::new(place.text).into()).clone()
    }

    pub(super) fn range(&self, place: &Place<'a>) -> Range {
        range(&self.lines(place), place.span)
    }

    /// Formats a place as `file:line`.
    pub(super) fn line(&self, place: &Place<'a>) -> String {
        format!("{}:{}", place.file, self.lines(place).position(place.span.start()).line)
    }
}
