//! Asks an auditor's questions, and collects the answers in one report.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};

use super::report::{Access, Audit, Entry, Finding, Leftover, LeftoverKind, Summary};
use super::roster::Holder;
use super::rules::{Rule, RulePart, check_rules};
use super::search::{AccountSearch, distinct};
use super::who::{Who, accounts, answer, unread_parts};
use crate::access::Refusal;
use crate::diagnostic::{Diagnostic, Severity};
use crate::hosts::Snapshot;
use crate::messages::say;
use crate::model::{Location, Presence, PrincipalKind, Status, Target};
use crate::pipeline::Options;
use crate::review::Grants;
use crate::text::{Lang, LineIndex, Span};

struct Auditor<'s> {
    snapshot: &'s Snapshot,
    /// Keyed by the address of a file's text.
    lines: RefCell<HashMap<*const str, LineIndex<'s>>>,
}

/// Reports who controls the accounts of `snapshot`, who can get in from outside, and what everyone holds.
///
/// `limits` are levels of SCPs that must allow too. `options` give the language, and the levels of the rules' codes.
///
/// ```
/// use std::collections::BTreeMap;
///
/// use hwpolicy::hosts::{Config, Coverage, Project};
///
/// let bucket = "resource \"huaweicloud_obs_bucket\" \"site\" {\n bucket = \"site\"\n acl = \"public-read\"\n}";
/// let files = BTreeMap::from([("main.tf".into(), bucket.to_owned())]);
/// let snapshot = Project::new(&files, Config::default()).load(Coverage::EveryDeployment);
/// let report = hwpolicy::questions::audit(&snapshot, &[], &[], &hwpolicy::Options::new())?;
/// assert_eq!(report.outside[0].name, "anyone");
/// # Ok::<(), hwpolicy::access::Refusal>(())
/// ```
pub fn audit(
    snapshot: &Snapshot,
    rules: &[Rule],
    limits: &[&Snapshot],
    options: &Options,
) -> Result<Audit, Refusal> {
    let lang = options.lang;
    let auditor = Auditor { snapshot, lines: RefCell::default() };
    let searches = accounts(snapshot, limits);
    let administrators = answer(&searches, &Who::Administers, lang)?;
    let everyone = answer(&searches, &Who::Everyone, lang)?;
    let principals: Vec<Entry> =
        everyone.principals.into_iter().map(|holder| auditor.entry(holder)).collect();

    let own: HashSet<&String> =
        snapshot.models().flat_map(|model| model.own_accounts.values().flatten()).collect();
    let is_outsider = |entry: &&Entry| match entry.name.split_once(':') {
        Some(("account", name)) => !own.contains(&name.to_owned()),
        Some((kind, _)) => kind == "federated",
        None => true,
    };
    let mut outside: Vec<Entry> = principals.iter().filter(is_outsider).cloned().collect();
    outside.sort_by_key(|entry| entry.name != "anyone");

    let summary = Summary {
        accounts: distinct(principals.iter().map(|entry| entry.account.clone()).collect()),
        principals: principals.len(),
        policies: snapshot.policies().count(),
        unread: distinct(
            [unread_parts(snapshot, lang), everyone.unread, unknown_policies(&searches, lang)].concat(),
        ),
        notes: notes(snapshot, lang),
    };
    Ok(Audit {
        summary,
        administrators: administrators.principals.into_iter().map(|holder| auditor.entry(holder)).collect(),
        outside,
        findings: auditor.findings(rules, options),
        leftovers: searches.iter().flat_map(|search| auditor.leftovers(search)).collect(),
        principals,
    })
}

fn notes(snapshot: &Snapshot, lang: Lang) -> Vec<String> {
    let is_all_exported =
        !snapshot.accounts.is_empty() && snapshot.accounts.iter().all(|model| model.is_exported());
    let limit = (!is_all_exported).then(|| {
        say!(
            lang,
            "only these files were read, so access that was granted in the console or by other code is not shown",
            "只读取了这些文件，因此看不到在控制台中或由其他代码授予的权限"
        )
    });
    limit.into_iter().chain(snapshot.notes(lang)).collect()
}

