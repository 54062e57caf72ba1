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
fn fix_and_fmt_keep_the_encoding_and_the_line_ends() {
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
fn fix_and_fmt_keep_permissions_and_links() {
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

#[test]
fn fix_and_fmt_name_what_they_change_and_leave_other_things_alone() {
    let aws = r#"{"Version":"2012-10-17","Statement":[{"Effect":"Allow","Action":"s3:*"}]}"#;
    let template = CLEAN.replace("\"Allow\",", "'Allow', %{ if admin }");
    let folder =
        Folder::with(&[("a.json", &sloppy().replace("  ", " ")), ("aws.json", aws), ("t.json", &template)]);
    assert!(folder.run("check --fix --unsafe-fixes").stderr.starts_with("fixed a.json\nChecked"));
    assert!(folder.run("fmt . aws.json").stderr.starts_with("reformatted a.json\n1 file"));
    assert_eq!(["aws.json", "t.json"].map(|name| folder.read(name)), [aws, &template]);
}

#[cfg(unix)]
#[test]
fn a_walk_never_writes_through_a_link_to_outside() {
    for (arguments, before) in [("check --fix inside", sloppy()), ("fmt inside", CLEAN.replace("  ", ""))] {
        let folder = Folder::with(&[("outside/a.json", &before), ("inside/.keep", "")]);
        std::os::unix::fs::symlink("../outside/a.json", folder.path("inside/a.json")).unwrap();
        assert_eq!((folder.run(arguments).status, folder.read("outside/a.json")), (2, before));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_access_list_is_kept() {
    // Owner rw, user 1234 rw, group none, mask rw, others none.
    let entry = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    let entries = [(1, 6, !0), (2, 6, 1234), (4, 0, !0), (16, 6, !0), (32, 0, !0)].map(entry).concat();
    let (name, list) = ("system.posix_acl_access", [&2_u32.to_le_bytes()[..], &entries].concat());
    let folder = Folder::with(&[("a.json", &sloppy())]);
    // Some file systems have no access lists.
    let before = xattr::set(folder.path("a.json"), name, &list).ok().map(|()| list);
    assert_eq!((folder.run("check --fix").status, folder.read("a.json")), (0, CLEAN.into()));
    assert_eq!(xattr::get(folder.path("a.json"), name).ok().flatten(), before);
}

#[test]
fn fmt_leaves_a_json_template_alone() {
    let template =
        r#"{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["${service}:*:get*"]}]}"#;
    let folder = Folder::with(&[("p.json", template)]);
    assert_eq!(folder.run("fmt").status, 0);
    assert_eq!(folder.read("p.json"), template);
}
