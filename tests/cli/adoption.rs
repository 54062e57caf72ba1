//! Stored and random approvals, and GitLab reports.

use fastrand::Rng;
use serde_json::{Value, json};

use super::Folder;

const OLD: &str = include_str!("../fixtures/account/old/main.tf");
const NEW: &str = include_str!("../fixtures/account/new/main.tf");
const APPROVALS_ON: (&str, &str) = ("hwpolicy.toml", "approvals = \"approvals\"\n");
/// A file that version 1 of the format stored for the change from `OLD` to `NEW`. It must keep working.
const STORED_APPROVAL: &str = include_str!("../fixtures/config/approval-version-1.toml");

fn changed_account() -> Folder {
    let folder = Folder::repository(&[APPROVALS_ON, ("main.tf", OLD)]);
    folder.write("main.tf", NEW.as_bytes());
    folder
}

fn allowing(actions: &[String]) -> Value {
    json!({"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": actions}]})
}

#[test]
fn a_stored_approval_of_version_1_covers_its_change() {
    let folder = changed_account();
    folder.write("approvals/a.toml", STORED_APPROVAL.as_bytes());
    let run = folder.run("review --format json");
    let review = run.json();
    assert_eq!(run.status, 0);
    assert_eq!(
        (&review["grants_more"], &review["results"][0]["approved"]),
        (&json!("yes"), &json!("launch"))
    );
}

#[test]
fn after_an_approval_every_further_gain_fails_and_layout_passes() {
    let mut random = Rng::with_seed(30);
    for round in 0..12 {
        let mut next = 0;
        let mut action = || {
            next += 1;
            format!("ecs:type{next}:get")
        };
        let mut policies: Vec<Vec<String>> = (0..3).map(|_| vec![action()]).collect();
        let folder = Folder::with(&[("old/hwpolicy.toml", APPROVALS_ON.1)]);
        let write = |side: &str, policies: &[Vec<String>], is_pretty: bool| {
            for (index, actions) in policies.iter().enumerate() {
                let policy = allowing(actions);
                let text = if is_pretty { format!("\r\n{policy:#}") } else { policy.to_string() };
                folder.write(&format!("{side}/{index}.json"), text.as_bytes());
            }
        };
        write("old", &policies, false);
        folder.write("old/main.tf", OLD.as_bytes());
        folder.write("new/main.tf", NEW.as_bytes());
        policies[random.usize(..3)].push(action());
        write("new", &policies, false);
        folder.run("approve old new --reason needed").expect(0, &[]);

        write("new", &policies, true);
        folder.write("new/main.tf", format!("# {round}\n\n{}", NEW.replace(" = ", "   = ")).as_bytes());
        folder.run("review old new").expect(0, &["all approved"]);

        let wider = [
            ("users = [", "users = [\"0a1b\", "),
            ("\"public-read-write\"", "\"public-read-write-delivered\""),
            ("\"Security Administrator\"", "\"FullAccess\""),
        ];
        match wider.get(random.usize(..6)) {
            Some((from, to)) => folder.write("new/main.tf", NEW.replace(from, to).as_bytes()),
            None => policies[random.usize(..3)].push(action()),
        }
        write("new", &policies, true);
        folder.run("review old new").expect(1, &[]);
    }
}

#[test]
fn a_gitlab_report_has_the_documented_fields_and_stable_fingerprints() {
    let folder = changed_account();
    for command in ["check", "review"] {
        let report = || folder.run(&format!("{command} --format gitlab")).json().as_array().unwrap().clone();
        folder.write("main.tf", NEW.as_bytes());
        let before = report();
        folder.write("main.tf", format!("\n\n{NEW}").as_bytes());
        assert!(before.len() >= 2 && before[0]["fingerprint"] != before[1]["fingerprint"]);
        for (old, new) in before.iter().zip(report()) {
            assert!(
                ["description", "check_name", "fingerprint"]
                    .iter()
                    .all(|field| old[field].is_string() && old[field] == new[field])
            );
            assert!(
                ["info", "minor", "major", "critical", "blocker"]
                    .contains(&old["severity"].as_str().unwrap())
            );
            assert_eq!(old["location"]["path"], "main.tf");
            assert_eq!(
                new["location"]["lines"]["begin"],
                old["location"]["lines"]["begin"].as_u64().unwrap() + 2
            );
        }
    }
}
