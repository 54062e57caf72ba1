use crate::{BROKEN, CLEAN, Folder, command};

const GUARDED: &str = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:*:get*"],
  "Condition": {"ForAllValues:StringEquals": {"g:TagKeys": ["a"]}, "Bool": {"g:MFAPresent": "true"}}}]}"#;

#[test]
fn every_command_has_chinese_output() {
    let folder = Folder::with(&[("broken.json", BROKEN), ("clean.json", CLEAN), ("guarded.json", GUARDED)]);
    for (name, arguments) in [
        ("check", "check --format short broken.json"),
        ("fmt", "fmt --check broken.json guarded.json"),
        ("eval", "eval guarded.json --action ecs:servers:get"),
        ("eval-unknown", "eval guarded.json --action ecs:servers:get --context g:MFAPresent=true"),
        ("eval-refused", "eval guarded.json --action ecs"),
        ("compare", "compare guarded.json clean.json"),
        ("explain", "explain deny-if-exists"),
        ("misspelled-code", "check --allow placeholdr"),
    ] {
        folder.run(&format!("{arguments} --lang zh")).assert_snapshot(&format!("zh-{name}"));
    }
    assert!(folder.run("check --help --lang=zh").stdout.contains("修复:\n      --fix "));
}

#[test]
fn the_flag_wins_over_the_file_and_a_pipe_ignores_the_system() {
    let folder = Folder::with(&[("a.json", CLEAN)]);
    let speaks_chinese = |arguments: &str| {
        let mut command = command(folder.0.path(), arguments);
        let output =
            command.envs(["LANGUAGE", "LC_ALL", "LANG"].map(|name| (name, "zh_CN.UTF-8"))).output().unwrap();
        !(output.stdout.is_ascii() && output.stderr.is_ascii())
    };
    assert!(!speaks_chinese("check") && !speaks_chinese("check --lang auto"));
    folder.write("hwpolicy.toml", b"lang = 'zh'");
    for arguments in ["check", "fmt --check", "explain", "--help", "compare a.json a.json"] {
        assert!(
            speaks_chinese(arguments) && !speaks_chinese(&format!("--lang en {arguments}")),
            "{arguments}"
        );
    }
    assert!(!speaks_chinese("check --no-config") && !speaks_chinese("check --lang auto"));
}

#[test]
fn only_the_words_of_json_output_change() {
    let folder = Folder::with(&[("a.json", BROKEN), ("b.json", GUARDED)]);
    let both = |arguments: &str| {
        ["en", "zh"].map(|lang| folder.run(&format!("{arguments} --format json --lang {lang}")))
    };
    let [english, chinese] = both("check");
    assert_eq!(
        (english.findings(), &english.json()["summary"]),
        (chinese.findings(), &chinese.json()["summary"])
    );
    let [english, chinese] = both("eval b.json --action ecs:servers:get");
    assert_eq!(english.stdout, chinese.stdout);
}
