use crate::text::Span;

/// How far a [`Fix`] can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Applicability {
    /// The fix does not change what is granted. Applying only the safe fixes gives well-formed JSON, apart from
    /// comments.
    Safe,
    /// A guess, or a change that drops text. A person should review it.
    Unsafe,
}

impl Applicability {
    pub(crate) fn safe_if(certain: bool) -> Self {
        if certain { Self::Safe } else { Self::Unsafe }
    }
}

/// Edits that fix one diagnostic, to be applied together. [`fix`](crate::fix()) applies them.
///
/// ```
/// let parsed = hwpolicy::parse(r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": "*"}]}"#);
/// let fix = parsed.diagnostics()[0].fix().unwrap();
/// assert_eq!(fix.applicability(), hwpolicy::Applicability::Safe);
/// assert_eq!(fix.edits().iter().map(|edit| edit.text()).collect::<Vec<_>>(), ["[", "]"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub(crate) applicability: Applicability,
    pub(crate) edits: Vec<Edit>,
}

impl Fix {
    pub(crate) fn new(applicability: Applicability) -> Self {
        Self { applicability, edits: Vec::new() }
    }

    pub(crate) fn edit(mut self, span: Span, text: impl Into<String>) -> Self {
        self.edits.push(Edit { span, text: text.into() });
        self
    }

    /// Puts `open` before `span` and `close` after it.
    pub(crate) fn wrap(self, span: Span, open: &str, close: &str) -> Self {
        self.edit(Span::at(span.start()), open).edit(Span::at(span.end()), close)
    }

    /// Makes a fix for [a caller's own diagnostic](super::Diagnostic::with_fix) from `edits`, which may be in any
    /// order. Returns `None` if two of them overlap.
    ///
    /// ```
    /// use hwpolicy::{Applicability, Edit, Fix, Span};
    ///
    /// let edits = [Edit::replace(Span::new(1, 4), "\"b\""), Edit::insert(4, ", \"c\"")];
    /// let fix = Fix::from_edits(Applicability::Safe, edits).unwrap();
    /// assert_eq!(fix.apply(r#"["a"]"#).unwrap(), r#"["b", "c"]"#);
    /// ```
    pub fn from_edits(applicability: Applicability, edits: impl IntoIterator<Item = Edit>) -> Option<Self> {
        let mut joined: Vec<Edit> = Vec::new();
        let mut edits = Vec::from_iter(edits);
        edits.sort_by_key(|edit| edit.span);
        for edit in edits {
            match joined.last_mut() {
                _ if edit.span.end() < edit.span.start() => return None,
                Some(last) if edit.span.start() < last.span.end() => return None,
                // Two insertions at one place keep their order.
                Some(last) if last.span == edit.span => last.text += &edit.text,
                _ => joined.push(edit),
            }
        }
        Some(Self { applicability, edits: joined })
    }

    /// Returns `source` with the edits applied, or `None` if an edit lies outside it or splits a character.
    pub fn apply(&self, source: &str) -> Option<String> {
        self.fits(source).then(|| apply_edits(source, &self.edits))
    }

    pub(crate) fn fits(&self, source: &str) -> bool {
        self.edits.iter().all(|edit| source.get(edit.span.range()).is_some())
    }

    /// Returns whether the fix is safe or a guess.
    pub fn applicability(&self) -> Applicability {
        self.applicability
    }

    /// Returns the edits, in source order. They do not overlap.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }
}

/// One replacement in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(crate) span: Span,
    pub(crate) text: String,
}

/// `edits` must be in source order, and must not overlap.
pub(crate) fn apply_edits<'e>(source: &str, edits: impl IntoIterator<Item = &'e Edit>) -> String {
    let mut text = String::with_capacity(source.len());
    let mut done = 0;
    for edit in edits {
        text.push_str(&source[done..edit.span.start()]);
        text.push_str(&edit.text);
        done = edit.span.end();
    }
    text + &source[done..]
}

impl Edit {
    /// Makes an edit that puts `text` in place of `span`. The text is written as it is, with no escaping.
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    /// Makes an edit that inserts `text` at the byte `offset`.
    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }

    /// Makes an edit that deletes `span`. An [`Editor`](crate::write::Editor) also takes care of commas.
    pub fn delete(span: Span) -> Self {
        Self::replace(span, "")
    }

    /// Returns the range to replace, which is empty for an insertion.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Returns the new text, which is empty for a deletion.
    pub fn text(&self) -> &str {
        &self.text
    }
}
