//! Names of Version 5.0 actions. The list is far from complete. README.md, beside this file, gives the sources.

use std::sync::LazyLock;

pub(crate) struct DocumentedAction {
    pub(crate) name: &'static str,
    /// Such as `read` or `permission_management`.
    pub(crate) access_level: Option<&'static str>,
    /// The Version 1.1 names of the same action.
    pub(crate) aliases: Vec<&'static str>,
}

const TABLE: &str = include_str!("version-5.tsv");

static ENTRIES: LazyLock<Vec<DocumentedAction>> = LazyLock::new(|| {
    let entry = |line: &'static str| {
        let mut fields = line.split('\t');
        let name = fields.next().unwrap_or_default();
        let access_level = fields.next().filter(|level| *level != "?");
        DocumentedAction {
            name,
            access_level,
            aliases: fields
                .flat_map(|field| field.split([',', ' ', ';']))
                .filter(|alias| alias.contains(':'))
                .collect(),
        }
    };
    TABLE.lines().map(entry).collect()
});

/// Every `check` needs the names, so they are read without the other columns.
static NAMES: LazyLock<Vec<&str>> =
    LazyLock::new(|| TABLE.lines().filter_map(|line| line.split('\t').next()).collect());

pub(crate) fn all() -> &'static [&'static str] {
    &NAMES
}

pub(crate) fn find(action: &str) -> Option<&'static DocumentedAction> {
    ENTRIES.iter().find(|entry| entry.name.eq_ignore_ascii_case(action))
}

pub(crate) fn has_service(service: &str) -> bool {
    NAMES.iter().any(|name| name.split(':').next().is_some_and(|own| own.eq_ignore_ascii_case(service)))
}

/// The Version 5.0 name of a Version 1.1 action, if exactly one is known.
pub(crate) fn name_of_alias(action: &str) -> Option<&'static str> {
    let mut names =
        ENTRIES.iter().filter(|entry| entry.aliases.iter().any(|alias| alias.eq_ignore_ascii_case(action)));
    names.next().filter(|_| names.next().is_none()).map(|entry| entry.name)
}
