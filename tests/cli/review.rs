//! The tests of `hwpolicy review` that need generated files, links or special repositories. The others are in
//! `tests/spec`.

use std::process::Command;

use serde_json::{Value, json};

use super::{Folder, Run, command, run};

fn allow(actions: &str) -> String {
    let actions: Vec<&str> = actions.split(' ').collect();
    format!("{:#}", json!({"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": actions}]}))
}

fn results(run: &Run) -> Vec<String> {
    let line =
        |it: &Value| ["name", "change", "grants_more"].map(|field| it[field].as_str().unwrap()).join(" ");
    run.json()["results"].as_array().unwrap().iter().map(line).collect()
}

impl Folder {
    pub(super) fn git(&self, arguments: &str) {
        let mut git = Command::new("git");
        git.current_dir(self.0.path()).args([
            "-c",
            "user.name=t",
            "-c",
            "user.email=t@example.com",
            "-c",
            "commit.gpgsign=false",
        ]);
        let output = git.args(arguments.split(' ')).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    pub(super) fn commit(&self) {
        ["add -A", "commit -q --allow-empty -m x"].into_iter().for_each(|it| self.git(it));
    }

    pub(super) fn repository(files: &[(&str, &str)]) -> Self {
        let folder = Self::with(files);
        folder.git("init -q -b main");
        folder.commit();
        folder
    }
}

#[test]
fn a_comment_fits_and_holds_no_markup() {
    let many: Vec<String> = (0..50).map(|index| format!("ecs:type{index}:{}", "x".repeat(60))).collect();
    let folder = Folder::with(&[("old/x", ""), ("new/@team `x` [a](b) #1.json", &allow("*"))]);
    (0..30).for_each(|index| folder.write(&format!("new/{index}.json"), allow(&many.join(" ")).as_bytes()));
    folder.write("new/bad.json", allow("a:b:c").replace("Effect", "x` @team <img> #1 `").as_bytes());
    let outside_code = |text: &str| {
        let events = pulldown_cmark::Parser::new(text).filter_map(|event| match event {
            pulldown_cmark::Event::Text(text) | pulldown_cmark::Event::InlineHtml(text) => {
                Some(text.to_string())
            }
            _ => None,
        });
        events.collect::<String>()
    };
    let long = folder.run("review old new --format markdown").stdout;
    assert!(long.len() <= 65_536 && long.contains("and 45 more") && long.contains("</details>\n"));
    for text in [long, folder.run("review old new/bad.json --format markdown").stdout] {
        assert!(
            text.contains("@team") && !outside_code(&text).contains(['@', '#', '<']),
            "{}",
            outside_code(&text)
        );
    }
}

#[test]
fn git_is_read_from_anywhere_in_the_work_tree_and_never_written() {
    let reading = "resource \"huaweicloud_identity_policy\" \"a\" {\n  policy_document = file(\"${path.module}/../p.txt\")\n}\n";
    let folder = Folder::repository(&[
        ("策略/实习生.json", &allow("a:b:c")),
        ("a.json", &allow("a:b:d")),
        ("tf/main.tf", reading),
        ("p.txt", &allow("a:b:e")),
    ]);
    folder.git("mv a.json b.json");
    folder.write("策略/实习生.json", allow("a:b:c").replace('\n', "\r\n").as_bytes());
    let index = std::fs::read(folder.path(".git/index")).unwrap();
    assert_eq!(results(&folder.run("review --format json")), [""; 0]);
    folder.write("策略/实习生.json", allow("a:b:*").as_bytes());
    folder.write("p.txt", allow("iam:*:*").as_bytes());
    folder.write("new.json", allow("a:b:get").as_bytes());
    let expected = [
        "tf:huaweicloud_identity_policy.a changed yes",
        "策略/实习生.json changed yes",
        "new.json added yes",
    ];
    assert_eq!(results(&run(&folder.path("tf"), "review --format json", b"")), expected);
    assert_eq!(std::fs::read(folder.path(".git/index")).unwrap(), index);
    folder.commit();
    folder.git("worktree add -q --detach linked");
    assert_eq!(results(&run(&folder.path("linked"), "review --since HEAD~1 --format json", b"")), expected);
    std::fs::remove_dir_all(folder.path("tf")).unwrap();
    assert!(
        results(&folder.run("review --format json"))
            .contains(&"tf:huaweicloud_identity_policy.a removed no".into())
    );
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_on_each_side() {
    let folder = Folder::with(&[("narrow.txt", &allow("a:b:c")), ("wide.txt", &allow("*"))]);
    let link = |target: &str| std::os::unix::fs::symlink(target, folder.path("p.json")).unwrap();
    link("narrow.txt");
    folder.git("init -q");
    folder.commit();
    folder.write("narrow.txt", allow("a:b:*").as_bytes());
    // Something else may read the text file under its own name.
    let both = ["p.json changed yes", "narrow.txt changed unknown"];
    assert_eq!(results(&folder.run("review --format json")), both);
    folder.commit();
    std::fs::remove_file(folder.path("p.json")).unwrap();
    link("wide.txt");
    assert_eq!(results(&folder.run("review --format json")), ["p.json changed yes"]);
}

#[test]
fn a_missing_revision_or_repository_is_reported() {
    let folder = Folder::with(&[("p.json", &allow("a:b:c"))]);
    let fails =
        |run: Run, words: &str| assert!(run.status == 2 && run.stderr.contains(words), "{}", run.stderr);
    fails(folder.run("review"), "not in the work tree");
    let output = command(folder.0.path(), "review").env("PATH", "").output().unwrap();
    assert!(
        output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("cannot run git")
    );
    folder.git("init -q -b main");
    assert_eq!(folder.run("review").status, 1);
    folder.commit();
    fails(folder.run("review --since nowhere"), "cannot find the commit `nowhere`");
    folder.git("checkout -qb topic");
    folder.write("q.json", b"{}");
    folder.commit();
    folder.git(&format!("clone -q --depth 1 file://{} shallow", folder.0.path().display()));
    let advice = "fetch --unshallow origin main:refs/remotes/origin/main";
    fails(run(&folder.path("shallow"), "review --since origin/main", b""), advice);
    folder.git(&format!("-C shallow {advice}"));
    assert_eq!(run(&folder.path("shallow"), "review --since origin/main", b"").status, 0);
}

#[test]
fn no_name_becomes_markup_in_a_picture() {
    let account = include_str!("../fixtures/account/new/main.tf");
    let hostile = account.replace("name = \"intern\"", "name = \"x\\\"]-->b[<img> ``` @team\"");
    let folder = Folder::with(&[("old/main.tf", include_str!("../fixtures/account/old/main.tf"))]);
    folder.write("new/main.tf", hostile.as_bytes());
    let comment = folder.run("review old new --format markdown").stdout;
    let picture = comment.split("```mermaid\n").nth(1).unwrap().split("\n```\n").next().unwrap();
    assert!(picture.contains("#60;img#62;") && !picture.contains(['<', '`', '@']), "{picture}");
}

#[test]
fn a_side_or_a_plan_can_be_standard_input() {
    let folder = Folder::with(&[("old.json", &allow("rds:*:*"))]);
    folder.pipe("review old.json -", allow("rds:*:get*").as_bytes()).expect(0, &["taken away"]);
    folder.pipe("review -", include_bytes!("../fixtures/containers/plan.json")).expect(1, &["grants more"]);
}

#[cfg(unix)]
#[test]
fn a_file_has_changed_under_each_of_its_names() {
    let role = r#"resource "huaweicloud_identity_role" "r" {
  policy = jsonencode({Version = "1.1", Statement = [{Effect = "Allow", Action = yamldecode(file("config/${terraform.workspace}.yaml"))}]})
}"#;
    let folder = Folder::with(&[("tf/main.tf", role), ("shared/prod.yaml", "[\"ecs:*:get*\"]")]);
    std::os::unix::fs::symlink("../shared", folder.path("tf/config")).unwrap();
    std::os::unix::fs::symlink("nowhere", folder.path("dangling")).unwrap();
    folder.git("init -q");
    folder.commit();
    folder.write("notes.txt", b"");
    folder.run("review").expect(0, &[]);
    folder.write("shared/prod.yaml", b"[\"ecs:*:*\"]");
    folder.run("review").expect(3, &["config/prod.yaml"]);
    folder.commit();
    std::os::unix::fs::symlink("elsewhere.tf", folder.path("tf/admins.tf")).unwrap();
    folder.run("review").expect(3, &["admins.tf", "cannot be read"]);
}

#[test]
fn a_submodule_that_moves_is_unknown() {
    let folder = Folder::repository(&[("README.md", "")]);
    for digit in ["1", "2"] {
        folder.git(&format!("update-index --add --cacheinfo 160000,{},iam", digit.repeat(40)));
        folder.git("commit -qm submodule");
    }
    std::fs::create_dir(folder.path("iam")).unwrap();
    folder.run("review --since HEAD~1").expect(3, &["the submodule iam has changed"]);
}
