use serde_json::json;

use crate::snapshot::assert_snapshot;
use crate::{BROKEN, CLEAN, Folder};

#[test]
fn each_format_of_the_sample() {
    let folder = Folder::with(&[("a.json", BROKEN)]);
    for format in ["human", "short", "json", "github"] {
        folder.run(&format!("check --format {format} a.json")).assert_snapshot(format);
    }
    let mut sarif = folder.run("check --format sarif a.json").json();
    let rules = sarif["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap().clone();
    for result in sarif["runs"][0]["results"].as_array().unwrap() {
        assert_eq!(rules[result["ruleIndex"].as_u64().unwrap() as usize]["id"], result["ruleId"]);
    }
    sarif["runs"][0]["tool"]["driver"] = json!({"rules": rules[..1]});
    assert_snapshot("command", "sarif", &format!("{sarif:#}"));
}

#[test]
fn a_run_without_findings_is_still_a_document() {
    let folder = Folder::with(&[("a.json", CLEAN)]);
    assert_eq!(folder.run("check --format json").json()["diagnostics"], json!([]));
    let sarif = folder.run("check --format sarif a.json missing.json").json();
    assert_eq!(sarif["runs"][0]["results"], json!([]));
    assert_eq!(sarif["runs"][0]["invocations"][0]["executionSuccessful"], false);
}

#[cfg(unix)]
#[test]
fn hostile_names_and_text_stay_text() {
    let name = "名 #%,:\n::error::\u{1b}\u{202e}##[x].json";
    let folder = Folder::with(&[(
        name,
        &CLEAN.replace("\"Effect\"", r#""\n::stop-commands::a%0A[a](b){0}\u009b": 1, "Effect""#),
    )]);
    folder.run("check --format github").assert_snapshot("github-escaping");
    for format in ["human", "short", "json", "sarif"] {
        assert!(
            !folder
                .run(&format!("check --format {format}"))
                .stdout
                .contains(['\u{1b}', '\u{202e}', '\u{9b}']),
            "{format}"
        );
    }
    assert_eq!(folder.run("check --format json").json()["diagnostics"][0]["file"], name);
    let sarif = folder.run("check --format sarif").json();
    let result = &sarif["runs"][0]["results"][0];
    let uri = "%E5%90%8D%20%23%25%2C%3A%0A%3A%3Aerror%3A%3A%1B%E2%80%AE%23%23%5Bx%5D.json";
    assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], uri);
    assert!(result["message"]["text"].as_str().unwrap().contains(r"\[a\](b){{0}}"));
}
