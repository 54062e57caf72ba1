//! `eval` must not pass for the wrong reason.

use super::Folder;

const GUARDED: &str = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:*:*"]},
{"Effect": "Deny", "Action": ["ecs:*:delete*"], "Condition": {"Bool": {"g:MFAPresent": "false"}}},
{"Effect": "Deny", "Action": ["ecs:*:stop"], "Resource": ["ecs:*:*:instance:*"]}]}"#;
const PUBLIC: &str = r#"{"Statement": [{"Effect": "Allow", "Principal": {"ID": ["*"]}, "Action": ["GetObject"], "Resource": ["site/*"],
"Condition": {"Bool": {"SecureTransport": "true"}, "IpAddress": {"SourceIp": "10.0.0.0/8"}}}]}"#;
const MODULE: &str = r#"resource "huaweicloud_identity_policy" "admin" {
  policy_document = jsonencode({Version = "5.0", Statement = [{Effect = "Allow", Action = ["*"]}]})
}
resource "huaweicloud_identity_policy" "intern" {
  policy_document = jsonencode({Version = "5.0", Statement = [{Effect = "Allow", Action = ["obs:object:get*"], Resource = ["obs:*:*:object:${data.a.b.c}/*"]}]})
}"#;

#[test]
fn each_question_gets_its_status_and_its_note() {
    let scp = r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["cts:*:delete*"]}]}"#;
    let folder =
        Folder::with(&[("p.json", GUARDED), ("b.json", PUBLIC), ("main.tf", MODULE), ("scp.json", scp)]);
    let intern = "main.tf --policy huaweicloud_identity_policy.intern --action";
    for (question, status, words) in [
        ("p.json --action iam:*:* --expect never", 0, "never allowed"),
        ("p.json --action ecs:*:delete* --expect never", 1, "for example --action ecs:cloudServers:delete"),
        ("p.json --action ecs:*:delete* --context g:MFAPresent=false --expect never", 0, ""),
        ("p.json --action ecs:*:* --expect deny", 2, ""),
        ("p.json --action ecs:servers:stop", 0, "`--resource`"),
        ("p.json --action ecs:cloudServers:delte --expect allow", 0, "a typo for `ecs:cloudServers:delete`"),
        ("b.json --action Put* --principal anonymous --expect never", 0, ""),
        ("b.json --action GetObject --expect never", 1, "SecureTransport=true"),
        ("b.json --action GetObject --resource site/a --expect deny", 0, "expect `never`"),
        (
            "b.json --action GetObject --resource site/a --context SourceIp=10.0.0.1 --expect deny",
            3,
            "SecureTransport",
        ),
        ("b.json --action GetObject --resource site", 2, ""),
        ("b.json --action GetObject --resource site/a --context SourceIp=10.0.0.256", 2, ""),
        ("b.json p.json --action GetObject", 2, "`--policy`"),
        ("scp.json --kind scp --action iam:users:delete", 0, "only restricts"),
        ("scp.json --kind scp --action cts:tracker:delete", 1, ""),
        ("main.tf --principal intern --action ecs:servers:delete", 0, "`--policy`"),
        ("main.tf --policy intern --action a:b:c", 2, "did you mean `huaweicloud_identity_policy.intern`"),
        (&format!("{intern} iam:*:* --expect never"), 0, ""),
        (&format!("{intern} obs:object:getObject --resource obs:::object:logs/a"), 3, "data.a.b"),
    ] {
        let run = folder.run(&format!("eval {question}"));
        let said = run.stdout + &run.stderr;
        assert!(run.status == status && said.contains(words), "{question}: {}\n{said}", run.status);
    }
}

#[test]
fn a_proof_that_stays_open_is_neither_met_nor_failed() {
    let folder = Folder::with(&[("main.tf", &MODULE.replace(r#"["*"]"#, "data.x.y.z"))]);
    let status = |expect: &str| {
        folder
            .pipe(
                "eval main.tf --requests -",
                format!(r#"[{{"action": "iam:a:b", "expect": "{expect}"}}]"#).as_bytes(),
            )
            .status
    };
    assert_eq!(["never", "deny", "unknown"].map(status), [3, 1, 0]);
}

#[test]
fn a_released_requests_file_gives_its_old_answers() {
    let folder = Folder::with(&[
        ("p.json", include_str!("../fixtures/access/old.json")),
        ("r.json", include_str!("../fixtures/access/requests-version-1.json")),
    ]);
    let run = folder.run("eval p.json --requests r.json --format json");
    let decisions: Vec<_> =
        run.json()["results"].as_array().unwrap().iter().map(|it| it["decision"].clone()).collect();
    assert_eq!(decisions, ["allow", "implicit-deny", "implicit-deny", "unknown", "implicit-deny"]);
    assert_eq!(run.status, 0);
}

#[test]
fn a_misspelled_action_and_a_pasted_urn_get_warnings() {
    let policy = r#"{"Version": "1.1", "Statement": [{"Effect": "Deny",
"Action": ["ecs:cloudServers:lsit", "vcp:vpcs:list", "ecs:cloudServers:hibernate"],
"Resource": ["urn:fss:*:*:function:*"]}]}"#;
    let schema = include_str!("../fixtures/schemas/demo.json").replace("demo", "ecs");
    let folder = Folder::with(&[("p.json", policy), ("ecs.json", &schema)]);
    folder.run("check p.json --format short").assert_snapshot("misspelled-names");
    assert!(!folder.run("check p.json --schema ecs.json").stdout.contains("ecs:cloudServers:list"));
    folder.run("check p.json --fix");
    assert_eq!(folder.read("p.json"), policy);
}
