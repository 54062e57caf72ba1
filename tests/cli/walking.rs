//! Which files a run reads, and what it says of the rest.

use crate::{BROKEN, CLEAN, Folder, WARNED, run};

#[test]
fn ignore_rules_stop_where_git_stops() {
    let folder = Folder::with(&[
        (".gitignore", "*\n!repository\n"),
        ("repository/.git/HEAD", ""),
        ("repository/.gitignore", "b.json\n"),
        ("repository/iam/a.json", WARNED),
        ("repository/iam/b.json", WARNED),
        ("plain/c.json", WARNED),
    ]);
    let found = |inside: &str, flags: &str| {
        run(&folder.path(inside), &format!("check --format json {flags}"), b"").findings().len()
    };
    assert_eq!(["repository", "repository/iam", "plain", ""].map(|inside| found(inside, "")), [1; 4]);
    assert_eq!(found("repository", "--no-ignore"), 2);
}

#[test]
fn no_policy_found_says_what_was_left_out() {
    let folder = Folder::with(&[
        (".gitignore", "a.json\n"),
        ("hwpolicy.toml", "exclude = ['vendor']"),
        ("a.json", CLEAN),
        ("vendor/b.json", CLEAN),
        ("package.json", r#"{"name": "a"}"#),
    ]);
    folder.run("check").assert_snapshot("left-out");
}

#[test]
fn a_config_that_is_not_used_is_mentioned_once() {
    let folder = Folder::with(&[("iam/hwpolicy.toml", "strict = true"), ("iam/a.json", CLEAN)]);
    let mentions = |arguments| folder.run(arguments).stderr.matches("hwpolicy.toml is not used").count();
    assert_eq!(["check", "check iam", "check iam/a.json"].map(mentions), [1; 3]);
    assert_eq!(["check --no-config", "check --config iam/hwpolicy.toml"].map(mentions), [0; 2]);
}

#[test]
fn wildcards_are_expanded_and_a_file_may_start_with_a_dash() {
    let folder = Folder::with(&[("iam/a.json", WARNED), ("iam/b.json", WARNED), ("-a.json", WARNED)]);
    assert_eq!(folder.run("check --format json iam/*.json").findings().len(), 2);
    assert_eq!(folder.run("check iam/*.yaml").status, 2);
    assert_eq!(folder.run("check --format json --only-policies -a.json").findings().len(), 1);
}

#[test]
fn globs_apply_to_standard_input_with_a_name_and_through_a_linked_folder() {
    let config = "[[overrides]]\nfiles = ['iam/*']\nlevels = { empty-array = 'deny' }";
    let folder = Folder::with(&[("real/hwpolicy.toml", config), ("real/iam/a.json", WARNED)]);
    let piped =
        run(&folder.path("real"), "check --format json --stdin-filename iam/b.json -", WARNED.as_bytes());
    assert_eq!(piped.findings(), ["iam/b.json empty-array error"]);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
        assert_eq!(run(&folder.path("real"), "check ../link/iam/a.json", b"").status, 1);
        assert_eq!(folder.run("check --config link/hwpolicy.toml real").status, 1);
    }
}

#[test]
fn github_gets_paths_from_the_root_of_the_repository() {
    let folder = Folder::with(&[(".git/HEAD", ""), ("infra/iam/a.json", BROKEN)]);
    let output = |format: &str| run(&folder.path("infra"), &format!("check --format {format}"), b"").stdout;
    assert!(output("github").starts_with("::error file=infra/iam/a.json,"));
    assert!(output("sarif").contains(r#""uri":"infra/iam/a.json""#));
    assert_eq!(
        output("sarif").matches("security-severity").count(),
        output("sarif").matches(r#"["security"]"#).count()
    );
}

const MAIN_TF: &str = r#"resource "huaweicloud_identity_role" "读" {
  policy = jsonencode({
    Version = "1.1"
    Statement = [{
      Effect   = "Deny"
      Effect   = "Allow"
      Acton    = ["obs:object:GetObject"]
      Resource = ["obs:*:*:object:${var.bucket}/${g:UserName}/*"]
    }]
  })
}
"#;

#[test]
fn terraform_source_is_walked_and_shown_as_it_is_written() {
    let folder = Folder::with(&[("main.tf", MAIN_TF), ("other.tf", "variable \"bucket\" {}")]);
    folder.run("check").assert_snapshot("terraform");
    folder.run("fmt");
    assert_eq!(folder.read("main.tf"), MAIN_TF);
    folder.run("check --fix");
    assert_eq!(folder.read("main.tf"), MAIN_TF.replace("${g:", "$${g:"));
}

#[test]
fn documents_are_read_only_if_named_or_included() {
    let folder = Folder::with(&[("docs/a.md", &format!("```json\n{WARNED}\n```")), ("b.json", CLEAN)]);
    let found = |arguments: &str| folder.run(&format!("check --format json {arguments}")).findings().len();
    assert_eq!(["", "docs/a.md", "--include *.md", "--include *.rst"].map(found), [0, 1, 1, 0]);
    folder.write("hwpolicy.toml", b"include = ['docs/**']");
    assert_eq!(found(""), 1);
}
