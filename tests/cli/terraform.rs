//! Terraform's source, as the command reads it.

use crate::Folder;

const MAIN: &str = r#"variable "actions" {}
resource "huaweicloud_identityv5_policy" "a" {
  policy_document = jsonencode({ Version = "5.0", Statement = [{ Effect = "Allow", Action = var.actions }] })
}
resource "huaweicloud_organizations_policy" "b" {
  type    = "service_control_policy"
  content = file("${path.module}/../full.json")
}
"#;
const FULL: &str = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["*"],}]}"#;

#[test]
fn the_summary_and_the_list_say_what_was_not_read() {
    let folder = Folder::with(&[("a/main.tf", MAIN), ("full.json", FULL)]);
    let summary = folder.run("check a --format json").json()["summary"].clone();
    assert_eq!([&summary["policies"], &summary["read_in_part"]], [1, 2]);
    folder.run("check a").assert_snapshot("read-in-part");
    folder.run("list a").assert_snapshot("list");
    folder.run("list --format json .").assert_snapshot("list-json");
}

#[test]
fn a_file_that_a_module_reads_is_checked_and_fixed_once_in_that_role() {
    let folder =
        Folder::with(&[("a/main.tf", MAIN), ("full.json", FULL), ("a/prod.tfvars", "actions = [\"ecs:*\"]")]);
    let found = folder.run("check --format json --var-file a/prod.tfvars").findings();
    assert_eq!(found, ["a/prod.tfvars invalid-action error", "full.json trailing-comma error"]);
    assert_eq!(folder.run("check --fix --format json").findings(), ["a/prod.tfvars invalid-action error"]);
    assert_eq!(folder.read("full.json"), FULL.replace("],}", "]}"));
    assert_eq!(folder.run("check --var-file none.tfvars").status, 2);
}

#[cfg(unix)]
#[test]
fn no_link_leads_out_of_the_checked_folder() {
    let folder = Folder::with(&[("a/main.tf", &MAIN.replace("../", "")), ("secret", "hunter2")]);
    std::os::unix::fs::symlink(folder.path("secret"), folder.path("a/full.json")).unwrap();
    let run = folder.run("list --format json a/main.tf");
    assert!(run.stdout.contains("lies outside") && !run.stdout.contains("hunter2"), "{}", run.stdout);
}

#[test]
fn a_named_manifest_is_told_which_policy_was_not_read() {
    let folder = Folder::with(&[("role.yaml", &format!("spec:\n  policy: |\n    {FULL}\n"))]);
    assert!(
        folder
            .run("check --format short role.yaml")
            .stdout
            .starts_with("role.yaml:3:5: warning[not-checked]")
    );
}

fn with_yaml_statement(statement: &str) -> Folder {
    let resource = r#"resource "huaweicloud_identityv5_policy" "servers" {
  name            = "servers"
  policy_document = jsonencode(yamldecode(file("policy.yaml")))
}"#;
    let policy = format!("Version: \"5.0\"\nStatement:\n  - Action: [\"ecs:*:get*\"]\n    {statement}\n");
    Folder::with(&[("main.tf", resource), ("policy.yaml", &policy)])
}

#[test]
fn a_word_that_yaml_converts_is_quoted_as_written() {
    for (test, expected) in [
        ("StringEquals: {g:UserName: [no]}", r#"write `"no"`"#),
        ("StringEquals: {g:UserName: [1.10]}", r#"write `"1.10"`"#),
        ("Bool: {g:MFAPresent: [yes]}", r#"write `"true"`"#),
    ] {
        let folder = with_yaml_statement(&format!("Effect: Allow\n    Condition: {{{test}}}"));
        assert_eq!(folder.run("check --format json").json()["diagnostics"][0]["help"], expected);
    }
}

#[test]
fn a_key_that_yaml_repeats_is_a_duplicate_unless_it_overrides_a_merge() {
    let findings = |statement| with_yaml_statement(statement).run("check --format json").findings();
    let repeated = findings("Effect: Deny\n    Effect: Allow");
    assert!(
        matches!(&repeated[..], [only] if only.ends_with("policy.yaml duplicate-key error")),
        "{repeated:?}"
    );
    assert_eq!(findings("<<: {Effect: Deny}\n    Effect: Allow"), [""; 0]);
}

#[test]
fn a_misspelled_acl_is_reported_with_the_name_that_was_meant() {
    for (kind, arguments, expected) in [
        ("bucket", r#"acl = "public_read""#, "write `public-read`"),
        ("bucket_object", "key = \"a\"\n acl = \"Private\"", "write `private`"),
        ("bucket_acl", "public_permission {\n access_to_bucket = [\"RAED\"]\n }", "write `READ`"),
    ] {
        let text =
            format!("resource \"huaweicloud_obs_{kind}\" \"site\" {{\n bucket = \"site\"\n {arguments}\n}}");
        let report = Folder::with(&[("main.tf", &text)]).run("check --format json").json();
        let [only] = &report["diagnostics"].as_array().unwrap()[..] else { panic!("{report}") };
        assert_eq!([&only["code"], &only["help"]], ["unknown-acl", expected]);
    }
}
