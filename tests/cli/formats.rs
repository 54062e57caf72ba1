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

#[test]
fn every_string_that_parse_prints_has_a_span_that_slices_the_source_to_it() {
    fn assert_spans(node: &serde_json::Value, source: &str) -> usize {
        if let (Some(text), Some(span)) = (node.get("text"), node.get("span")) {
            let [start, end] = ["start", "end"].map(|side| span[side]["offset"].as_u64().unwrap() as usize);
            assert_eq!(&serde_json::from_str::<serde_json::Value>(&source[start..end]).unwrap(), text);
            return 1;
        }
        let children = node
            .as_array()
            .into_iter()
            .flatten()
            .chain(node.as_object().into_iter().flat_map(|members| members.values()));
        children.map(|child| assert_spans(child, source)).sum()
    }

    let mut random = fastrand::Rng::with_seed(31);
    let folder = Folder::with(&[]);
    let fixtures = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/ok")).unwrap();
    let mut paths: Vec<_> = fixtures.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut strings = 0;
    for text in paths.iter().filter_map(|path| std::fs::read_to_string(path).ok()) {
        // Any letter may be written as an escape.
        let spell = |character: char| {
            if "oSiA".contains(character) && random.u8(..4) == 0 {
                format!("\\u{:04x}", u32::from(character))
            } else {
                character.into()
            }
        };
        let source: String = text.chars().map(spell).collect();
        let printed = folder.pipe("parse -", source.as_bytes()).json();
        strings += assert_spans(&printed["policy"], &source);
    }
    assert!(strings > 100, "{strings}");
    let broken = folder.pipe("parse -", crate::BROKEN.as_bytes());
    assert!(
        broken.status == 1
            && broken.json()["policy"].is_null()
            && broken.json()["diagnostics"][1]["code"] == "invalid-action"
    );
}

#[test]
fn parse_and_gitlab_say_that_diagnostics_were_left_out() {
    let actions: Vec<_> = (0..101).map(|number| format!("ecs:a{number}")).collect();
    let policy = json!({"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": actions}]});
    let folder = Folder::with(&[("many.json", &policy.to_string()), ("few.json", BROKEN)]);
    for (file, is_truncated) in [("many.json", true), ("few.json", false)] {
        assert_eq!(folder.run(&format!("parse {file}")).json()["truncated"], is_truncated);
        let report = folder.run(&format!("check --format gitlab {file}")).json();
        assert_eq!(report.as_array().unwrap().last().unwrap()["check_name"] == "truncated", is_truncated);
    }
}
