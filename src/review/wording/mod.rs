//! Puts the facts of a review into words. Nothing else in a review knows the language.

mod gains;
mod reasons;

use super::assessment::Judgment;
use super::facts::Note;
use crate::messages::say;
use crate::text::Lang;

impl Judgment {
    /// Fills in the fields that hold sentences.
    pub(super) fn word(&mut self, lang: Lang) {
        self.summary = self.event.as_ref().map(|event| event.in_words(lang));
        for consequence in &mut self.consequences {
            consequence.gain = consequence.benefit.in_words(lang);
        }
        // Both versions of a policy may have the same flaw.
        let mut seen = std::collections::HashSet::new();
        self.why = self.reasons.iter().flat_map(|reason| reason.in_words(lang)).collect();
        self.why.retain(|reason| seen.insert(reason.text.clone()));
    }
}

impl Note {
    pub(super) fn in_words(&self, lang: Lang) -> Vec<String> {
        match self {
            Self::Export(export) => export.notes(lang),
            Self::ServiceOwn(name) => vec![say!(
                lang,
                "{name} has changed; accounts and permissions inside one service are not reviewed",
                "{name} 有改动；单个服务内部的账号和权限不在审查范围内"
            )],
        }
    }
}