fn unknown_policies(searches: &[AccountSearch<'_>], lang: Lang) -> Vec<String> {
    let policies = searches.iter().flat_map(|search| &search.model.policies);
    let is_unknown = |policy: &&crate::model::Policy| {
        policy.is_effective()
            && (policy.provenance.has_unknown_contents() || !policy.is_read() || policy.is_read_in_part())
    };
    let names: BTreeSet<&str> = policies
        .filter(is_unknown)
        .filter(|policy| !policy.names_callers())
        .map(|policy| policy.shown_name())
        .collect();
    let names = names.into_iter().collect::<Vec<_>>().join(", ");
    let sentence = say!(
        lang,
        "what these policies or principals allow is not known: {names}",
        "这些策略或主体允许的内容未知：{names}"
    );
    (!names.is_empty()).then_some(sentence).into_iter().collect()
}

impl Auditor<'_> {
    fn place(&self, location: Location) -> (String, usize) {
        let place = self.snapshot.place(location);
        let mut lines = self.lines.borrow_mut();
        let line = lines
            .entry(place.text)
            .or_insert_with(|| LineIndex::new(place.text))
            .position(place.span.start())
            .line;
        (place.file, line)
    }

    fn entry(&self, holder: Holder) -> Entry {
        let holds = holder.holds.into_iter().map(|held| {
            let (file, line) = self.place(held.location);
            Access {
                policy: held.policy,
                system: held.is_system,
                scope: held.scope,
                via: held.via,
                actions: held.actions,
                resources: held.resources,
                conditions: held.conditions,
                remarks: held.remarks,
                file,
                line,
            }
        });
        Entry {
            name: holder.name,
            account: holder.account,
            certain: holder.can == Grants::Yes,
            disabled: holder.is_disabled,
            holds: holds.collect(),
            steps: holder.steps,
        }
    }

    fn findings(&self, rules: &[Rule], options: &Options) -> Vec<Finding> {
        let mut all: Vec<(Diagnostic, Option<Location>, Option<String>)> = Vec::new();
        for policy in self.snapshot.policies() {
            let name = || Some(policy.shown_name().to_owned());
            all.extend(
                policy
                    .findings(options.lang)
                    .into_iter()
                    .map(|found| (found.diagnostic, Some(found.location), name())),
            );
        }
        for finding in if rules.is_empty() { Vec::new() } else { check_rules(self.snapshot, rules, options) }
        {
            let location =
                if let RulePart::Violation(location) = finding.part { Some(location) } else { None };
            all.push((finding.diagnostic(Span::default()), location, None));
        }
        all.retain(|(diagnostic, ..)| diagnostic.severity() != Severity::Suggestion);
        all.sort_by_key(|(diagnostic, ..)| match diagnostic.severity() {
            Severity::Error => 0,
            Severity::SecurityWarning => 1,
            _ => 2,
        });
        let mut seen = HashSet::new();
        let finding = |(diagnostic, location, policy): (Diagnostic, Option<Location>, _)| {
            let (file, line) = location.map(|location| self.place(location)).unzip();
            Finding {
                code: diagnostic.code().to_string(),
                severity: diagnostic.severity().name().into(),
                message: diagnostic.message().into(),
                help: diagnostic.help().into(),
                policy,
                file,
                line,
            }
        };
        all.into_iter().map(finding).filter(|finding| seen.insert(finding.clone())).collect()
    }

    fn leftovers(&self, search: &AccountSearch<'_>) -> Vec<Leftover> {
        let model = search.model;
        let leftover = |kind, name: String, provider: &str, location| {
            let (file, line) = self.place(location);
            Leftover { kind, name, account: model.name_of_account(provider), file, line }
        };
        let mut all = Vec::new();
        for id in model.policy_ids().filter(|&id| search.graph.is_unattached(id)) {
            let policy = model.policy(id);
            let can_be_held = policy.is_written()
                && policy.is_effective()
                && !policy.names_callers()
                && policy.target.is_none();
            if let Some(declaration) =
                policy.declaration.as_ref().filter(|_| can_be_held && policy.display_name.is_some())
            {
                all.push(leftover(
                    LeftoverKind::UnheldPolicy,
                    policy.shown_name().into(),
                    &declaration.provider,
                    policy.location(),
                ));
            }
        }
        let joined = model
            .links
            .iter()
            .filter_map(|link| if let Target::Group(group) = link.target { Some(group) } else { None });
        let joined: HashSet<_> = joined.collect();
        for id in model.principal_ids().filter(|&id| model.principal(id).presence != Presence::Referenced) {
            let principal = model.principal(id);
            let kind = match principal.kind {
                PrincipalKind::Group | PrincipalKind::CenterGroup if !joined.contains(&id) => {
                    LeftoverKind::EmptyGroup
                }
                _ if principal.details.status == Status::Disabled
                    && !search.graph.holdings(id).is_empty() =>
                {
                    LeftoverKind::Disabled
                }
                _ => continue,
            };
            all.push(leftover(kind, principal.to_string(), &principal.account, principal.location));
        }
        all
    }
}
