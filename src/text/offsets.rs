use super::Span;

/// Text with its escapes resolved, and a map from each of its offsets back to the source.
#[derive(Clone, Debug)]
pub(crate) struct Unescaped {
    pub(crate) text: String,
    /// `(offset in text, offset in source)` at the start and after each escape. Between two anchors, both texts have
    /// the same bytes.
    anchors: Vec<(u32, u32)>,
}

impl Unescaped {
    pub(crate) fn starting_at(source_offset: usize) -> Self {
        Self { text: String::new(), anchors: vec![(0, source_offset as u32)] }
    }

    /// Appends the character that an escape stands for; the escape ends at `source_end`.
    pub(crate) fn push_escape(&mut self, character: char, source_end: usize) {
        self.text.push(character);
        self.anchors.push((self.text.len() as u32, source_end as u32));
    }

    pub(crate) fn source_span(&self, start: usize, end: usize) -> Span {
        Span::new(self.source_offset(start), self.source_offset(end))
    }

    fn source_offset(&self, offset: usize) -> usize {
        let after = self.anchors.partition_point(|&(anchor, _)| anchor as usize <= offset);
        let (anchor, source) = self.anchors[after - 1];
        source as usize + (offset - anchor as usize)
    }
}
