//! The README and the manual are run: each `console` block must show what it prints, and each shell line must work.

use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn blocks(language: &str) -> Vec<(PathBuf, String)> {
    let pages = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages
        .filter(|it| it.extension().is_some_and(|it| it == "md"))
        .chain([Path::new(ROOT).join("README.md")]);
    let of_page = |page: PathBuf| {
        let text = std::fs::read_to_string(&page).unwrap();
        let rests = text
            .split(&format!("```{language}\n"))
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap().to_owned())
            .collect::<Vec<_>>();
        rests.into_iter().map(move |block| (page.clone(), block))
    };
    pages.flat_map(of_page).collect()
}

#[test]
fn every_command_and_output_shown_is_real() {
    assert!(blocks("console").len() >= 5);
    for (page, block) in blocks("console") {
        let (command, shown) = block.split_once('\n').unwrap();
        let run =
            crate::run(Path::new(ROOT), &command.strip_prefix("$ hwpolicy ").unwrap().replace('\'', ""), b"");
        let printed = run.stdout + &run.stderr;
        assert_eq!(
            printed.lines().map(str::trim_end).collect::<Vec<_>>(),
            shown.lines().collect::<Vec<_>>(),
            "{}",
            page.display()
        );
    }
}

#[cfg(unix)]
fn shell(script: &str, folder: &Path, variables: &[(&str, &str)]) -> std::process::Output {
    let own = Path::new(env!("CARGO_BIN_EXE_hwpolicy")).parent().unwrap().display();
    let mut shell = std::process::Command::new("sh");
    shell.args(["-ec", script]).current_dir(folder).envs(variables.iter().copied());
    shell.env("PATH", format!("{own}:{}", std::env::var("PATH").unwrap())).output().unwrap()
}

#[cfg(unix)]
#[test]
fn every_shell_line_works_or_is_known_not_to_run_here() {
    // `.ci/run` runs or builds the first four. The rest need credentials, another tool, or minutes.
    const ELSEWHERE: [&str; 11] = [
        "cargo test",
        "cargo add",
        "cargo bench",
        "clients/",
        "python3 benches/",
        "node ",
        "code ",
        "maturin",
        "pip ",
        "hcloud",
        "cargo +nightly",
    ];
    let folder = crate::Folder::with(&[("tests/fixtures/sample.json", crate::BROKEN)]);
    for file in ["manifest.json", "responses/groups.json"].map(|name| format!("tests/fixtures/export/{name}"))
    {
        folder.write(&file, &std::fs::read(Path::new(ROOT).join(&file)).unwrap());
    }
    let plan = format!("{ROOT}/tests/fixtures/containers/plan.json");
    // Terraform and cargo stand aside, so that the rest of their lines is tried.
    let stand_ins =
        "terraform() { [ $1 != show ] || cat \"$PLAN\"; }\ncargo() { shift 3; hwpolicy \"$@\"; }\n";
    for (page, block) in blocks("sh") {
        for line in block.lines().filter(|line| !ELSEWHERE.iter().any(|it| line.starts_with(it))) {
            let output = shell(&format!("{stand_ins}{line}"), folder.0.path(), &[("PLAN", &plan)]);
            let is_done =
                output.status.success() || (output.status.code() == Some(1) && !output.stdout.is_empty());
            assert!(is_done, "{}: {line}\n{}", page.display(), String::from_utf8_lossy(&output.stderr));
        }
    }
}

#[cfg(unix)]
#[test]
fn the_workflows_pass_a_narrower_change_and_fail_a_wider_one() {
    let policy = |action| {
        format!(r#"{{"Version": "5.0", "Statement": [{{"Effect": "Allow", "Action": ["{action}"]}}]}}"#)
    };
    let workflows: Vec<_> =
        blocks("yaml").into_iter().filter(|(page, _)| page.ends_with("gate.md")).collect();
    assert_eq!(workflows.len(), 2);
    for (_, workflow) in workflows {
        let folder = crate::Folder::repository(&[("p.json", &policy("ecs:*:get*"))]);
        folder.git("update-ref refs/remotes/origin/main HEAD");
        let variables = [
            ("GITHUB_BASE_REF", "main"),
            ("GITHUB_STEP_SUMMARY", "summary"),
            ("CI_MERGE_REQUEST_DIFF_BASE_SHA", "refs/remotes/origin/main"),
        ];
        for (action, status) in [("ecs:servers:get", 0), ("ecs servers get", 3), ("ecs:*:*", 1)] {
            folder.write("p.json", policy(action).as_bytes());
            folder.commit();
            // A tag with the name of the base branch must not become the base.
            folder.git("tag --force origin/main");
            let output = shell(workflow.split_once("|\n").unwrap().1, folder.0.path(), &variables);
            assert_eq!(output.status.code(), Some(status), "{}", String::from_utf8_lossy(&output.stderr));
            if !workflow.contains("GITHUB") {
                let report: Vec<serde_json::Value> =
                    serde_json::from_str(&folder.read("gl-code-quality-report.json")).unwrap();
                assert_eq!(report.is_empty(), status == 0);
                std::fs::remove_file(folder.path("gl-code-quality-report.json")).unwrap();
            }
        }
        assert!(
            !workflow.contains("GITHUB") || folder.read("summary").contains("### This change grants more")
        );
    }
}
