use crate::{BROKEN, Folder, WARNED, run};

const CONFIG: &str = r#"
strict = true
schema = ["schemas"]
exclude = ["vendor", "*.draft.json"]

[levels]
unknown-action = "deny"

[[overrides]]
files = ["scp/**"]
kind = "scp"
levels = { empty-array = "warn" }
"#;

fn project() -> Folder {
    Folder::with(&[
        ("hwpolicy.toml", CONFIG),
        ("schemas/demo.json", include_str!("../fixtures/schemas/demo.json")),
        ("vendor/a.json", BROKEN),
        ("iam/a.draft.json", BROKEN),
        ("iam/empty.json", WARNED),
        ("iam/typo.json", &WARNED.replace("[]", r#"["demo:a:b"]"#)),
        ("scp/all.json", include_str!("../fixtures/ok/guardrail.scp.json")),
        ("scp/empty.json", WARNED),
    ])
}

#[test]
fn the_file_is_found_upward_and_its_globs_start_at_its_folder() {
    let folder = project();
    let expected = [
        "iam/empty.json empty-array error",
        "iam/typo.json unknown-action error",
        "scp/empty.json empty-array warning",
    ];
    assert_eq!(folder.run("check --format json").findings(), expected);
    assert_eq!(
        run(&folder.path("scp"), "check --format json", b"").findings(),
        ["empty.json empty-array warning"]
    );
    assert_eq!(
        run(&folder.path("iam"), "check --format json ../scp", b"").findings(),
        ["../scp/empty.json empty-array warning"]
    );
    assert_eq!(
        ["check vendor/a.json", "check --only-policies vendor/a.json"]
            .map(|arguments| folder.run(arguments).status),
        [1, 0]
    );
}

#[test]
fn flags_override_the_config() {
    let folder = project();
    let findings = |arguments| folder.run(&format!("check --format json {arguments}")).findings();
    assert_eq!(findings("--no-strict --allow unknown-action iam"), ["iam/empty.json empty-array warning"]);
    assert_eq!(findings("--deny empty-array scp"), ["scp/empty.json empty-array error"]);
    assert_eq!(findings("--kind auto scp/all.json")[0], "scp/all.json allow-everything security-warning");
    assert_eq!(findings("--no-config iam/typo.json"), [""; 0]);
}

#[test]
fn a_mistake_in_the_config_has_a_position() {
    let cases = [
        ("\u{feff}# 名\r\nstrict = 1", "2:10: invalid type: integer `1`, expected a boolean"),
        ("strikt = true", "1:1: unknown field `strikt`"),
        ("kind = \"scp", "1:12: "),
        ("kind = \"scps\"", "1:8: `scps` is not a kind; did you mean `scp`?"),
        ("[levels]\nplacehoder = \"allow\"", "2:1: `placehoder` is not a code; did you mean `placeholder`?"),
        ("[levels]\nplaceholder = \"off\"", "2:15: `off` is not a level; write one of allow, warn, deny"),
        ("[levels]\ncomment = \"allow\"", "2:1: `comment` stays an error"),
        ("exclude = [\"a\", \"[b\"]", "1:17: error parsing glob"),
        ("schema = [\"nowhere\"]", "1:11: there is no schema file or folder"),
    ];
    for (config, message) in cases {
        let run = Folder::with(&[("hwpolicy.toml", config)]).run("check");
        assert!(
            run.status == 2 && run.stderr.starts_with(&format!("error: hwpolicy.toml:{message}")),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_file_of_the_first_format_opens_whole() {
    let folder = Folder::with(&[
        ("hwpolicy.toml", include_str!("../fixtures/config/version-1.toml")),
        ("schemas/demo.json", include_str!("../fixtures/schemas/demo.json")),
        ("iam/admin.json", include_str!("../fixtures/err/allow-everything.json")),
        ("iam/blank.json", include_str!("../fixtures/err/placeholder.principals.json")),
        ("iam/empty.json", WARNED),
        ("iam/typo.json", include_str!("../fixtures/err/unknown-action.json")),
        ("org/scp/a.json", include_str!("../fixtures/ok/guardrail.scp.json")),
        ("vendor/a.json", WARNED),
        ("a.draft.json", WARNED),
    ]);
    let mut findings = folder.run("check --format json").findings();
    findings.dedup();
    let expected = [
        "iam/blank.json placeholder error",
        "iam/empty.json empty-array error",
        "iam/typo.json unknown-action warning",
    ];
    assert_eq!(findings, expected);
}
