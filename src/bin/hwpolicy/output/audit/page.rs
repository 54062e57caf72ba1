//! A document that can be written as Markdown or as HTML.

pub(super) enum Block {
    Heading(usize, String),
    Paragraph(Text),
    List(Vec<Text>),
    Table(Vec<String>, Vec<Vec<Text>>),
    /// Boxes that are joined by arrows.
    Drawing(Vec<String>),
}

pub(super) enum Text {
    /// Words of the report itself.
    Own(String),
    /// Words that may quote the files.
    Sentence(String),
    /// A heading, names from the files, and how many more there are.
    Answer(String, Vec<String>, Option<String>),
    /// Names from the files.
    Names(Vec<String>),
}
