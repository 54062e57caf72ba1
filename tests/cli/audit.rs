//! The report, in each format.

use crate::Folder;

const NAME: &str = "=1+1|<img src=x> `运维` @team";

fn account() -> Folder {
    let text = include_str!("../fixtures/account/new/main.tf").to_owned()
        + &format!(
            "resource \"huaweicloud_identity_role\" \"odd\" {{\n name = \"{NAME}\"\n policy = jsonencode({{ Version = \"1.1\", \
             Statement = [{{ Effect = \"Allow\", Action = [\"ecs:*:get*\"] }}] }})\n}}\n\
             resource \"huaweicloud_identity_user\" \"gone\" {{\n name = \"gone\"\n enabled = false\n}}\n\
             resource \"huaweicloud_identity_group\" \"empty\" {{\n name = \"empty\"\n}}\n\
             resource \"huaweicloud_identity_user_role_assignment\" \"gone\" {{\n user_id = huaweicloud_identity_user.gone.id\n \
             role_id = huaweicloud_identity_role.odd.id\n enterprise_project_id = \"0\"\n}}\n"
        );
    Folder::with(&[("main.tf", &text)])
}

#[test]
fn the_report_has_every_section() {
    account().run("audit").assert_snapshot("audit");
    account()
        .run("audit --lang zh --format html")
        .expect(0, &["<html lang=\"zh-CN\">", "谁掌控账号？", "<svg"]);
    let report = account().run("audit --format json").json();
    let kinds: Vec<_> =
        report["leftovers"].as_array().unwrap().iter().map(|one| one["kind"].as_str().unwrap()).collect();
    assert_eq!(kinds, ["disabled", "empty-group"]);
}

#[test]
fn a_name_stays_text() {
    let markdown = account().run("audit").stdout;
    let events: Vec<_> =
        pulldown_cmark::Parser::new_ext(&markdown, pulldown_cmark::Options::ENABLE_TABLES).collect();
    assert!(events.contains(&pulldown_cmark::Event::Code(NAME.into())));
    assert!(!events.iter().any(|event| matches!(event, pulldown_cmark::Event::InlineHtml(_))));

    let html = account().run("audit --format html").stdout;
    assert!(html.contains("&lt;img src=x&gt;") && !html.contains("<img") && !html.contains("<script"));

    let table = account().run("audit --format csv").bytes;
    let rows = csv::Reader::from_reader(table.strip_prefix("\u{feff}".as_bytes()).unwrap()).into_records();
    let row = rows.map(Result::unwrap).find(|row| &row[0] == "user:gone").unwrap();
    assert_eq!((&row[1], &row[2]), (&*format!("'{NAME}"), "enterprise-project:0"));
}
