//! `hwpolicy review`, on folders, plans and repositories.

use std::process::Command;

use serde_json::{Value, json};

use super::{Folder, Run, command, run};

fn policy(statements: &[(&str, &str)]) -> String {
    let one = |(effect, actions): &(&str, &str)| json!({"Effect": effect, "Action": actions.split(' ').collect::<Vec<_>>()});
    serde_json::to_string_pretty(
        &json!({"Version": "5.0", "Statement": statements.iter().map(one).collect::<Vec<_>>()}),
    )
    .unwrap()
}

fn allow(actions: &str) -> String {
    policy(&[("Allow", actions)])
}

fn resource(name: &str, more: &str, actions: &str) -> String {
    let document =
        format!(r#"jsonencode({{Version = "5.0", Statement = [{{Effect = "Allow", Action = {actions}}}]}})"#);
    format!(
        "resource \"huaweicloud_identity_policy\" \"{name}\" {{\n  {more}\n  policy_document = {document}\n}}\n"
    )
}

fn status(file: &str, old: &str, new: &str) -> i32 {
    Folder::with(&[(&format!("old/{file}"), old), (&format!("new/{file}"), new)]).run("review old new").status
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
        ["add -A", "commit -qm x"].into_iter().for_each(|it| self.git(it));
    }

    pub(super) fn repository(files: &[(&str, &str)]) -> Self {
        let folder = Self::with(files);
        folder.git("init -q -b main");
        folder.commit();
        folder
    }
}

#[test]
fn the_verdict_comes_first_and_then_the_most_severe_gain() {
    let attachment =
        "resource \"huaweicloud_identity_group_role_assignment\" \"b\" {\n  group_id = var.g\n}\n";
    let folder = Folder::with(&[
        ("old/admin.json", &allow("*")),
        ("new/admin.json", &allow("*")),
        ("old/intern.json", &policy(&[("Allow", "ecs:*:get* evs:*:get*"), ("Deny", "cts:*:delete*")])),
        ("new/intern.json", &allow("ecs:*:get* ecs:servers:list iam:*:*")),
        ("old/broken.json", &allow("ecs:*:get*")),
        ("new/broken.json", &allow("ecs:*")),
        ("old/gone.json", &allow("rds:*:*")),
        ("new/main.tf", attachment),
    ]);
    for format in ["human", "json", "markdown", "github"] {
        folder.run(&format!("review old new --format {format}")).assert_snapshot(&format!("review-{format}"));
    }
    folder.run("review old new --lang zh").assert_snapshot("review-chinese");
    assert_eq!(folder.run("review old old --format markdown").stdout.lines().count(), 1);
    assert_eq!(
        ["old/intern.json new/admin.json", "new/admin.json new/intern.json"]
            .map(|it| folder.run(&format!("review {it}")).status),
        [1, 0]
    );
    assert_eq!(folder.pipe("review old/gone.json -", allow("rds:*:get*").as_bytes()).status, 0);
}

