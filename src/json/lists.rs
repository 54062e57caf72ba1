//! Adds and removes the items of an array or the members of an object, and keeps the layout and the commas right.

use std::collections::BTreeSet;

use super::Json;
use crate::diagnostic::Edit;
use crate::lexer::Symbol;
use crate::text::Span;

/// A list in well-formed JSON.
pub(crate) struct WrittenList<'a> {
    source: &'a str,
    value: Span,
    pub(crate) items: Vec<Span>,
    /// False for a lone value that stands for a list of one.
    has_brackets: bool,
}

impl<'a> WrittenList<'a> {
    /// The items of the array at `value`. Any other value is a list of one.
    pub(crate) fn items_of(source: &'a str, value: Span) -> Self {
        let json = Json::at(source, value.start());
        let has_brackets = json.is(Symbol::OpenBracket);
        let items = if has_brackets { json.items().map(Json::span).collect() } else { vec![value] };
        Self { source, value, items, has_brackets }
    }

    /// Like `items_of`, but looks inside the `{"uri": […]}` of Version 1.1.
    pub(crate) fn strings_of(source: &'a str, value: Span) -> Self {
        let inner = Json::at(source, value.start()).entries().next();
        Self::items_of(source, inner.map_or(value, |(_, list)| list.span()))
    }

    /// The members of the object at `value`, each from its key to the end of its value.
    pub(crate) fn members_of(source: &'a str, value: Span) -> Self {
        let members = Json::at(source, value.start()).entries();
        let items = members.map(|(key, value)| key.token.span.to(value.span())).collect();
        Self { source, value, items, has_brackets: true }
    }

    /// The edits that remove the items at the indices `removed` and append `added`, in source order. No edit reaches
    /// into an item that stays.
    pub(crate) fn edits(&self, removed: &BTreeSet<usize>, added: &[String]) -> Vec<Edit> {
        let separator = self.separator();
        let kept: Vec<usize> = (0..self.items.len()).filter(|index| !removed.contains(index)).collect();
        let end = self.items.last().map_or(self.value.start() + 1, |last| last.end());
        let mut edits = Vec::new();
        if !self.has_brackets && kept.len() + added.len() != 1 {
            edits.push(Edit::insert(self.value.start(), "["));
        }
        let closer = if edits.is_empty() { "" } else { "]" };
        let mut first_removed = 0;
        for &index in &kept {
            if first_removed < index {
                edits.push(Edit::delete(self.extent_of_run(first_removed, index)));
            }
            first_removed = index + 1;
        }
        let (start, tail) = match kept.last() {
            Some(&last) => {
                (self.items[last].end(), added.iter().flat_map(|item| [&*separator, item]).collect())
            }
            None => (self.items.first().map_or(end, |first| first.start()), added.join(&separator)),
        };
        if start < end || !tail.is_empty() {
            edits.push(Edit::replace(Span::new(start, end), tail + closer));
        }
        edits
    }

    /// The items from `first` up to the kept item `next`, with one of the separators around them. If only one of the
    /// two has a line break, that one stays.
    fn extent_of_run(&self, first: usize, next: usize) -> Span {
        if first > 0 && has_line_break(self.gap_before(next)) {
            Span::new(self.items[first - 1].end(), self.items[next - 1].end())
        } else {
            Span::new(self.items[first].start(), self.items[next].start())
        }
    }

    fn gap_before(&self, index: usize) -> &'a str {
        let start = index.checked_sub(1).map_or(self.value.start() + 1, |before| self.items[before].end());
        &self.source[start..self.items[index].start()]
    }

    /// What to write before a new item: the list's last separator, or one in the style of the text around the list.
    fn separator(&self) -> String {
        match self.items.len() {
            2.. => self.gap_before(self.items.len() - 1).into(),
            1 if self.has_brackets && has_line_break(self.gap_before(0)) => {
                format!(",{}", self.gap_before(0))
            }
            _ if self.source[..self.value.start()].ends_with(':') => ",".into(),
            _ => ", ".into(),
        }
    }
}

fn has_line_break(text: &str) -> bool {
    text.contains(['\n', '\r'])
}
