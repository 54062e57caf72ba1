//! `hwpolicy export`, the only code that uses the network. It sends nothing but GET.

mod client;
mod collecting;
mod hosts;
mod reading;
mod requests;
mod saving;
mod signing;
mod words;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use client::{Client, Fault};
use collecting::Response;
use hosts::{Hosts, Service};
use requests::{PROTECTED, shape};
use signing::Credentials;

use crate::files::layout::{Outcome, Part};
use crate::output::{Progress, Stream, Terminal, Trouble};

const DEFAULT_REGION: &str = "cn-north-4";

#[derive(clap::Args)]
pub(crate) struct ExportArgs {
    /// The folder to write; an earlier export in it is replaced
    #[arg(value_name = "DIR", required_unless_present = "print_policy")]
    folder: Option<PathBuf>,
    /// Send every request to this address
    #[arg(long, value_name = "URL")]
    endpoint: Option<String>,
    /// Print the least policies that an export needs
    #[arg(long)]
    print_policy: bool,
}

/// Returns whether everything was read.
pub(crate) fn run(args: &ExportArgs, terminal: &mut Terminal) -> Result<bool, Trouble> {
    match args.folder.as_deref().filter(|_| !args.print_policy) {
        Some(folder) => export(folder, args.endpoint.as_deref(), terminal),
        None => {
            terminal.write(Stream::Out, least_policies().as_bytes());
            terminal.note(&words::two_policies());
            Ok(true)
        }
    }
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().map(|value| value.trim().to_owned()).filter(|value| !value.is_empty())
}

fn export(folder: &Path, endpoint: Option<&str>, terminal: &mut Terminal) -> Result<bool, Trouble> {
    let hosts = match endpoint {
        Some(url) => Hosts::at(url).ok_or_else(words::bad_endpoint),
        None => Hosts::of_region(variable("HW_REGION_NAME").as_deref().unwrap_or(DEFAULT_REGION))
            .ok_or_else(words::bad_region),
    };
    let hosts = hosts.map_err(Trouble::new)?;
    let (access_key, secret_key) = variable("HW_ACCESS_KEY")
        .zip(variable("HW_SECRET_KEY"))
        .ok_or_else(|| Trouble::new(words::no_keys()))?;
    let cannot_save = |error| Trouble::new(words::cannot_save(folder.display(), error));
    if !saving::may_replace(folder).map_err(cannot_save)? {
        return Err(Trouble::new(words::not_replaceable(folder.display())));
    }

    let mut client =
        Client::new(hosts, Credentials { access_key, secret_key, token: variable("HW_SECURITY_TOKEN") });
    let expected = variable("HW_DOMAIN_ID");
    let account = collecting::account(&client, expected.clone())
        .map_err(|fault| Trouble::new(words::no_account(advice(&fault, "iam:users:getUser"))))?;
    if expected.is_some_and(|id| id != account.id) {
        return Err(Trouble::new(words::other_account(&account.id)));
    }
    client.account_id.clone_from(&account.id);
    let progress = Progress::new(words::requests());
    let responses = collecting::collect(&client, &progress);
    progress.clear();
    let responses = responses.map_err(|fault| Trouble::new(advice(&fault, "")))?;

    let is_whole = report_missing(&responses, terminal);
    if !responses.iter().any(|response| response.result.is_ok() && PROTECTED.contains(&response.task.part)) {
        return Err(Trouble::new(words::nothing_read()));
    }
    saving::save(folder, &account, &responses).map_err(cannot_save)?;
    let name = hwpolicy::printable(if account.name.is_empty() { &account.id } else { &account.name });
    terminal.say(&if is_whole {
        words::exported(name, folder.display())
    } else {
        words::exported_in_part(name, folder.display())
    });
    Ok(is_whole)
}

/// `action` is the one that the request needs.
fn advice(fault: &Fault, action: &str) -> String {
    match fault {
        Fault::WrongKey => words::wrong_key(),
        Fault::WrongClock => words::wrong_clock(),
        Fault::Refused if !action.is_empty() => words::refused(action),
        Fault::Passing(cause) | Fault::Other(cause) => words::failed(cause),
        Fault::Throttled => words::failed("HTTP 429"),
        Fault::NoSuchApi => words::failed("APIGW.0101"),
        Fault::BadMarker => words::failed("PAP5.0010"),
        Fault::Refused | Fault::Absent | Fault::NotTheManager => words::failed("HTTP 403"),
    }
}

/// Says once for each part and cause what is missing. Returns whether nothing is.
fn report_missing(responses: &[Response], terminal: &mut Terminal) -> bool {
    let mut counts: BTreeMap<(Part, String), usize> = BTreeMap::new();
    for response in
        responses.iter().filter(|response| matches!(response.outcome(), Outcome::Refused | Outcome::Failed))
    {
        let part = response.task.part;
        let problem = response.result.as_ref().err().map(|fault| advice(fault, shape(part).action));
        *counts.entry((part, problem.unwrap_or_default())).or_default() += 1;
    }
    for ((part, problem), count) in &counts {
        terminal.note(&words::missing_part(part.name_and_keys().0, count, problem));
    }
    if responses.iter().any(|response| response.outcome() == Outcome::Unavailable) {
        terminal.note(&words::scps_unavailable());
    }
    counts.is_empty()
}

/// One policy for each version, because the actions of Version 5.0 have no classic names.
fn least_policies() -> String {
    let policy = |version: &str, is_version_5: bool| {
        let shapes = PROTECTED.iter().map(|&part| shape(part));
        let own = shapes.filter(|shape| {
            is_version_5 == (shape.action.ends_with("V5") || shape.service == Service::Organizations)
        });
        let mut actions: Vec<&str> = own.map(|shape| shape.action).collect();
        actions.dedup();
        let actions = actions.join("\",\n    \"");
        format!(
            "{{\"Version\": \"{version}\", \"Statement\": [{{\n  \"Effect\": \"Allow\",\n  \"Action\": [\n    \"{actions}\"\n  ]\n}}]}}\n"
        )
    };
    policy("1.1", false) + &policy("5.0", true)
}
