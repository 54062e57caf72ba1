use crate::diagnostic::Culprit;
pub(super) use crate::text::characters::describe;

pub(super) fn culprit(culprit: &Culprit) -> String {
    match culprit {
        Culprit::Character(c) => describe(*c),
        Culprit::Text(text) => text.to_string(),
    }
}
