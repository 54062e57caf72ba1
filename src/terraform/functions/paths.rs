//! Functions on paths, and the patterns of `fileset`.

use crate::symbolic::Text;
use crate::terraform::value::{Computed, Stop, Value};
use crate::text::has_hole;

/// The path without trailing slashes, and the offset of its last name, which must be known.
fn split_last_name(path: &Value) -> Computed<(Text, usize)> {
    let text = path.text()?;
    let trimmed = text.as_str().trim_end_matches('/');
    let start = trimmed.rfind('/').map_or(0, |slash| slash + 1);
    if has_hole(&trimmed[start..]) {
        return Err(Stop::Unknown);
    }
    // Terraform cleans such a path first, and reads a backslash differently on Windows.
    let needs_cleaning =
        trimmed[..start].split('/').any(|name| matches!(name, "." | "..")) || trimmed.contains("//");
    if trimmed.is_empty() || trimmed.contains('\\') || needs_cleaning {
        return Err(Stop::Unsupported);
    }
    Ok((text.slice(0..trimmed.len()), start))
}

pub(super) fn basename(path: &Value) -> Computed<Text> {
    let (text, start) = split_last_name(path)?;
    Ok(text.slice(start..text.len()))
}

pub(super) fn dirname(path: &Value) -> Computed<Text> {
    let (text, start) = split_last_name(path)?;
    Ok(match start {
        _ if path.text()?.len() > text.len() => return Err(Stop::Unsupported),
        0 => Text::made(".", path.place),
        1 => text.slice(0..1),
        _ => text.slice(0..start - 1),
    })
}

/// Each expansion of the pattern's braces, split at its slashes.
pub(crate) struct PathPattern(Vec<Vec<String>>);

impl PathPattern {
    pub(crate) fn of(pattern: &str) -> Computed<Self> {
        const MOST_WAYS: usize = 64;
        let mut ways = Vec::new();
        let mut waiting = vec![pattern.to_owned()];
        while let Some(pattern) = waiting.pop() {
            let braces = pattern.find('}').and_then(|close| Some((pattern[..close].rfind('{')?, close)));
            if let Some((open, close)) = braces {
                let each = pattern[open + 1..close].split(',');
                waiting.extend(each.map(|way| [&pattern[..open], way, &pattern[close + 1..]].concat()));
            } else {
                ways.push(
                    pattern
                        .split('/')
                        .filter(|segment| !matches!(*segment, "." | ""))
                        .map(Into::into)
                        .collect(),
                );
            }
            let is_plain = !pattern.contains(['[', '\\']) && !pattern.split('/').any(|name| name == "..");
            if !is_plain || ways.len() + waiting.len() > MOST_WAYS || pattern.len() > 1024 {
                return Err(Stop::Unsupported);
            }
        }
        Ok(Self(ways))
    }

    pub(crate) fn matches(&self, path: &[String]) -> bool {
        self.0.iter().any(|way| {
            reached(way, path, |segment| segment == "**", |segment, name| is_named(segment, name))[way.len()]
        })
    }

    pub(crate) fn may_match_below(&self, folder: &[String]) -> bool {
        let goes_on = |way: &Vec<String>| {
            reached(way, folder, |segment| segment == "**", |segment, name| is_named(segment, name))
                [..way.len()]
                .contains(&true)
        };
        self.0.iter().any(goes_on)
    }
}

fn is_named(pattern: &str, name: &str) -> bool {
    let [pattern, name] = [pattern, name].map(|text| text.chars().collect::<Vec<_>>());
    reached(&pattern, &name, |&wanted| wanted == '*', |&wanted, &c| wanted == '?' || wanted == c)
        [pattern.len()]
}

/// For each position in `pattern`, whether all of `subject` can match up to there.
fn reached<T>(
    pattern: &[T],
    subject: &[T],
    is_star: impl Fn(&T) -> bool,
    takes: impl Fn(&T, &T) -> bool,
) -> Vec<bool> {
    let past_stars = |mut places: Vec<bool>| {
        for at in (0..pattern.len()).filter(|&at| is_star(&pattern[at])) {
            places[at + 1] |= places[at];
        }
        places
    };
    subject.iter().fold(past_stars((0..=pattern.len()).map(|at| at == 0).collect()), |places, item| {
        let stays = |at: usize| places[at] && pattern.get(at).is_some_and(&is_star);
        let steps = |at: usize| at > 0 && places[at - 1] && takes(&pattern[at - 1], item);
        past_stars((0..=pattern.len()).map(|at| stays(at) || steps(at)).collect())
    })
}
