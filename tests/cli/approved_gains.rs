//! An approval holds while the gains are contained in the approved ones.

use crate::Folder;

fn policy(statements: &str) -> String {
    format!(
        "provider \"huaweicloud\" {{\n  profile = \"dev\"\n}}\n\
         resource \"huaweicloud_identityv5_policy\" \"ops\" {{\n  name = \"ops\"\n  \
         policy_document = jsonencode({{ Version = \"5.0\", Statement = [{statements}] }})\n}}\n"
    )
}

const OLD: &str =
    r#"{ Effect = "Allow", Action = ["obs:object:get*"], Resource = ["obs:*:*:object:old/*"] }"#;
const NEW: &str = r#"{ Effect = "Allow", Action = ["obs:object:get*"], Resource = ["obs:*:*:object:old/*", "obs:*:*:object:new/*"], Condition = { Bool = { "g:MFAPresent" = ["true"] } } },
  { Effect = "Deny", Action = ["obs:object:getObjectAcl"] }"#;

fn approved() -> Folder {
    let config = "approvals = \"approvals\"\n";
    let folder = Folder::with(&[
        ("old/hwpolicy.toml", config),
        ("new/hwpolicy.toml", config),
        ("old/main.tf", &policy(OLD)),
        ("new/main.tf", &policy(NEW)),
    ]);
    assert_eq!(folder.run("approve old new --reason intended").status, 0);
    folder
}

fn status_after(edits: &[(&str, &str, &str)]) -> i32 {
    let folder = approved();
    for (side, from, to) in edits {
        let path = format!("{side}/main.tf");
        let text = std::fs::read_to_string(folder.path(&path)).unwrap();
        assert!(text.contains(from), "{from}");
        folder.write(&path, text.replace(from, to).as_bytes());
    }
    folder.run("review old new").status
}

#[test]
fn the_file_lists_only_what_is_new() {
    let folder = approved();
    let file = std::fs::read_dir(folder.path("new/approvals")).unwrap().next().unwrap().unwrap().path();
    let text = std::fs::read_to_string(file).unwrap();
    let expected = r#"name = "huaweicloud_identityv5_policy.ops"
account = "profile = dev"
deployments = ["."]
actions = ["obs:object:get*"]
resources = ["obs:*:*:object:new/*"]
conditions = ["Bool g:MFAPresent = true"]
still-denied = ["obs:object:getObjectAcl on *"]
"#;
    assert_eq!(text.split_once("[[approved]]\n").unwrap().1, expected);
}

#[test]
fn narrowing_layout_and_parallel_changes_keep_it() {
    assert_eq!(status_after(&[("new", "get*", "getObject")]), 0);
    assert_eq!(status_after(&[("new", "new/*", "new/a/*")]), 0);
    assert_eq!(status_after(&[("new", "\n", "\r\n")]), 0);
    let parallel = ("\"obs:*:*:object:old/*\"", "\"obs:*:*:object:old/*\", \"obs:*:*:object:other/*\"");
    assert_eq!(status_after(&[("old", parallel.0, parallel.1), ("new", parallel.0, parallel.1)]), 0);
}

#[test]
fn any_widening_or_another_account_voids_it() {
    assert_eq!(status_after(&[("new", "get*", "*")]), 1);
    assert_eq!(status_after(&[("new", "new/*", "new*")]), 1);
    assert_eq!(status_after(&[("new", "[\"true\"]", "[\"true\", \"false\"]")]), 1);
    assert_eq!(status_after(&[("new", "getObjectAcl", "getObjectVersionAcl")]), 1);
    assert_eq!(status_after(&[("old", "dev", "prod"), ("new", "dev", "prod")]), 1);
}
