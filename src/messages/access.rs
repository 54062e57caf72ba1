//! The words for questions about access that have no answer.

use std::fmt;

use super::table;
use crate::diagnostic::{Doubt, Refusal};
use crate::text::Lang;

impl Doubt {
    /// What it displays as, in that language.
    pub fn in_lang(self, lang: Lang) -> &'static str {
        (table(lang).doubt)(self)
    }
}

impl Refusal {
    /// What it displays as, in that language.
    pub fn in_lang(&self, lang: Lang) -> String {
        (table(lang).refusal)(&self.reason)
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.in_lang(Lang::English))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_lang(Lang::English))
    }
}

impl std::error::Error for Refusal {}
