use crate::{BROKEN, CLEAN, Folder, WARNED, command};

#[test]
fn a_folder_is_walked_in_order_and_other_json_is_skipped() {
    let folder = Folder::with(&[
        (".gitignore", "ignored/\n"),
        ("ignored/a.json", BROKEN),
        (".terraform/a.json", BROKEN),
        ("package.json", r#"{"name": "a", "version": "1.0.0"}"#),
        ("tsconfig.json", "{\"compilerOptions\": {}, // why\n}"),
        ("notes.txt", BROKEN),
        ("z.JSON", WARNED),
        (".iam/cut.json", r#"{"Version": "5.0", "Statem"#),
        ("b/clean.json", CLEAN),
        ("b/api.json", include_str!("../fixtures/containers/agencies.json")),
    ]);
    folder.write("gbk-other.json", b"{\"name\": \"\xC3\xFB\"}");
    folder.write("gbk-policy.json", include_bytes!("../fixtures/err/invalid-encoding.json"));
    let run = folder.run("check --format json");
    let expected = [
        ".iam/cut.json unterminated-string error",
        "b/api.json expected-array error",
        "b/api.json public-principal security-warning",
        "gbk-policy.json invalid-encoding error",
        "z.JSON empty-array warning",
    ];
    assert_eq!((run.status, run.findings()), (1, expected.map(String::from).into()));
    assert_eq!([&run.json()["summary"]["files"], &run.json()["summary"]["skipped"]], [5, 3]);
    assert_eq!(folder.run("check --format json . z.JSON").findings(), run.findings());
}

#[test]
fn a_named_file_is_checked_unless_only_policies_are_asked_for() {
    let folder = Folder::with(&[("package.json", r#"{"name": "a"}"#)]);
    assert_eq!(folder.run("check package.json").status, 1);
    folder.run("check --only-policies package.json").assert_snapshot("no-policy");
    assert!(folder.run("check --format json").stderr.starts_with("No policy found"));
}

#[test]
fn an_unreadable_file_is_status_2_and_the_others_are_still_checked() {
    let run = Folder::with(&[("b.json", WARNED)]).run("check --format json a.json b.json");
    assert_eq!((run.status, run.findings()), (2, vec!["b.json empty-array warning".into()]));
    assert!(run.stderr.starts_with("error: cannot read a.json"));
}

#[test]
fn a_plan_is_read_from_standard_input() {
    Folder::with(&[])
        .pipe("check -", include_bytes!("../fixtures/containers/plan.json"))
        .assert_snapshot("plan");
}

#[test]
fn flags_set_levels_and_the_exit_status() {
    let folder = Folder::with(&[("a.json", WARNED), ("b.json", BROKEN)]);
    let cases = [
        ("a.json", 0),
        ("a.json --strict", 1),
        ("a.json --strict --warn empty-array", 0),
        ("a.json --fail-on warning", 1),
        ("a.json --fail-on security-warning", 0),
        ("a.json --fail-on suggestion --allow placeholder,empty-array", 0),
        ("a.json --allow empty-array --deny empty-array", 1),
        ("a.json --deny empty-array --allow empty-array", 0),
        ("a.json --kind trust", 1),
        ("a.json --unsafe-fixes", 2),
    ];
    for (arguments, status) in cases {
        assert_eq!(folder.run(&format!("check {arguments}")).status, status, "{arguments}");
    }
    folder.run("check --format short --allow duplicate-key b.json").assert_snapshot("stays-an-error");
    folder.run("check --allow emtpy-array").assert_snapshot("misspelled-code");
}

#[test]
fn schemas_come_from_a_file_or_a_folder() {
    let schema = include_str!("../fixtures/schemas/demo.json");
    let folder = Folder::with(&[
        ("s/demo.json", schema),
        ("a.json", include_str!("../fixtures/err/unknown-action.json")),
    ]);
    let found = |flags| folder.run(&format!("check --format json a.json {flags}")).findings().len();
    assert_eq!(["", "--schema s", "--schema s/demo.json"].map(found), [0, 2, 2]);
    folder.run("check a.json --schema a.json").assert_snapshot("not-a-schema");
}

#[test]
fn colour_follows_the_flag_the_environment_and_the_pipe() {
    let folder = Folder::with(&[("a.json", BROKEN)]);
    let is_colored = |arguments, variables: &[(&str, &str)]| {
        command(&folder.path(""), arguments)
            .envs(variables.iter().copied())
            .output()
            .unwrap()
            .stdout
            .contains(&0x1b)
    };
    assert!(!is_colored("check", &[]));
    assert!(is_colored("check --color always", &[("NO_COLOR", "1")]));
    assert!(is_colored("check", &[("CLICOLOR_FORCE", "1")]));
    assert!(!is_colored("check", &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_true_status() {
    let folder = Folder::with(&[]);
    let mut child = command(&folder.path(""), "check -").spawn().unwrap();
    drop(child.stdout.take());
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), BROKEN.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), vec![]));
}

#[test]
fn explain_and_completions_know_the_codes() {
    let folder = Folder::with(&[]);
    folder.run("explain missing-set-qualifier").assert_snapshot("explain");
    folder.run("explain").assert_snapshot("explain-list");
    assert!(folder.run("completions powershell").stdout.contains("--unsafe-fixes"));
    assert!(folder.run("completions bash").stdout.contains("scp"));
}
