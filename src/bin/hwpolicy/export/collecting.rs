//! Sends the requests of an export in rounds. Each round's answers say what the next one asks.

use std::sync::OnceLock;

use rayon::prelude::*;
use serde_json::Value;

use super::client::{Client, Fault};
use super::hosts::Service;
use super::reading::{Rows, read};
use super::requests::{Task, shape};
use crate::files::layout::{GRANT_SCOPES, Outcome, Part, USER_STATES};
use crate::output::Progress;

const AT_A_TIME: usize = 4;
/// Bounds the walk through an organization's tree.
const MOST_ROUNDS: usize = 12;
const VERSION_5_LISTS: [Part; 5] =
    [Part::UsersV5, Part::GroupsV5, Part::AgenciesV5, Part::Policies, Part::Services];

pub(super) struct Account {
    pub(super) id: String,
    pub(super) name: String,
}

pub(super) struct Response {
    pub(super) task: Task,
    pub(super) result: Result<Rows, Fault>,
}

impl Response {
    pub(super) fn outcome(&self) -> Outcome {
        match self.result {
            Ok(_) => Outcome::Read,
            Err(Fault::Absent) => Outcome::None,
            Err(Fault::NotTheManager) => Outcome::Unavailable,
            Err(Fault::Refused) => Outcome::Refused,
            Err(_) => Outcome::Failed,
        }
    }
}

fn text(row: &Value, key: &str) -> String {
    row[key].as_str().unwrap_or_default().into()
}

/// The account that the keys belong to. `given` is the ID from the environment.
pub(super) fn account(client: &Client, given: Option<String>) -> Result<Account, Fault> {
    let get = |service, path| {
        Ok(serde_json::from_str::<Value>(&client.get(service, path, &[])?).unwrap_or_default())
    };
    let domains = match get(Service::Iam, "/v3/auth/domains") {
        Err(Fault::Refused) => Value::Null,
        domains => domains?,
    };
    let own = &domains["domains"][0];
    let id = match (text(own, "id"), given) {
        (id, _) if !id.is_empty() => id,
        (_, Some(id)) => id,
        _ => text(&get(Service::Sts, "/v5/caller-identity")?, "account_id"),
    };
    let is_plain = !id.is_empty() && id.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_plain.then(|| Account { id, name: text(own, "name") }).ok_or(Fault::Other("no account ID".into()))
}

/// Fails only if the keys stop working.
pub(super) fn collect(client: &Client, progress: &Progress) -> Result<Vec<Response>, Fault> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(AT_A_TIME)
        .build()
        .map_err(|error| Fault::Other(error.to_string()))?;
    let stop = OnceLock::new();
    let respond = |task: Task| {
        let service = shape(task.part).service;
        let is_missing =
            VERSION_5_LISTS.contains(&task.part) || matches!(service, Service::Organizations | Service::Eps);
        let result = match stop.get() {
            Some(fault) => Err(Fault::clone(fault)),
            None if is_missing && client.hosts.has_only_classic_iam() => Err(Fault::Absent),
            None => read(client, &task),
        };
        if let (Err(fault @ (Fault::WrongKey | Fault::WrongClock)), Service::Iam) = (&result, service) {
            _ = stop.set(fault.clone());
        }
        progress.tick();
        Response { task, result }
    };
    let mut all: Vec<Response> = Vec::new();
    let mut tasks = first_tasks();
    for _ in 0..MOST_ROUNDS {
        let round: Vec<Response> = pool.install(|| tasks.into_par_iter().map(respond).collect());
        tasks = round.iter().flat_map(following).collect();
        all.extend(round);
        tasks.retain(|task| task.part != Part::Entities || all.iter().all(|known| known.task != *task));
    }
    // A cloud that has none of these lists has no Version 5.0.
    let is_version_5 = |response: &&mut Response| VERSION_5_LISTS.contains(&response.task.part);
    if all.iter_mut().filter(is_version_5).all(|response| response.result == Err(Fault::NoSuchApi)) {
        all.iter_mut()
            .filter(|response| response.result == Err(Fault::NoSuchApi))
            .filter(|response| {
                VERSION_5_LISTS.contains(&response.task.part) || response.task.part == Part::Organization
            })
            .for_each(|response| response.result = Err(Fault::Absent));
    }
    all.sort_by(|one, other| one.task.cmp(&other.task));
    all.dedup_by(|one, other| one.task == other.task);
    stop.into_inner().map_or(Ok(all), Err)
}

fn first_tasks() -> Vec<Task> {
    use Part::*;
    let plain = [
        Projects,
        EnterpriseProjects,
        Groups,
        SystemRoles,
        CustomRoles,
        Agencies,
        IdentityProviders,
        Mappings,
        Buckets,
        Organization,
    ];
    let plain = plain.into_iter().chain(VERSION_5_LISTS).map(|part| Task::new(part, ""));
    plain
        .chain(USER_STATES.map(|state| Task::new(Users, state)))
        .chain(GRANT_SCOPES.map(|scope| Task::new(Grants, scope)))
        .collect()
}

fn following(response: &Response) -> Vec<Task> {
    let rows = response.result.iter().flat_map(|rows| rows.values().flatten());
    let rows = rows.filter_map(|row| serde_json::from_str::<Value>(row).ok());
    rows.flat_map(|row| following_row(response.task.part, &row)).collect()
}

fn following_row(part: Part, row: &Value) -> Vec<Task> {
    let about = |part, key| Task::new(part, &text(row, key));
    match part {
        Part::Groups => vec![about(Part::Members, "id")],
        Part::IdentityProviders => vec![about(Part::Protocols, "id")],
        Part::Policies => {
            let is_system = row["policy_type"] == "system";
            let is_attached = row["attachment_count"] != 0;
            let version = Task {
                detail: text(row, "default_version_id"),
                is_system,
                ..about(Part::PolicyText, "policy_id")
            };
            let holders = Task {
                detail: row["attachment_count"].to_string(),
                ..about(Part::PolicyHolders, "policy_id")
            };
            [(is_attached || !is_system).then_some(version), is_attached.then_some(holders)]
                .into_iter()
                .flatten()
                .collect()
        }
        Part::Buckets => [Part::BucketPolicy, Part::BucketAcl, Part::BucketBlock]
            .map(|part| Task { detail: text(row, "Location"), ..about(part, "Name") })
            .into(),
        Part::Organization => vec![Task::new(Part::Roots, ""), Task::new(Part::Scps, "")],
        Part::Roots => vec![about(Part::Entities, "id")],
        Part::Entities if row["type"] != "account" => vec![about(Part::Entities, "id")],
        Part::Scps if row["type"] == "service_control_policy" => {
            vec![
                Task { is_system: row["is_builtin"] == true, ..about(Part::ScpText, "id") },
                about(Part::ScpTargets, "id"),
            ]
        }
        Part::Services => vec![Task::new(Part::Schema, row.as_str().unwrap_or_default())],
        _ => Vec::new(),
    }
}
