//! Loads a folder that `hwpolicy export` wrote into the same model as Terraform fills.

mod buckets;
mod folder;
mod identities;
// The loader does not read the schemas.
#[allow(dead_code)]
pub(super) mod layout;
mod objects;
mod organization;

use std::path::Path;

use folder::{Listing, Responses, string};
pub(super) use folder::{find, folder_for, is_marked};
use layout::{MANIFEST, Part};
use objects::{Objects, field};

use super::account;
use crate::diagnostic::Cause;
use crate::json::Json;
use crate::model::{
    Declaration, Existence, Export, GrantScope, Link, Membership, Model, Policy, PolicyId, PrincipalKind,
    Resource, ResourceClass, SystemPolicies, Target,
};
use crate::sources::{Files, Location, SourceMap, with_slashes};
use crate::terraform::Value;
use crate::text::{Address, InstanceKey, Span};

/// The account in `folder`, and the contents of its system policies. Whatever is missing counts as unread.
pub(super) fn load(
    files: &dyn Files,
    folder: &Path,
    sources: &mut SourceMap,
    prepare: &dyn Fn(&mut Policy, &SourceMap),
) -> (Model, SystemPolicies) {
    let listing = Listing::read(files, folder, sources);
    let responses = Responses { text: &sources.text, listing: &listing, gaps: Default::default() };
    let place = Span::at(listing.manifest.start());
    let Some((manifest, account)) =
        responses.manifest().and_then(|manifest| Some((manifest, manifest.get("account")?)))
    else {
        let resources = vec![gap(MANIFEST, &with_slashes(&folder.join(MANIFEST)), place)];
        return (
            Model { resources, deployments: vec![with_slashes(folder)], ..Model::default() },
            SystemPolicies::default(),
        );
    };
    let (id, name, time) = (string(account, "id"), string(account, "name"), string(manifest, "time"));
    let mut objects = Objects {
        responses,
        root: "".into(),
        account_id: id.clone(),
        declared: Vec::new(),
        policies: Vec::new(),
        system: SystemPolicies::default(),
        names: Default::default(),
    };
    let users = objects.responses.rows(Part::UsersV5, "");
    let root_user = users.into_iter().find(|user| user.get("is_root_user").is_some_and(Json::is_true));
    let root_user = root_user.map_or(name.clone(), |user| string(user, "user_name"));
    // Its access is built in, so a review sees another root user only as a setting.
    let root_setting = ("root_user", Value::made(&root_user, place));
    objects.declare(
        "",
        ("account", "own"),
        place,
        [("domain_id", field(account, "id")), ("domain_name", field(account, "name")), root_setting],
    );
    objects.add_identities(&time);
    objects.add_buckets();
    let membership = objects.add_organization();

    let Objects { declared, mut policies, system, responses, .. } = objects;
    policies.iter_mut().for_each(|policy| prepare(policy, sources));
    let mut model = account::build(policies, &declared, &system);
    add_built_in_access(&mut model, &root_user);
    for (part, subjects) in responses.gaps.into_inner() {
        let subjects: Vec<&str> =
            subjects.iter().map(String::as_str).filter(|subject| !subject.is_empty()).take(3).collect();
        model.resources.push(gap(part, format!("{part} {}", subjects.join(", ")).trim_end(), place));
    }
    let shown = if name.is_empty() { id } else { name };
    model.deployments = vec![shown.clone()];
    model.limits = if membership == Membership::ScpsApplied { levels_of_scps(&model) } else { Vec::new() };
    model.export = Some(Export { account: shown, time, membership, is_the_source: true });
    (model, system)
}

/// A part that is missing may hold anything, like a module that was not read.
fn gap(part: &str, description: &str, place: Span) -> Resource {
    let address = Address::default().child("export", InstanceKey::Name(part.into()));
    Resource {
        declaration: Declaration { address, ..Declaration::default() },
        class: ResourceClass::UnreadModule {
            source: description.into(),
            cause: Cause::NotExported(description.into()),
        },
        location: Location(place),
        existence: Existence::Either,
        arguments: Default::default(),
        placement: Default::default(),
        conditions: Vec::new(),
    }
}

/// The root user and the group `admin` can do everything without a grant.
fn add_built_in_access(model: &mut Model, root_user: &str) {
    let policy = PolicyId(model.policies.len());
    model.policies.push(Policy::full_access(Span::default()));
    for id in model.principal_ids() {
        let principal = model.principal(id);
        if [(PrincipalKind::User, root_user), (PrincipalKind::Group, "admin")]
            .contains(&(principal.kind, &principal.name.shown))
        {
            let location = principal.location;
            model.policies[policy.0].span = location.0;
            model.links.push(Link::implied(id, Target::Policy(policy, GrantScope::Everywhere), location));
        }
    }
}

/// The SCPs of each node. The model has only the nodes that lead to the account.
fn levels_of_scps(model: &Model) -> Vec<Vec<PolicyId>> {
    if model.links.iter().any(|link| matches!(link.target, Target::NoLimits)) {
        return Vec::new();
    }
    let mut levels: std::collections::BTreeMap<_, Vec<PolicyId>> = Default::default();
    for link in &model.links {
        if let Target::Limit(policy) = link.target {
            levels.entry(link.holder).or_default().push(policy);
        }
    }
    levels.into_values().collect()
}
