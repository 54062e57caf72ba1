//! An editor's text, whose offsets count UTF-16 units.

use std::cell::Cell;

use hwpolicy::hosts::{Document, Host, Inventory, Naming};
use hwpolicy::{Lang, Options, Source, Span};
use serde_json::{Value, json};

pub(crate) struct Text<'a> {
    pub(crate) text: &'a str,
    pub(crate) lang: Lang,
    source: Source<'a>,
    /// The last offset in bytes and in units, so that many need not each count from the start.
    last: Cell<(usize, usize)>,
}

impl<'a> Text<'a> {
    pub(crate) fn new(text: &'a str, lang: Lang) -> Self {
        Self { text, lang, source: Source::from_bytes(text.as_bytes()), last: Cell::default() }
    }

    pub(crate) fn document(&self) -> Document<'_> {
        let is_block = |line: &str| {
            let first = line.split([' ', '"', '{']).next();
            matches!(first, Some("resource" | "data" | "locals" | "module" | "variable"))
                && line.contains('{')
        };
        let host = if self.text.lines().map(str::trim_start).any(is_block) { Host::Hcl } else { Host::Json };
        Document::new(&self.source, host, Naming::Named, &Options::new().any_language(true).lang(self.lang))
    }

    pub(crate) fn inventory(&self) -> Inventory<'_> {
        let mut inventory = Inventory::new();
        if !self.text.trim().is_empty() {
            inventory.add_document("policy", &self.document());
        }
        inventory
    }

    pub(crate) fn bytes_before(&self, mut units: usize) -> usize {
        let is_past =
            |(_, c): &(usize, char)| units.checked_sub(c.len_utf16()).map(|left| units = left).is_none();
        self.text.char_indices().find(is_past).map_or(self.text.len(), |(at, _)| at)
    }

    fn units_before(&self, offset: usize) -> usize {
        let (last, units) = self.last.get();
        let Some(between) = self.text.get(last.min(offset)..last.max(offset)) else { return units };
        let width = if between.is_ascii() { between.len() } else { between.encode_utf16().count() };
        self.last.set((offset, if offset < last { units - width } else { units + width }));
        self.last.get().1
    }

    pub(crate) fn range(&self, span: Span) -> Value {
        json!({"from": self.units_before(span.start()), "to": self.units_before(span.end())})
    }
}
