use super::{Element, ElementSet};
use crate::text::characters::as_meant;

/// The candidate that `word` is most likely a misspelling of, without regard to case.
pub(crate) fn nearest<T>(
    word: &str,
    candidates: impl IntoIterator<Item = (T, impl AsRef<str>)>,
) -> Option<T> {
    const LONGEST_WORD: usize = 128;
    if word.len() > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    let scored = candidates.into_iter().filter_map(|(candidate, name)| {
        let name = name.as_ref().to_lowercase();
        // A different first letter usually means a different word: `Option` is not a typo of `Action`.
        let same_start = word.chars().next() == name.chars().next();
        let tolerance = if same_start { (name.len() / 3).clamp(1, 4) } else { 1 + name.len() / 12 };
        if word.len().abs_diff(name.len()) > tolerance {
            return None;
        }
        let distance = strsim::osa_distance(&word, &name);
        (distance <= tolerance).then_some((distance, candidate))
    });
    scored.min_by_key(|(distance, _)| *distance).map(|(_, candidate)| candidate)
}

/// The one of `elements` that `key` names or is a typo of.
pub(crate) fn nearest_element(key: &str, elements: ElementSet) -> Option<Element> {
    let meant = Some(as_meant(key)).filter(|meant| !meant.is_empty())?;
    nearest(&meant, elements.iter().map(|element| (element, element.name())))
}
