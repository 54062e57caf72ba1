//! Detects which of the two formats a bucket policy is in, and reports names that are in another format.

use crate::ast::{Policy, PrincipalType, Text};
use crate::checks::CheckContext;
use crate::diagnostic::{Check, Respelt};
use crate::text::quoted;
use crate::vocabulary::bucket::{
    Format, OBS_PRINCIPAL, S3_ACTION, S3_PRINCIPAL, S3_RESOURCE, bare_action, bare_resource,
};
use crate::vocabulary::{Language, obs};

/// This is far more than a policy within its size limit has. Searching for the nearest name is slow.
const MOST_NAMES: usize = 5000;

/// A name, and how each format writes it.
struct NameInFormats<'p> {
    text: Text<'p>,
    prefixes: [&'static str; 2],
    bare: &'p str,
    problem: fn(Respelt) -> Check,
}

impl NameInFormats<'_> {
    fn written_in(&self, format: Format) -> String {
        let is_one_action = self.prefixes[1] == S3_ACTION && !self.bare.contains(['*', '?']);
        let known = is_one_action.then(|| obs::nearest_action(self.bare)).flatten();
        format!("{}{}", self.prefixes[format as usize], known.unwrap_or(self.bare))
    }

    /// `None` for IAM's spelling.
    fn format(&self) -> Option<Format> {
        let length = self.text.as_str().len() - self.bare.len();
        [Format::Obs, Format::S3].into_iter().find(|&format| self.prefixes[format as usize].len() == length)
    }
}

/// Sets the format to `asked`, or else to the format of most names. Returns whether the checks can continue.
pub(in crate::checks) fn settle(cx: &mut CheckContext, policy: &Policy<'_>, asked: Option<Format>) -> bool {
    let mut counts = [0; 3];
    for name in names(policy) {
        counts[name.format().map_or(2, |format| format as usize)] += 1;
    }
    let most = if counts[1] > counts[0] { Format::S3 } else { Format::Obs };
    let format = asked.unwrap_or(most);
    cx.format = asked.or((counts != [0; 3]).then_some(most));
    let in_other_formats = counts.iter().sum::<usize>() - counts[format as usize];
    let is_wrong = format != most && counts[format as usize] == 0 && counts[most as usize] > 0;
    for name in
        names(policy).filter(|name| name.format() != Some(format)).take(in_other_formats.min(MOST_NAMES))
    {
        if is_wrong {
            cx.sink.raise(Check::WrongFormat(most).at(name.text.span()));
            return false;
        }
        let meant = name.written_in(format);
        let respelt = Respelt { written: quoted(name.text.as_str()), meant: quoted(&meant), format };
        cx.sink.raise((name.problem)(respelt).at(name.text.span()).rename(Some(meant)));
    }
    if let Some(version) = policy.version().filter(|version| *version != Language::Bucket.version()) {
        cx.sink.raise(Check::UndocumentedVersion(quoted(version.as_str())).at(version.span()));
    }
    true
}

/// The names that show a format. `*` and a placeholder such as `<name>` do not.
fn names<'p>(policy: &'p Policy<'p>) -> impl Iterator<Item = NameInFormats<'p>> {
    let all = policy.statements().filter(|statement| statement.is_complete()).flat_map(|statement| {
        let actions = statement.actions().listed().iter().map(|action| {
            let text = action.text();
            NameInFormats {
                text,
                prefixes: ["", S3_ACTION],
                bare: bare_action(text.as_str()),
                problem: Check::ActionSpeltOtherwise,
            }
        });
        let resources = statement.resources().into_iter().flat_map(|scope| scope.listed()).map(|resource| {
            let text = resource.text();
            NameInFormats {
                text,
                prefixes: ["", S3_RESOURCE],
                bare: bare_resource(text.as_str()),
                problem: Check::NameSpeltOtherwise,
            }
        });
        let principals = statement.principal().into_iter().flat_map(|scope| scope.listed().names());
        actions.chain(resources).chain(principals.filter_map(principal))
    });
    all.filter(|name| {
        name.text.as_str().starts_with(|c: char| c.is_ascii_alphanumeric())
            || name.text.as_str().starts_with("*/")
    })
}

fn principal((_, text): (PrincipalType, Text<'_>)) -> Option<NameInFormats<'_>> {
    let bare = [OBS_PRINCIPAL, S3_PRINCIPAL].iter().find_map(|prefix| text.as_str().strip_prefix(prefix))?;
    Some(NameInFormats {
        text,
        prefixes: [OBS_PRINCIPAL, S3_PRINCIPAL],
        bare,
        problem: Check::NameSpeltOtherwise,
    })
}