#[test]
fn instances_and_their_conditions_count() {
    let (read, with) = (r#"["ecs:*:get*"]"#, |more: &str| {
        resource("a", more, r#"["ecs:*:get*"]"#) + "variable \"on\" {}\nvariable \"b\" {}"
    });
    for (old, new, expected) in [
        (with("count = 0"), with("count = 1"), 1),
        (with("count = 1"), with("count = 0"), 0),
        (with(""), with("count = 1"), 0),
        (with("count = var.on ? 1 : 0"), with(""), 1),
        (with(""), with("count = var.on ? 1 : 0"), 0),
        (with("count = var.on ? 1 : 0"), with("count = var.on ? 0 : 1"), 1),
        (resource("a", "", read), resource("b", "", read), 0),
        (resource("a", "", read), format!("# hwpolicy: skip\n{}", resource("a", "", r#"["*"]"#)), 1),
        (resource("a", "", read), resource("a", "", "data.x.y.z"), 3),
        (resource("a", "", "data.x.y.z"), resource("a", "name = \"n\"", "data.x.y.z"), 0),
        (resource("a", "", read), resource("a", "", "[\"*\""), 3),
    ] {
        assert_eq!(status("main.tf", &old, &new), expected, "{old}\n{new}");
    }
}

#[test]
fn an_edit_that_a_default_switches_off_is_unknown_and_names_the_variable() {
    let with =
        |actions| resource("a", "count = var.on ? 1 : 0", actions) + "variable \"on\" {\n default = false\n}";
    let folder = Folder::with(&[("old/main.tf", &with(r#"["a:b:c"]"#)), ("new/main.tf", &with(r#"["*"]"#))]);
    let run = folder.run("review old new");
    assert!(run.status == 3 && run.stdout.contains("overrides the default value of `on`"), "{}", run.stdout);
    assert_eq!(folder.run("review new old").status, 0);
    ["old", "new"].into_iter().for_each(|side| folder.write(&format!("{side}/prod.tfvars"), b"on = true"));
    assert_eq!(
        results(&folder.run("review old new --format json")),
        ["huaweicloud_identity_policy.a[0] (-var-file=prod.tfvars) changed yes"]
    );
}

#[test]
fn a_plain_resource_in_another_file_is_read_when_a_policy_names_it() {
    let (policy, server) = (resource("a", "", r#"["ecs:*:${huaweicloud_vpc.v.name}"]"#), |name| {
        format!("resource \"huaweicloud_vpc\" \"v\" {{\n name = \"{name}\"\n}}")
    });
    let folder = Folder::with(&[
        ("old/a.tf", &policy),
        ("new/a.tf", &policy),
        ("old/b.tf", &server("get")),
        ("new/b.tf", &server("get*")),
    ]);
    assert_eq!(["old new", "new old"].map(|it| folder.run(&format!("review {it}")).status), [1, 0]);
}

#[test]
fn a_change_after_a_syntax_error_or_by_a_shifted_count_is_seen() {
    let commented = |action| format!("// Reads.\n{}", allow(action));
    assert_eq!(status("p.json", &commented("a:b:c"), &commented("*")), 3);
    let counted = |list: &str| {
        resource("a", "count = length(local.l)", "[local.l[count.index]]")
            + &format!("locals {{\n l = [{list}]\n}}")
    };
    assert_eq!(status("main.tf", &counted(r#""a:b:c", "*""#), &counted(r#""*""#)), 1);
    assert_eq!(status("main.tf", &counted(r#""a:b:c", "*""#), &counted(r#""a:b:c""#)), 0);
}

#[test]
fn what_is_not_a_policy_passes_only_if_it_takes_away() {
    let members = |users: &str| {
        format!(
            "resource \"huaweicloud_identity_group_membership\" \"m\" {{\n group = \"g\"\n users = [{users}]\n}}\n"
        )
    };
    let remote = |argument: &str| format!("module \"m\" {{\n source = \"a/b/c\"\n {argument}\n}}\n");
    let denying = resource("d", "", r#"["a:b:c"]"#).replace("Allow", "Deny");
    let attached = denying.clone()
        + "resource \"huaweicloud_identityv5_policy_group_attach\" \"x\" {\n policy_id = huaweicloud_identity_policy.d.id\n}\n";
    let on = |bucket: &str| {
        format!(
            "resource \"huaweicloud_obs_bucket_policy\" \"p\" {{\n bucket = \"{bucket}\"\n policy = jsonencode({{Statement = [{{Effect = \"Allow\", Principal = {{ID = [\"*\"]}}, Action = [\"GetObject\"], Resource = [\"*\"]}}]}})\n}}\n"
        )
    };
    for (old, new, expected) in [
        (members(r#""a""#), members(r#""a", "b""#), 1),
        // The group is only looked up, so it may hold a Deny.
        (members(r#""a", "b""#), members(r#""a""#), 3),
        (attached, denying, 3),
        (remote("size = 1"), remote("size = 2"), 3),
        (remote(r#"actions = ["ecs:*:get*"]"#), remote(r#"actions = ["ecs:*:*"]"#), 3),
        (on("one"), on("two"), 3),
    ] {
        assert_eq!(status("main.tf", &old, &new), expected, "{old}\n{new}");
    }
    let role = |depends: &str| {
        format!(
            r#"{{"Version": "1.0", "Statement": [{{"Effect": "Allow", "Action": ["a:b:c"]}}], "Depends": [{depends}]}}"#
        )
    };
    let (one, other) =
        (r#"{"catalog": "BASE", "display_name": "A"}"#, r#"{"catalog": "BASE", "display_name": "B"}"#);
    assert_eq!(status("p.json", &role(one), &role(other)), 3);
    assert_eq!(status("p.json", &allow("a:b:c"), "{\"Statment\": 1}"), 3);
    assert_eq!(status("deploy.yaml", &allow("a:b:c"), &allow("a:b:*")), 1);
}

#[test]
fn a_comment_fits_and_holds_no_markup_or_secret() {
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
    let secret = |action: &str| {
        format!(
            "variable \"s\" {{\n sensitive = true\n default = \"a:b:{action}\"\n}}\n{}",
            resource("a", "", "[var.s]")
        )
    };
    let folder = Folder::with(&[("old/main.tf", &secret("hush")), ("new/main.tf", &secret("hush*"))]);
    for format in ["human", "json", "markdown", "github"] {
        let run = folder.run(&format!("review old new --format {format}"));
        assert!(run.status == 1 && !(run.stdout + &run.stderr).contains("hush"));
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

#[test]
fn a_change_cannot_hide_itself() {
    for (file, text) in [
        (".gitignore", "p.json"),
        ("sub/.gitignore", "*"),
        ("hwpolicy.toml", "exclude = [\"sub\"]"),
        ("hwpolicy.toml", "kind = \"scp\""),
    ] {
        let folder = Folder::repository(&[("x", "")]);
        folder.write("sub/p.json", allow("*").as_bytes());
        folder.write(file, text.as_bytes());
        assert_eq!(folder.run("review").status, 1, "{file}");
        std::fs::remove_file(folder.path("sub/p.json")).unwrap();
        folder.git("add -f .");
        folder.commit();
        folder.write("sub/p.json", allow("*").as_bytes());
        assert_eq!(folder.run("review").status, 0, "{file}");
        assert_eq!(folder.run("review --no-ignore --no-config").status, 1, "{file}");
    }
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
    assert_eq!(results(&folder.run("review --format json")), ["p.json changed yes"]);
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
fn a_plan_is_reviewed_whole() {
    let entry = |resource_type: &str, before: Value, after: Value| json!({"address": format!("{resource_type}.a"), "mode": "managed", "type": resource_type, "change": {"actions": ["update"], "before": before, "after": after}});
    let session = json!({"policy": allow("a:b:c").replace("5.0", "1.1")});
    let assignment = entry(
        "huaweicloud_identity_group_role_assignment",
        Value::Null,
        json!({"group_id": "g", "role_id": "r"}),
    );
    for (list, entry, expected) in [
        (
            "resource_changes",
            entry("huaweicloud_identity_temporary_access_key", session, json!({"policy": null})),
            [1, 1],
        ),
        (
            "resource_changes",
            entry("huaweicloud_obs_bucket", json!({"acl": "private"}), json!({"acl": "public-read"})),
            [1, 1],
        ),
        ("resource_changes", assignment.clone(), [1, 0]),
        ("deferred_changes", json!({"resource_change": assignment}), [3, 3]),
    ] {
        let plan = json!({"format_version": "1.2", "planned_values": {}, list: [entry]}).to_string();
        assert_eq!(
            ["review -", "compare -"].map(|it| Folder::with(&[]).pipe(it, plan.as_bytes()).status),
            expected,
            "{plan}"
        );
    }
}
