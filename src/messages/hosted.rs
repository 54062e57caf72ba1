//! Adjusts a diagnostic for a policy that is inside another file.

use std::sync::Arc;

use super::{say, table};
use crate::diagnostic::{Code, Diagnostic, Excerpt};
use crate::text::{Lang, printable};

/// The message and help for a condition value without quotes, which the host sends in another spelling.
pub(crate) fn respelled_value(written: &str, sent: &str, lang: Lang) -> (String, String) {
    let message = say!(
        lang,
        "condition values are strings, but `{written}` without quotes is read as `{sent}`",
        "条件值必须是字符串，而不加引号的 `{written}` 会被读作 `{sent}`"
    );
    (message, say!(lang, "write `\"{written}\"`", "改为 `\"{written}\"`"))
}

impl Diagnostic {
    pub(crate) fn name_origin(&mut self, origin: &Arc<str>) {
        self.worded.message += &(table(self.lang).origin)(&printable(origin));
        self.origin = Some(origin.clone());
    }

    /// Removes advice to run `fmt`, which does not format such files.
    pub(crate) fn leave_the_formatter_out(&mut self) {
        if self.code() == Code::TooLargeAsWritten {
            self.worded.help = table(self.lang).minify_in_host.into();
        }
    }

    /// Keeps the code and the location, and removes everything that could quote the text.
    pub(crate) fn conceal(&mut self) {
        let [summary, _] = (table(self.lang).summary_and_reason)(self.code());
        self.worded.message = summary.trim_end_matches(['.', '。']).into();
        self.worded.help = table(self.lang).concealed.into();
        self.worded.related.clear();
        self.worded.fix = None;
        self.pointer.clear();
        self.excerpt = Excerpt::Nothing;
    }
}
