//! Approvals, rules, `check --since`, suppressions and GitLab reports.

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
fn a_stored_approval_is_written_and_read_the_same_way() {
    let folder = changed_account();
    folder.run("review").expect(1, &["`hwpolicy approve --reason \"...\"`"]);
    folder.run("approve --reason launch --lang zh").expect(0, &["approvals"]);
    let written = std::fs::read_dir(folder.path("approvals")).unwrap().next().unwrap().unwrap().path();
    assert_eq!(std::fs::read_to_string(&written).unwrap(), STORED_APPROVAL);
    folder.run("review").expect(0, &["all approved", "approved: launch"]);
    let review = folder.run("review --format json").json();
    assert_eq!(
        (&review["grants_more"], &review["results"][0]["approved"]),
        (&json!("yes"), &json!("launch"))
    );
    folder.run("approve --reason again").expect(0, &["nothing to approve"]);
}

#[test]
fn only_an_approval_that_the_change_adds_counts() {
    let folder =
        Folder::repository(&[APPROVALS_ON, ("main.tf", OLD), ("approvals/earlier.toml", STORED_APPROVAL)]);
    folder.write("main.tf", NEW.as_bytes());
    folder.run("review").expect(1, &[]);
    folder.run("approve --reason site --only huaweicloud_obs_bucket.site").expect(0, &["1 change"]);
    folder.run("review").expect(1, &["1 change approved"]);

    let folder = Folder::repository(&[("main.tf", OLD)]);
    for (name, text) in [APPROVALS_ON, ("main.tf", NEW), ("approvals/a.toml", STORED_APPROVAL)] {
        folder.write(name, text.as_bytes());
    }
    folder.run("review").expect(1, &["first commit"]);
    folder.run("approve --reason mine").expect(2, &["approvals are off"]);
}

#[test]
fn a_stale_approval_gets_a_note_and_a_malformed_one_an_error() {
    let folder = changed_account();
    folder.write("approvals/a.toml", STORED_APPROVAL.as_bytes());
    folder.write("main.tf", NEW.replace("name = \"intern\"", "name = \"other\"").as_bytes());
    folder.run("review").expect(1, &["matches nothing"]);
    for (from, to, place) in [
        ("version = 1", "version = 2", "a.toml:2:11"),
        ("reason =", "raeson =", "a.toml:3:1"),
        ("digest = \"", "digest = \"x", "is not a digest"),
    ] {
        folder.write("approvals/a.toml", STORED_APPROVAL.replace(from, to).as_bytes());
        folder.run("review").expect(2, &[place]);
    }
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
fn a_rule_is_proven_for_every_principal() {
    let rule = "[[rules]]\nname = \"iam\"\nnever = { actions = [\"iam:users:create*\"] }\n";
    let folder = Folder::with(&[("hwpolicy.toml", rule), ("main.tf", NEW)]);
    folder.run("check --allow public-acl,privilege-escalation").assert_snapshot("rules");
    let check = |config: String| {
        folder.write("hwpolicy.toml", config.as_bytes());
        folder.run("check --format short")
    };
    let excused = check(format!("{rule}except = [\"group:admins\", \"LTS *\"]"));
    assert!(excused.status == 0 && !excused.stdout.contains("rule-"), "{}", excused.stdout);
    check(format!("{rule}except = [\"group:admin\"]"))
        .expect(1, &["hwpolicy.toml:4:11", "matches no principal"]);
    check(rule.replace("actions", "action")).expect(2, &["hwpolicy.toml:3:11"]);
    check(rule.replace("users:create*", "*")).expect(2, &["hwpolicy.toml:3:22", "not an action"]);
    check(rule.replace("iam:users", "aim:users")).expect(0, &["hwpolicy.toml:3:22", "`aim:users:create*`"]);
}

#[test]
fn since_reports_only_new_findings_wherever_the_old_ones_have_moved() {
    let broken = |actions: &[&str]| {
        format!("{:#}", allowing(&actions.iter().map(ToString::to_string).collect::<Vec<_>>()))
    };
    let rule = "[[rules]]\nname = \"iam\"\nnever = { actions = [\"iam:users:create*\"] }\n";
    let folder = Folder::repository(&[
        ("a.json", &broken(&["ecs:*"])),
        ("b.json", &broken(&["vpc:*"])),
        ("tf/main.tf", OLD),
        ("hwpolicy.toml", rule),
    ]);
    folder.git("mv b.json c.json");
    folder.git("mv tf/main.tf tf/iam.tf");
    folder.write("a.json", broken(&["rds:*:get*", "ecs:*"]).as_bytes());
    assert_eq!(folder.run("check --since HEAD --format json --allow rule-unproven").findings(), [""; 0]);
    folder.write("a.json", broken(&["evs:*", "ecs:*"]).as_bytes());
    folder.write("tf/iam.tf", NEW.as_bytes());
    let run = folder.run("check --since HEAD --format json --allow rule-unproven");
    assert_eq!(
        run.findings(),
        [
            "a.json invalid-action error",
            "tf/iam.tf public-acl security-warning",
            "tf/iam.tf rule-violated error"
        ]
    );
    run.expect(1, &["evs:*"]);
}

#[test]
fn a_suppression_works_at_the_end_of_a_line_and_on_a_module_call() {
    let bucket =
        "resource \"huaweicloud_obs_bucket\" \"b\" {\n  bucket = \"b\"\n  acl = \"public-read\"COMMENT\n}\n";
    let findings = |call: &str, comment: &str| {
        let folder = Folder::with(&[
            ("main.tf", &format!("{call}\nmodule \"m\" {{\n  source = \"./m\"\n}}\n")),
            ("m/main.tf", &bucket.replace("COMMENT", comment)),
        ]);
        folder.run("check --format json").findings()
    };
    assert_eq!(findings("", ""), ["m/main.tf public-acl security-warning"]);
    assert_eq!(findings("", " # hwpolicy: allow public-acl -- a website"), [""; 0]);
    assert_eq!(findings("# hwpolicy: allow public-acl", ""), [""; 0]);
    assert_eq!(
        findings("# hwpolicy: allow public-acl, any-agency", ""),
        ["main.tf unused-suppression warning"]
    );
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
