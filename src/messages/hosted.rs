//! How a diagnostic changes when its policy stands inside another file.

use std::sync::Arc;

use super::english;
use crate::diagnostic::{Code, Diagnostic, Excerpt};
use crate::text::printable;

impl Diagnostic {
    pub(crate) fn name_origin(&mut self, origin: &Arc<str>) {
        self.worded.message += &english::origin(&printable(origin));
        self.origin = Some(origin.clone());
    }

    /// `fmt` leaves a host to its own formatter.
    pub(crate) fn leave_the_formatter_out(&mut self) {
        if self.code() == Code::TooLargeAsWritten {
            self.worded.help = english::MINIFY_IN_HOST.into();
        }
    }

    /// Leaves its code and place, and nothing that could quote the text.
    pub(crate) fn conceal(&mut self) {
        self.worded.message = self.code().summary().trim_end_matches('.').into();
        self.worded.help = english::CONCEALED.into();
        self.worded.related.clear();
        self.worded.fix = None;
        self.pointer.clear();
        self.excerpt = Excerpt::Nothing;
    }
}
