use serde_json::json;

use crate::{BROKEN, Folder};

const REPETITIVE: &str = include_str!("../fixtures/shrink/repetitive.json");

/// Statements that cannot be merged.
fn distinct(count: usize) -> String {
    let statement = |number| json!({"Effect": "Allow", "Action": [format!("a:b:do{number}")], "Resource": [format!("a:*:*:b:{number}")]});
    json!({"Version": "5.0", "Statement": Vec::from_iter((0..count).map(statement))}).to_string()
}

#[test]
fn write_keeps_the_encoding_and_a_second_run_changes_nothing() {
    let utf16 =
        |text: &str| Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    let folder = Folder::with(&[]);
    let expected = folder.pipe("shrink -", REPETITIVE.as_bytes()).stdout;
    assert!(expected.len() < REPETITIVE.len());
    folder.write("a.json", &utf16(REPETITIVE));
    for said in ["before", "nothing can be saved"] {
        let run = folder.run("shrink --write a.json");
        assert!(run.status == 0 && run.stdout.is_empty() && run.stderr.contains(said), "{}", run.stderr);
        assert_eq!(std::fs::read(folder.path("a.json")).unwrap(), utf16(&expected));
    }
}

#[test]
fn what_cannot_be_shrunk_is_left_untouched() {
    let terraform = format!(
        "resource \"huaweicloud_identityv5_policy\" \"a\" {{\n policy_document = <<EOT\n{REPETITIVE}EOT\n}}\n"
    );
    let folder = Folder::with(&[("a.json", BROKEN), ("main.tf", &terraform)]);
    let run = folder.run("shrink --write a.json");
    assert!(
        run.status == 1 && run.stdout.is_empty() && run.stderr.contains("duplicate-key"),
        "{}",
        run.stderr
    );
    assert_eq!(folder.run("shrink --write main.tf").status, 2);
    assert_eq!(folder.pipe("shrink --write -", REPETITIVE.as_bytes()).status, 2);
    assert_eq!([folder.read("a.json"), folder.read("main.tf")], [BROKEN, &terraform]);
}

#[test]
fn a_policy_that_does_not_fit_is_split_and_stale_parts_are_removed() {
    let folder = Folder::with(&[("a.json", &distinct(200))]);
    let run = folder.run("shrink a.json");
    assert!(run.status == 1 && run.stderr.contains("--split"), "{}", run.stderr);

    let run = folder.run("shrink a.json --split parts");
    assert!(
        run.status == 0 && run.stderr.contains("all 3 parts must be attached together"),
        "{}",
        run.stderr
    );
    assert_eq!(folder.run("check parts").status, 0);
    assert_eq!(folder.run("compare a.json parts").stdout, "grants more: no\ngrants less: no\n");

    folder.write("a.json", distinct(10).as_bytes());
    assert_eq!(folder.run("shrink a.json --split parts").status, 0);
    assert_eq!(std::fs::read_dir(folder.path("parts")).unwrap().count(), 1);

    folder.write("parts/a.part-1.json", b"notes");
    assert_eq!(folder.run("shrink a.json --split parts").status, 2);
    assert_eq!(folder.read("parts/a.part-1.json"), "notes");
}
