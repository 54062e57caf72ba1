//! The few lines that a diagnostic shows, cut to a window and made printable. codespan-reporting would
//! print whole lines as they are, so it gets this in place of the source.

use std::ops::Range;

use codespan_reporting::diagnostic::Label;
use codespan_reporting::files::{Error, Files, Location};

use crate::text::characters::push_printable;
use crate::text::{LineIndex, Position};

/// A line of up to this many characters is shown whole.
const WHOLE_LINE: usize = 120;
/// A longer line shows this many characters on either side of a mark.
const REACH: usize = 40;
const ELLIPSIS: &str = "...";

pub(super) struct Excerpt<'a> {
    name: &'a str,
    position: Position,
    text: String,
    /// Each row's place in `text`, and its line number in the source.
    rows: Vec<(Range<usize>, usize)>,
}

impl<'a> Excerpt<'a> {
    /// The excerpt for `labels`, and those labels within it. The header shows `position`. The lines at
    /// `also` are shown too.
    pub(super) fn new(
        name: &'a str,
        position: Position,
        lines: &LineIndex<'_>,
        mut labels: Vec<Label<()>>,
        also: &[usize],
    ) -> (Self, Vec<Label<()>>) {
        let source = lines.text();
        for label in &mut labels {
            // Offsets are moved to character boundaries, in case the caller passed a different text from the one that
            // was parsed.
            let snap = |offset| lines.line_around(lines.position(offset).offset, 0).start;
            let start = snap(label.range.start);
            let end = snap(label.range.end);
            label.range = start..start + source[start..end].trim_end_matches(['\n', '\r']).len();
        }

        let mut marks: Vec<usize> = labels
            .iter()
            .flat_map(|label| [label.range.start, label.range.end])
            .chain(also.iter().copied())
            .collect();
        marks.sort_unstable();
        marks.dedup();
        let mut excerpt = Self { name, position, text: String::new(), rows: Vec::new() };
        let mut moved = Vec::new();
        for window in windows(lines, &marks) {
            excerpt.push_row(lines, window, &marks, &mut moved);
        }
        let new_offset = |offset| moved.iter().find(|(old, _)| *old == offset).map_or(0, |(_, new)| *new);
        for label in &mut labels {
            label.range = new_offset(label.range.start)..new_offset(label.range.end);
        }
        (excerpt, labels)
    }

    /// Appends the text in `window`, and notes in `moved` where each mark in it ends up.
    fn push_row(
        &mut self,
        lines: &LineIndex<'_>,
        window: Range<usize>,
        marks: &[usize],
        moved: &mut Vec<(usize, usize)>,
    ) {
        let source = lines.text();
        let line = lines.position(window.start).line;
        if self.rows.last().is_some_and(|(_, last)| last + 1 != line) {
            // codespan draws a break where it leaves out two rows or more.
            self.end_row(self.text.len(), line);
            self.end_row(self.text.len(), line);
        }
        let start = self.text.len();
        if lines.line_around(window.start, 1).start < window.start {
            self.text.push_str(ELLIPSIS);
        }
        let characters = source[window.clone()].char_indices().map(|(at, c)| (window.start + at, Some(c)));
        for (offset, character) in characters.chain([(window.end, None)]) {
            if marks.binary_search(&offset).is_ok() {
                moved.push((offset, self.text.len()));
            }
            match character {
                Some('\t') => self.text.push('\t'),
                Some(c) => push_printable(&mut self.text, c),
                None => {}
            }
        }
        if lines.line_around(window.end, 1).end > window.end {
            self.text.push_str(ELLIPSIS);
        }
        self.end_row(start, line);
    }

    fn end_row(&mut self, start: usize, line: usize) {
        self.text.push('\n');
        self.rows.push((start..self.text.len(), line));
    }

    fn row(&self, index: usize) -> Result<&(Range<usize>, usize), Error> {
        self.rows.get(index).ok_or(Error::LineTooLarge { given: index, max: self.rows.len() })
    }
}

/// The stretches of source to show for the sorted `marks`; those that overlap are joined.
fn windows(lines: &LineIndex<'_>, marks: &[usize]) -> Vec<Range<usize>> {
    let mut windows: Vec<Range<usize>> = Vec::new();
    for &mark in marks {
        let line = lines.line_around(mark, WHOLE_LINE + 1);
        let is_short = lines.text()[line.clone()].chars().count() <= WHOLE_LINE;
        let window = if is_short { line } else { lines.line_around(mark, REACH) };
        match windows.last_mut() {
            Some(last) if window.start <= last.end => last.end = last.end.max(window.end),
            _ => windows.push(window),
        }
    }
    windows
}

impl<'a> Files<'a> for Excerpt<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&self, (): (), offset: usize) -> Result<usize, Error> {
        Ok(self.rows.partition_point(|(row, _)| row.end <= offset))
    }

    fn line_number(&self, (): (), index: usize) -> Result<usize, Error> {
        Ok(self.row(index)?.1)
    }

    fn line_range(&self, (): (), index: usize) -> Result<Range<usize>, Error> {
        Ok(self.row(index)?.0.clone())
    }

    fn location(&self, (): (), _: usize) -> Result<Location, Error> {
        Ok(Location { line_number: self.position.line, column_number: self.position.column })
    }
}
