//! The ledger: one entry for each changed file, with the reason for which the file passes or fails.

use std::collections::{BTreeMap, BTreeSet};

use super::assessment::{Assessment, Grants, Judgment};
use crate::hosts::FileReason;

impl Assessment {
    /// Returns each changed file with its reason, sorted by name. Approvals count once they are applied.
    ///
    /// ```
    /// use std::collections::BTreeMap;
    ///
    /// use hwpolicy::Lang;
    /// use hwpolicy::hosts::{Config, FileReason, Project};
    /// use hwpolicy::review::assess;
    ///
    /// let old = BTreeMap::from([("notes.txt".into(), "one".to_owned())]);
    /// let new = BTreeMap::from([("notes.txt".into(), "two".to_owned())]);
    /// let assessment = assess(&Project::new(&old, Config::default()), &Project::new(&new, Config::default()), Lang::English);
    /// assert_eq!(assessment.ledger(), [("notes.txt".into(), FileReason::Unrelated)]);
    /// ```
    pub fn ledger(&self) -> Vec<(String, FileReason)> {
        let mut ledger = self.files.clone();
        let mut failing: BTreeMap<String, FileReason> = BTreeMap::new();
        for result in &self.results {
            let reason = match result.grants_more {
                Grants::No => continue,
                _ if result.approved.is_some() => FileReason::Approved,
                Grants::Unknown => FileReason::Unknown,
                Grants::Yes => FileReason::GrantsMore,
            };
            for file in self.files_behind(result) {
                let worst = failing.entry(file).or_insert(reason);
                *worst = reason.max(*worst);
            }
        }
        ledger.append(&mut failing);
        ledger.into_iter().collect()
    }

    /// Returns [`Grants::No`] if every entry of the [ledger](Self::ledger) passes, and otherwise the worst answer.
    ///
    /// This is what a gate should act on.
    pub fn verdict(&self) -> Grants {
        let answer = |(_, reason): (String, FileReason)| match reason {
            FileReason::Configured
            | FileReason::Unrelated
            | FileReason::Layout
            | FileReason::NoAccess
            | FileReason::Compared
            | FileReason::Approved => Grants::No,
            FileReason::Unknown => Grants::Unknown,
            FileReason::GrantsMore => Grants::Yes,
        };
        self.ledger().into_iter().map(answer).max().unwrap_or(Grants::No)
    }

    /// The changed files that cause a result. There is always at least one, so that no result is lost.
    fn files_behind(&self, result: &Judgment) -> BTreeSet<String> {
        let sites = result
            .gains
            .iter()
            .map(|gain| gain.site)
            .chain(result.why.iter().filter_map(|reason| reason.site));
        let shown: BTreeSet<String> = sites.chain([result.site]).map(|site| self.place(site).file).collect();
        let is_changed = |file: &&String| self.files.contains_key(*file);
        let edited: BTreeSet<String> = result.edited_files.iter().filter(is_changed).cloned().collect();
        let candidates = [&shown & &edited, edited, shown.iter().filter(is_changed).cloned().collect()];
        candidates.into_iter().find(|files| !files.is_empty()).unwrap_or(shown)
    }
}
