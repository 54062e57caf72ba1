//! Chooses realistic names for an example. The choice never affects whether the search finds an answer.

use super::space::universe;
use crate::access::deciding::{Family, Part};
use crate::access::matching::Glob;
use crate::vocabulary::actions;

const ACCOUNT: &str = "0123456789abcdef0123456789abcdef";

/// Whether an example is clearer without this part, so that the search tries that first.
pub(super) fn is_best_left_out(family: Family, part: Part) -> bool {
    part == Part::Principal || (part, family) == (Part::Resource, Family::Iam)
}

/// The names to try first among those that `glob` matches, or among all names.
///
/// `others` are the other patterns of the query, and `action` is the request's action once it has one.
pub(super) fn preferred(
    family: Family,
    part: Part,
    glob: Option<&Glob>,
    others: &[&Glob],
    action: &str,
) -> Vec<String> {
    /// How many pattern matches may be spent on finding a documented action.
    const MOST_MATCHES: usize = 2000;

    let mut names = Vec::new();
    if (family, part) == (Family::Iam, Part::Action) {
        let mut documented = documented_actions(glob);
        let is_untouched = |name: &&str| !others.iter().any(|other| other.matches(name));
        let untouched = documented.clone().take(MOST_MATCHES / (1 + others.len())).find(is_untouched);
        names.extend(untouched.into_iter().chain(documented.next()).map(String::from));
    }
    let universe = universe(family, part);
    let is_wanted = |name: &String| {
        universe.iter().any(|any| any.matches(name)) && glob.is_none_or(|glob| glob.matches(name))
    };
    names.extend(made_up_names(family, part, glob, action).into_iter().filter(is_wanted));
    names
}

/// The documented actions that `glob` matches, or all of them if there is no glob. The most alarming come first.
fn documented_actions(glob: Option<&Glob>) -> impl Iterator<Item = &'static str> + Clone {
    const TELLING: [&str; 2] = ["iam:users:createUser", "ecs:cloudServers:delete"];
    let outline = glob.map_or("*".into(), |glob| glob.example(|_, _| "*"));
    let listed = match outline.split(':').next().unwrap_or_default() {
        // An action without a wildcard is shown as its author spelled it.
        _ if !outline.contains('*') => &[],
        service if service.contains('*') => actions::all(),
        service => actions::of_service(service),
    };
    let deleting = listed.iter().filter(|name| name.contains(":delete"));
    let all = TELLING.iter().take(listed.len()).chain(deleting).chain(listed).copied();
    all.filter(move |name| glob.is_none_or(|glob| glob.matches(name)))
}

/// Invented names that `glob` may match. `action` is the request's action, if one has been chosen.
fn made_up_names(family: Family, part: Part, glob: Option<&Glob>, action: &str) -> Vec<String> {
    let mut of_action = action.split(':').map(|part| if part.is_empty() { "example" } else { part });
    let service = of_action.next().unwrap_or_default();
    let resource_type = of_action.next().unwrap_or_default();
    let (whole, fillings): (&str, &[&[&str]]) = match (family, part) {
        (Family::Iam, Part::Action) => (
            "*:*:*",
            &[
                &["ecs", "instances", "delete"],
                &["iam", "users", "create"],
                &["example", "example", "update"],
            ],
        ),
        (Family::Iam, Part::Resource) => (
            "*:*:*:*:*",
            &[
                &[service, "cn-north-4", ACCOUNT, resource_type, "example"],
                &[service, "ap-southeast-1", ACCOUNT, resource_type, "other"],
            ],
        ),
        (Family::Iam, Part::Principal) => ("*", &[&[ACCOUNT, "", ACCOUNT, "oidc", "example"]]),
        (Family::Bucket, Part::Action) => {
            ("*", &[&["GetObject"], &["PutObject"], &["DeleteObject"], &["PutBucketPolicy"]])
        }
        (Family::Bucket, Part::Resource) => ("*/*", &[&["example"], &["other"]]),
        (Family::Bucket, Part::Principal) => (&format!("domain/{ACCOUNT}:user/*"), &[&[ACCOUNT, "example"]]),
    };
    let any = Glob::in_parts(whole, false);
    let glob = glob.unwrap_or(&any);
    // A wildcard that follows a verb is filled with a noun.
    let nouns = if family == Family::Bucket { ["Object", "BucketPolicy"] } else { ["Details", "Tags"] };
    let example = |(index, parts): (usize, &&[&str])| {
        glob.example(|colons, is_alone| match part {
            Part::Action if !is_alone => nouns[index % 2],
            _ => parts.get(colons).copied().unwrap_or("example"),
        })
    };
    let mut examples: Vec<String> = fillings.iter().enumerate().map(example).collect();
    examples.dedup();
    examples
}
