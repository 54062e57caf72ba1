//! The arguments of any resource that decide which grants apply to it: its enterprise project, and its tags.

use std::collections::BTreeSet;

use crate::terraform::{Data, Value};

const ENTERPRISE_PROJECT: &str = "enterprise_project_id";
/// The ID of the enterprise project that a resource is in by default.
const DEFAULT_PROJECT: &str = "0";

/// Which of those arguments are read. They matter only when they change, so the default is none.
#[derive(Clone, Debug, Default)]
pub(in crate::hosts) struct Watched {
    has_enterprise_projects: bool,
    /// In lower case.
    tag_keys: BTreeSet<String>,
    has_every_tag: bool,
}

impl Watched {
    pub(in crate::hosts) fn enterprise_projects() -> Self {
        Self { has_enterprise_projects: true, ..Self::default() }
    }

    /// Adds each tag that a condition key in `text` tests, such as `team` for `g:ResourceTag/team`.
    pub(in crate::hosts) fn add_tags_tested_in(&mut self, text: &str) {
        if !text.contains("ag/") && !text.contains("AG/") {
            return;
        }
        let text = text.to_lowercase();
        for rest in
            ["resourcetag/", "principaltag/", "objecttag/"].iter().flat_map(|key| text.split(key).skip(1))
        {
            let key = rest.split(['"', '\\', '\n', '\'', '}']).next().unwrap_or_default().trim();
            self.has_every_tag |= key.is_empty() || key.contains(['$', '%']);
            // In YAML the key has no quotes, and a colon follows it.
            self.tag_keys.extend([key, key.split(':').next().unwrap_or(key)].map(Into::into));
        }
    }

    pub(in crate::hosts) fn is_on(&self) -> bool {
        self.has_enterprise_projects
    }

    pub(in crate::hosts) fn has(&self, argument: &str) -> bool {
        match argument {
            ENTERPRISE_PROJECT => self.has_enterprise_projects,
            "tags" | "default_tags" => !self.tag_keys.is_empty(),
            _ => false,
        }
    }

    /// Whether a file with this text may set a watched argument.
    pub(in crate::hosts) fn may_be_in(&self, text: &str) -> bool {
        [ENTERPRISE_PROJECT, "tags"].iter().any(|name| self.has(name) && text.contains(name))
    }

    /// The parts of an argument that are watched, each under its own name.
    pub(in crate::hosts) fn parts(&self, argument: &str, value: &Value) -> Vec<(String, Value)> {
        let is_tested = |key: &str| self.has_every_tag || self.tag_keys.contains(&key.to_lowercase());
        match &value.data {
            _ if !self.has(argument) || value.is_empty() => Vec::new(),
            _ if argument == ENTERPRISE_PROJECT && value.string().as_deref() == Ok(DEFAULT_PROJECT) => {
                Vec::new()
            }
            Data::Map(map) if map.unknown.is_empty() => {
                (map.members.iter().filter(|(key, _)| is_tested(key)))
                    .map(|(key, member)| (format!("{argument}.{key}"), member.value.clone().marked_as(value)))
                    .collect()
            }
            _ => vec![(argument.into(), value.clone())],
        }
    }
}
