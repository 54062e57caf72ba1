//! Hovers and completions for editors. Both work in text that is still broken, and wherever a policy is written
//! without escapes.
//!
//! ```
//! use hwpolicy::hosts::{Document, Host, Naming};
//! use hwpolicy::{Options, Source, assist};
//!
//! let text = r#"{"Version": "5.0", "Statement": [{"Effect": ""#;
//! let source = Source::from_bytes(text.as_bytes());
//! let document = Document::new(&source, Host::Json, Naming::Named, &Options::new());
//! let words: Vec<_> = assist::complete(&document, text.len()).into_iter().map(|it| it.word).collect();
//! assert_eq!(words, ["Allow", "Deny"]);
//! ```

mod candidates;
mod cursor;
mod site;

use site::CursorSite;

use crate::hosts::Document;
use crate::messages::glossary;
use crate::text::{Lang, Span};
use crate::vocabulary::{Element, Language, Operator, bucket, known_key};

/// The result of [`hover`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The word's range in [`Document::source`].
    pub span: Span,
    /// The meaning of the word, as plain text.
    pub meaning: String,
}

/// A word that is valid at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The word, without quotes.
    pub word: String,
    /// The meaning of the word, as plain text.
    pub meaning: String,
    /// The range of [`Document::source`] to replace.
    pub span: Span,
    /// The replacement: the word with any quotes that it lacks, and after a key also the colon.
    pub text: String,
}

/// Returns the meaning of the element, effect, operator, key, principal type or action at `offset`, in its policy's
/// language.
pub fn hover(document: &Document<'_>, offset: usize) -> Option<Hover> {
    let site = CursorSite::at(document, offset)?;
    let span = site.cursor.word.span;
    Some(Hover { span, meaning: candidates::meaning(&site, &document.source()[span.range()])? })
}

/// Returns what an element, an operator or a condition key means.
///
/// ```
/// let meaning = hwpolicy::assist::define("StringLike", hwpolicy::Lang::English).unwrap();
/// assert!(meaning.contains("contains"));
/// ```
pub fn define(word: &str, lang: Lang) -> Option<String> {
    let element = || Some(glossary::element(Element::from_name(word)?, Language::V5, lang).to_owned());
    let operator = || {
        [Language::V5, Language::Classic, Language::Bucket]
            .into_iter()
            .find_map(|language| Operator::named(word, language))
    };
    let key = || {
        let name = word.split('/').next()?;
        let facts = known_key(name)
            .map(|known| known.facts)
            .or_else(|| bucket::find_key(name).map(bucket::Key::facts))?;
        let meaning = glossary::key(bucket::bare_key(name.strip_prefix("sts:").unwrap_or(name)), lang)
            .unwrap_or_default();
        Some([meaning, &glossary::key_facts(facts, lang)].join(lang.pick(" ", "")).trim().to_owned())
    };
    element().or_else(|| Some(glossary::operator(operator()?, lang))).or_else(key)
}

/// Returns the words that are valid at `offset`, with the likeliest first.
pub fn complete(document: &Document<'_>, offset: usize) -> Vec<Completion> {
    let Some(site) = CursorSite::at(document, offset).filter(|site| site.cursor.can_start_word) else {
        return Vec::new();
    };
    let completion = |word: String| {
        let (span, text) = site.cursor.written(&word);
        Completion { meaning: candidates::meaning(&site, &word).unwrap_or_default(), span, text, word }
    };
    candidates::suiting(&site).into_iter().map(completion).collect()
}
