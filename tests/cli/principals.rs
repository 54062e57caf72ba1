//! Who holds what: `who`, `eval --holder`, and reviews of links.

use serde_json::json;

use super::Folder;
use super::gate::role;

const ACCOUNT: &str = include_str!("../fixtures/account/new/main.tf");

fn example() -> Folder {
    Folder::with(&[
        ("old/main.tf", include_str!("../fixtures/account/old/main.tf")),
        ("new/main.tf", ACCOUNT),
    ])
}

#[test]
fn a_review_says_who_gains_what() {
    let folder = example();
    folder.run("review old new --format markdown").assert_snapshot("review-links-markdown");
    folder.run("review old new --lang zh").assert_snapshot("review-links-chinese");
    let results = folder.run("review old new --format json").json()["results"].clone();
    assert_eq!(results[0]["holders"], json!(["anyone"]));
    assert_eq!(results[1]["holders"], json!(["user:intern"]));
    assert_eq!(
        results[1]["links"],
        json!([{"change": "added", "holder": "user:intern", "group": "group:admins", "scope": ""}])
    );
    folder.run("review new old").expect(0, &["user:intern leaves group:admins"]);
}

#[test]
fn who_answers_in_each_form_and_format() {
    let folder = example();
    for (name, arguments) in [
        ("who", "who new"),
        ("who-json", "who new --holder user:intern --format json"),
        ("who-mermaid", "who new --format mermaid"),
        ("who-admin-chinese", "who old --admin --lang zh"),
    ] {
        folder.run(arguments).assert_snapshot(name);
    }
    folder.run("who new --action PutObject --resource site/a").expect(0, &["anyone"]);
    folder.run("who new --holder user:inter").expect(2, &["user:intern"]);
}

#[test]
fn a_proof_counts_system_policies_acls_and_each_principal_alone() {
    let folder = example();
    folder.write("new/deny.tf", role("unattached", "Deny", "[\"iam:*:*\"]").as_bytes());
    folder
        .run("eval new --action iam:users:createUser --expect never")
        .expect(1, &["group:admins", "Security Administrator"]);
    folder
        .run("eval new --action obs:object:PutObject --principal anonymous --expect never")
        .expect(1, &["anyone"]);
    folder.run("eval old --holder user:intern --action iam:users:createUser --expect never").expect(0, &[]);
    folder
        .run("eval new --holder user:intern --action iam:users:createUser")
        .expect(0, &["Security Administrator"]);
    folder
        .run("eval old --action kms:*:* --expect never")
        .expect(3, &["LTS ReadOnlyAccess", "system-policies"]);
    let roles = json!({"LTS ReadOnlyAccess": {"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["lts:*:get*"]}]}});
    folder.write("roles.json", roles.to_string().as_bytes());
    folder.write("hwpolicy.toml", b"system-policies = [\"roles.json\"]");
    folder.run("eval old --action kms:*:* --expect never").expect(0, &[]);
}

#[test]
fn a_star_as_the_principal_means_every_principal() {
    let policy = r#"{"Statement": [{"Effect": "Allow", "Principal": {"ID": ["domain/0123456789abcdef0123456789abcdef:user/*"]}, "Action": ["PutObject"], "Resource": ["site/*"]}]}"#;
    let folder = Folder::with(&[("p.json", policy)]);
    folder
        .run("eval p.json --action Put* --resource site --principal * --expect never")
        .expect(1, &["domain/0123"]);
    folder
        .run("eval p.json --action Put* --resource site --principal anonymous --expect never")
        .expect(0, &[]);
}

#[test]
fn a_cycle_of_agencies_ends() {
    let agency = |name: &str, trusted: &str| {
        let trust = json!({"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["sts:agencies:assume"], "Principal": {"IAM": [format!("iam::0123456789abcdef0123456789abcdef:agency:{trusted}")]}}]});
        format!(
            "resource \"huaweicloud_identity_trust_agency\" \"{name}\" {{\n  name = \"{name}\"\n  policy_names = [\"{name}Policy\"]\n  trust_policy = jsonencode({trust})\n}}\n"
        )
    };
    let folder = Folder::with(&[("main.tf", &(agency("A", "B") + &agency("B", "A")))]);
    folder.run("who --holder agency:A").expect(0, &["APolicy", "BPolicy", "through agency:B"]);
    folder.run("who --admin").expect(0, &[]);
}

#[test]
fn no_name_becomes_markup_in_a_picture() {
    let hostile = ACCOUNT.replace("name = \"intern\"", "name = \"x\\\"]-->b[<img> ``` @team\"");
    let folder = example();
    folder.write("new/main.tf", hostile.as_bytes());
    let comment = folder.run("review old new --format markdown").stdout;
    let picture = comment.split("```mermaid\n").nth(1).unwrap().split("\n```\n").next().unwrap();
    assert!(picture.contains("#60;img#62;") && !picture.contains(['<', '`', '@']), "{picture}");
}

#[test]
fn an_scp_that_is_detached_lifts_its_deny() {
    let tree = r#"
resource "huaweicloud_organizations_organization" "org" { enabled_policy_types = ["service_control_policy"] }
resource "huaweicloud_organizations_account" "shop" {
  name      = "shop"
  parent_id = huaweicloud_organizations_organization.org.root_id
}
resource "huaweicloud_organizations_policy" "keep_logs" {
  name    = "keep-logs"
  type    = "service_control_policy"
  content = jsonencode({ Version = "5.0", Statement = [{ Effect = "Deny", Action = ["lts:*:delete*"] }] })
}
"#;
    let attached = |entity| {
        format!(
            "{tree}resource \"huaweicloud_organizations_policy_attach\" \"a\" {{\n policy_id = huaweicloud_organizations_policy.keep_logs.id\n entity_id = {entity}\n}}\n"
        )
    };
    let folder = Folder::with(&[
        ("none/main.tf", tree),
        ("known/main.tf", &attached("huaweicloud_organizations_organization.org.root_id")),
        ("other/main.tf", &attached("\"ou-1\"")),
    ]);
    folder.run("review known none").expect(1, &["account:shop", "lts:*:delete*"]);
    folder.run("review none known").expect(0, &["is attached"]);
    folder.run("review other none").expect(3, &["which other SCPs"]);
}

#[test]
fn a_question_that_cannot_be_meant_is_refused_or_gets_a_warning() {
    let folder = example();
    folder
        .run("eval new --action Write --expect never --principal anonymous")
        .expect(0, &["matches no known action of OBS"]);
    folder
        .run("eval new --action ecs:a:b --policy huaweicloud_identity_role --context g:MFAPresent=flase")
        .expect(2, &["is not a boolean"]);
}
