//! `export` against the stand-in, always with dummy keys on loopback, and the answers from what it wrote.

use std::path::Path;

use crate::stand_in::{Fault, serve};
use crate::{Folder, Run};

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/export");
const ALWAYS: usize = usize::MAX;

fn export(folder: &Folder, name: &str, faults: Vec<Fault>) -> Run {
    let (url, requests) = serve(faults);
    let mut command = crate::command(folder.0.path(), &format!("export {name} --endpoint {url}"));
    command.env("HW_ACCESS_KEY", "DUMMYKEY").env("HW_SECRET_KEY", "dummy-secret");
    let output = command.env_remove("HW_SECURITY_TOKEN").env_remove("HW_DOMAIN_ID").output().unwrap();
    assert!(requests.lock().unwrap().iter().all(|line| line.starts_with("GET ")));
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    assert!(!stderr.contains("DUMMYKEY"));
    Run {
        arguments: "export".into(),
        status: output.status.code().unwrap(),
        bytes: output.stdout,
        stdout,
        stderr,
    }
}

fn exported(name: &str) -> Folder {
    let folder = Folder::with(&[]);
    export(&folder, name, vec![("/v3/groups", 429, "", 1)]).expect(0, &["Exported the account example"]);
    folder
}

#[test]
fn an_export_has_the_format_of_version_1_and_nothing_personal() {
    let folder = exported("account");
    if !Path::new(SAMPLE).exists() && std::env::var("INSTA_UPDATE").is_ok() {
        export(&folder, SAMPLE, Vec::new());
    }
    for entry in std::fs::read_dir(folder.path("account/responses")).unwrap().map(Result::unwrap) {
        let text = std::fs::read_to_string(entry.path()).unwrap();
        let stored =
            std::fs::read_to_string(Path::new(SAMPLE).join("responses").join(entry.file_name())).unwrap();
        assert_eq!(text, stored.replace("\r\n", "\n"));
        assert!(!text.contains('@'));
    }
    #[cfg(unix)]
    assert_eq!(std::os::unix::fs::MetadataExt::mode(&folder.path("account").metadata().unwrap()) & 0o077, 0);
}

#[test]
fn a_stored_export_is_answered_exactly() {
    let run = |arguments| crate::run(Path::new(SAMPLE), arguments, b"");
    let able = |arguments| -> Vec<String> {
        let roster = run(arguments).json();
        let certain = roster["principals"].as_array().unwrap().iter().filter(|holder| holder["can"] == "yes");
        certain.map(|holder| holder["name"].as_str().unwrap().into()).collect()
    };
    assert_eq!(
        able("who --admin --format json"),
        ["user:example", "user:lead", "group:admin", "user:pipeline"]
    );
    assert_eq!(
        able("who --action ecs:servers:get --format json"),
        ["user:example", "user:lead", "user:pipeline", "group:admin", "group:运维"]
    );
    assert!(able("who --action GetObject --format json").contains(&"anyone".into()));
    run("eval . --action ecs:cloudServers:delete --expect never").expect(0, &[]);
    run("eval . --holder user:pipeline --action ecs:cloudServers:delete").expect(1, &[]);
    run("check .").expect(0, &["Checked 3 policies", "privilege-escalation"]);
}

#[test]
fn a_missing_or_damaged_part_is_unknown() {
    const PROOF: &str = "eval account --action ecs:cloudServers:delete --expect never";
    let folder = exported("account");
    export(&folder, "account", vec![("/v3/groups/g-ops", 403, "{}", ALWAYS)])
        .expect(3, &["grant `iam:users:listUsersForGroup`"]);
    folder.run(PROOF).expect(3, &["members g-ops is missing"]);
    folder.run("review account account").expect(3, &[]);
    for (file, text) in [
        ("responses/users.enabled.json", "{\"users\": ["),
        ("responses/groups.json", "{}"),
        ("manifest.json", ""),
    ] {
        let folder = exported("account");
        folder.write(&format!("account/{file}"), text.as_bytes());
        folder.run(PROOF).expect(3, &["is damaged"]);
    }
}

#[test]
fn a_failure_says_what_to_do_and_loses_nothing() {
    let folder = exported("account");
    let before = folder.read("account/manifest.json");
    let wrong_key = r#"{"error_code": "APIGW.0301", "error_msg": "ak DUMMYKEY not exist"}"#;
    export(&folder, "account", vec![("/v3/users", 401, wrong_key, ALWAYS)])
        .expect(2, &["does not accept the keys"]);
    let late = r#"{"error_code": "APIGW.0301", "error_msg": "signature expired"}"#;
    export(&folder, "account", vec![("/", 401, late, ALWAYS)]).expect(2, &["clock"]);
    export(&folder, "account", vec![("/", 302, "", ALWAYS)]).expect(2, &["HTTP 302"]);
    folder.write("account/responses/notes.txt", b"mine");
    export(&folder, "account", Vec::new()).expect(2, &["not replaced"]);
    assert_eq!(folder.read("account/manifest.json"), before);
}

#[test]
fn a_cloud_without_version_5_and_a_member_account_are_no_failures() {
    let folder = Folder::with(&[]);
    let faults = vec![
        ("/v5/", 404, r#"{"error_code": "APIGW.0101"}"#, ALWAYS),
        ("/v1/organizations/", 401, r#"{"error_code": "Organizations.1001"}"#, ALWAYS),
    ];
    export(&folder, "account", faults).expect(0, &[]);
    folder.run("who account --admin").expect(0, &["user:example", "SCPs were not read"]);
}

#[test]
fn two_exports_are_reviewed_as_whole_accounts() {
    let folder = exported("old");
    let member = r#"{"users": [{"id": "id-pipeline"}]}"#;
    export(&folder, "new", vec![("/v3/groups/g-new", 200, member, ALWAYS)]);
    folder.run("review old new").expect(0, &[]);
    export(&folder, "new", vec![("/v3/groups/g-admin", 200, member, ALWAYS)]);
    folder.run("review old new").expect(1, &["user:pipeline gains FullAccess"]);
}

#[test]
fn an_export_explains_terraform() {
    let folder = exported("account");
    let text = "resource \"huaweicloud_identity_user\" \"new\" {\n name = \"new\"\n}\n\
                resource \"huaweicloud_identity_group_membership\" \"ops\" {\n group = \"g-ops\"\n users = [huaweicloud_identity_user.new.id]\n}\n";
    folder.write("new/main.tf", text.as_bytes());
    folder.write("old/main.tf", b"");
    folder.run("eval new --holder user:new --action rds:a:get --expect never").expect(3, &[]);
    folder
        .run("eval new --holder user:new --action rds:a:get --expect never --account account")
        .expect(0, &["was exported at"]);
    folder
        .run("review old new --account account")
        .expect(1, &["user:new gains policy ECS FullAccess", "group:运维"]);
    folder.run("who new --account old").expect(2, &["holds no export"]);
}

#[test]
fn another_root_user_or_a_stray_policy_does_not_pass() {
    let folder = exported("old");
    let root = r#"{"users": [{"user_id": "id-pipeline", "user_name": "pipeline", "is_root_user": true}]}"#;
    export(&folder, "new", vec![("/v5/users", 200, root, ALWAYS)]);
    folder.run("review old new").expect(3, &["`root_user` changes"]);
    export(&folder, "new", Vec::new());
    folder.write("new/responses/stray.json", crate::CLEAN.as_bytes());
    folder.run("review old new").expect(1, &["stray.json"]);
}
