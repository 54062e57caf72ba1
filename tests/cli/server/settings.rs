use serde_json::json;

use super::client::{Client, uri_of};
use super::{MISSPELLED, codes};
use crate::{Folder, WARNED};

const SCHEMA: &str = include_str!("../../fixtures/schemas/demo.json");

#[test]
fn the_nearest_config_applies_and_is_reloaded_when_it_changes() {
    let folder =
        Folder::with(&[("我的 策略/hwpolicy.toml", "exclude = ['old']\n[levels]\nempty-array = 'deny'")]);
    let uri = uri_of(&folder.path("我的 策略/iam/a.json"));
    let mut client = Client::new();
    assert_eq!(client.open(&uri, WARNED)[0]["severity"], 1);
    assert_eq!(client.open(&uri_of(&folder.path("b.json")), WARNED)[0]["severity"], 2);
    assert!(client.open(&uri_of(&folder.path("我的 策略/old/a.json")), MISSPELLED).is_empty());
    folder.write("我的 策略/iam/hwpolicy.toml", b"[levels]\nempty-array = 'allow'");
    while !client.diagnostics(&uri).is_empty() {}
    std::fs::remove_file(folder.path("我的 策略/iam/hwpolicy.toml")).unwrap();
    assert_eq!(client.diagnostics(&uri)[0]["severity"], 1);
}

#[test]
fn a_mistake_in_the_settings_is_shown_once_and_checking_goes_on() {
    let folder = Folder::with(&[("hwpolicy.toml", "schema = ['demo.json']")]);
    let (uri, text) = (uri_of(&folder.path("a.json")), MISSPELLED.replace("a:b:c", "demo:widgets:gte"));
    let mut client = Client::new();
    assert_eq!(codes(&client.open(&uri, &text)), ["unknown-element"]);
    let text = text.replace("Efect", "Effect");
    assert!(client.change(&uri, json!([{"text": text}])).is_empty());
    assert!(
        matches!(&client.shown[..], [one] if one.contains("hwpolicy.toml:1:11: there is no schema")),
        "{:?}",
        client.shown
    );

    folder.write("demo.json", b"{\"actions\": 1}");
    client.wait_for(|message| {
        message["params"]["message"].as_str().is_some_and(|it| it.contains("demo.json:1:13"))
    });
    folder.write("demo.json", SCHEMA.as_bytes());
    while codes(&client.diagnostics(&uri)) != ["unknown-action"] {}
    client.change(&uri, json!([{"text": text.replace("gte", "get")}]));
    let hover = client.ask("hover", &uri, json!({"position": {"line": 0, "character": 70}}));
    assert_eq!(hover["contents"], json!({"kind": "plaintext", "value": "Demo\nResource types: widget."}));
}

#[test]
fn the_editor_s_locale_counts_unless_the_config_names_a_language() {
    let folder = Folder::with(&[("english/hwpolicy.toml", "lang = 'en'")]);
    let mut client = Client::with(json!({"capabilities": {}, "locale": "zh-cn"}));
    for (name, message, is_english) in [
        ("english/a.json", "`Efect` is not an element of a statement\nhelp: write `Effect`", true),
        ("a.json", "`Efect` 不是语句的元素\n帮助：改为 `Effect`", false),
    ] {
        let uri = uri_of(&folder.path(name));
        assert_eq!(client.open(&uri, MISSPELLED)[0]["message"], message);
        let hover = client.ask("hover", &uri, json!({"position": {"line": 0, "character": 3}}));
        assert_eq!(hover["contents"]["value"].as_str().unwrap().is_ascii(), is_english);
    }
}

#[test]
fn a_module_is_checked_in_the_deployments_that_the_config_declares() {
    let config = "[[deployments]]\nname = 'prod'\nroot = 'tf'\nvar-files = ['tf/prod.tfvars']";
    let main = "variable \"acl\" {}\nresource \"huaweicloud_obs_bucket\" \"b\" {\n  bucket = \"site\"\n  acl = var.acl\n}\n";
    let files =
        [("hwpolicy.toml", config), ("tf/main.tf", main), ("tf/prod.tfvars", "acl = \"public-read\"")];
    let folder = Folder::with(&files);
    assert!(folder.run("check").stdout.contains("public-acl"));
    assert_eq!(codes(&Client::new().open(&uri_of(&folder.path("tf/main.tf")), main)), ["public-acl"]);
}
