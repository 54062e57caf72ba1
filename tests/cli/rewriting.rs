//! `check --fix` and `fmt`.

use crate::{BROKEN, CLEAN, Folder};

fn sloppy() -> String {
    CLEAN.replace("\"Allow\",", "'Allow'，")
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn fix_applies_what_is_safe_and_reports_the_rest() {
    let folder = Folder::with(&[("a.json", BROKEN)]);
    folder.run("check --diff --unsafe-fixes --format short a.json").assert_snapshot("diff");
    assert_eq!(folder.read("a.json"), BROKEN);
    folder.run("check --fix --format short a.json").assert_snapshot("fix");
    assert_eq!(folder.read("a.json"), BROKEN.replace('，', ","));
}

#[test]
fn both_keep_the_encoding_and_the_line_ends() {
    for (arguments, before) in [("check --fix", sloppy()), ("fmt", CLEAN.replace("  ", "\t"))] {
        let folder = Folder::with(&[]);
        folder.write("a.json", &utf16(&before));
        assert_eq!(folder.run(arguments).status, 0);
        assert_eq!(std::fs::read(folder.path("a.json")).unwrap(), utf16(CLEAN));
        assert_eq!(folder.pipe(&format!("{arguments} -"), &utf16(&before)).bytes, utf16(CLEAN));
        assert_eq!(folder.pipe(&format!("{arguments} -"), b"{\"\xC3\xFB\"").bytes, b"{\"\xC3\xFB\"");
        assert_eq!(folder.run(&format!("{arguments} - a.json")).status, 2);
    }
}

#[cfg(unix)]
#[test]
fn both_keep_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    for (arguments, before) in
        [("check --fix link.json", sloppy()), ("fmt link.json", CLEAN.replace("  ", ""))]
    {
        let folder = Folder::with(&[("real/a.json", &before)]);
        std::fs::set_permissions(folder.path("real/a.json"), std::fs::Permissions::from_mode(0o640)).unwrap();
        symlink("real/a.json", folder.path("link.json")).unwrap();
        assert_eq!(folder.run(arguments).status, 0);
        assert!(folder.path("link.json").is_symlink());
        assert_eq!(folder.read("real/a.json"), CLEAN);
        assert_eq!(folder.path("real/a.json").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_file_whole() {
    for (arguments, before) in [("check --fix", sloppy()), ("fmt", CLEAN.replace("  ", ""))] {
        let folder = Folder::with(&[("a.json", &before)]);
        let script = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {arguments}");
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_hwpolicy")])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert_eq!((output.status.code(), folder.read("a.json")), (Some(2), before));
        assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
    }
}

#[test]
fn fmt_leaves_alone_what_it_cannot_read_for_certain() {
    let duplicate = r#"{"Version": "5.0", "Version": "5.0"}"#;
    let folder = Folder::with(&[
        ("a.json", duplicate),
        ("b.json", &CLEAN.replace("  ", "")),
        ("c.json", CLEAN),
        ("package.json", "{ }"),
    ]);
    folder.run("fmt --check").assert_snapshot("fmt-check");
    assert_ne!(folder.read("b.json"), CLEAN);
    assert_eq!(folder.run("fmt").status, 1);
    assert_eq!(["a.json", "b.json", "package.json"].map(|name| folder.read(name)), [duplicate, CLEAN, "{ }"]);
    assert_eq!(folder.run("fmt --check b.json c.json").status, 0);
}

#[test]
fn minify_is_the_way_out_of_too_large_as_written() {
    let folder =
        Folder::with(&[("a.json", include_str!("../fixtures/err/too-large-as-written.session.json"))]);
    let statuses = ["check --strict --kind session", "fmt --minify", "check --strict --kind session"]
        .map(|it| folder.run(it).status);
    assert_eq!(statuses, [1, 0, 0]);
}
