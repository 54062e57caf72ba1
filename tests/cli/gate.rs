//! `review` fails closed: an edit passes only if it cannot reach access, or was compared and grants nothing.

use serde_json::{Value, json};

use super::{Folder, Run};

pub(super) fn role(name: &str, effect: &str, actions: &str) -> String {
    format!(
        "resource \"huaweicloud_identity_role\" \"{name}\" {{\n  name = \"{name}\"\n  type = \"XA\"\n  policy = jsonencode({{Version = \"1.1\", Statement = [{{Effect = \"{effect}\", Action = {actions}}}]}})\n}}\n"
    )
}

fn allowing(actions: &str) -> String {
    role("r", "Allow", actions)
}

/// Reviews `files` against the same files with `from` replaced by `to` in the file called `edited`.
fn review_edit(files: &[(&str, &str)], edited: &str, from: &str, to: &str) -> Run {
    let folder = Folder::with(&[]);
    for (name, text) in files {
        assert!(*name != edited || text.contains(from));
        folder.write(&format!("old/{name}"), text.as_bytes());
        folder.write(
            &format!("new/{name}"),
            if *name == edited { text.replace(from, to) } else { text.to_string() }.as_bytes(),
        );
    }
    folder.run("review old new")
}

impl Run {
    #[track_caller]
    pub(super) fn expect(&self, status: i32, phrases: &[&str]) {
        let output = format!("{}{}", self.stdout, self.stderr);
        assert_eq!(self.status, status, "{}\n{output}", self.arguments);
        for phrase in phrases {
            assert!(output.contains(phrase), "no `{phrase}` in:\n{output}");
        }
    }
}

#[test]
fn a_variable_file_in_another_folder_is_a_deployment() {
    let main = format!("variable \"actions\" {{}}\n{}", allowing("var.actions"));
    let files = [("main.tf", &*main), ("envs/prod/terraform.tfvars", "actions = [\"ecs:*:get*\"]")];
    review_edit(&files, "envs/prod/terraform.tfvars", "get*", "*")
        .expect(1, &["ecs:*:*", "envs/prod/terraform.tfvars"]);
    review_edit(&files, "envs/prod/terraform.tfvars", "get*", "getTags")
        .expect(0, &["taken away: part of ecs:*:get*"]);
}

#[test]
fn a_file_whose_path_is_unknown_is_named_with_a_next_step() {
    let main = allowing("yamldecode(file(\"${path.module}/${terraform.workspace}.yaml\")).actions");
    let files = [("main.tf", &*main), ("prod.yaml", "actions: [\"ecs:*:get*\"]\n"), ("README.md", "get*")];
    review_edit(&files, "prod.yaml", "get*", "*")
        .expect(3, &["prod.yaml", "could not be computed", "help: review a Terraform plan"]);
    review_edit(&files, "README.md", "get*", "*").expect(0, &[]);
}

#[test]
fn an_unmodelled_argument_shows_its_old_and_new_value() {
    let user = "resource \"huaweicloud_identity_user\" \"u\" {\n  name = \"u\"\n  description = \"one\"\n  enabled = false\n}\n";
    let files = [("main.tf", user)];
    review_edit(&files, "main.tf", "false", "true")
        .expect(3, &["`enabled` changes from `false` to `true`", "main.tf:4"]);
    review_edit(&files, "main.tf", "one", "two").expect(0, &[]);
    let unlisted = "resource \"huaweicloud_identity_future\" \"f\" {\n  level = 1\n}\n";
    review_edit(&[("main.tf", unlisted)], "main.tf", "1", "2")
        .expect(3, &["identity_future", "`level` changes from `1` to `2`"]);
}

#[test]
fn an_unread_module_shows_both_remedies_and_only_the_old_config_excuses_it() {
    let call = "module \"net\" {\n  source = \"example/vpc/huaweicloud\"\n  version = \"1.0.0\"\n}\n";
    let folder = Folder::repository(&[("main.tf", call)]);
    folder.write("main.tf", call.replace("1.0.0", "2.0.0").as_bytes());
    folder.run("review").expect(3, &["terraform get", "access = false", "from `\"1.0.0\"` to `\"2.0.0\"`"]);
    assert_eq!(folder.run("list --format json").json()["unread"][0]["name"], "module.net");
    folder.write("hwpolicy.toml", b"[[modules]]\nsource = \"example/vpc/*\"\naccess = false\n");
    folder.run("review").expect(3, &["was not read"]);
    folder.commit();
    folder.write("main.tf", call.as_bytes());
    folder.run("review").expect(0, &[]);
}

#[test]
fn a_terragrunt_input_is_a_variable() {
    let module = format!("variable \"actions\" {{}}\n{}", allowing("var.actions"));
    let unit = "terraform {\n  source = \"../iam\"\n}\ninputs = {\n  actions = [\"ecs:*:get*\"]\n}\n";
    review_edit(
        &[("iam/main.tf", &module), ("prod/terragrunt.hcl", unit)],
        "prod/terragrunt.hcl",
        "get*",
        "*",
    )
    .expect(1, &["prod:", "ecs:*:*"]);
}

#[test]
fn the_same_result_in_several_deployments_is_shown_once() {
    let table = |name| {
        format!("[[deployments]]\nname = \"{name}\"\nroot = \"tf\"\nvar-files = [\"{name}.tfvars\"]\n")
    };
    let config = table("dev") + &table("prod");
    let folder = Folder::repository(&[
        ("hwpolicy.toml", &config),
        ("dev.tfvars", ""),
        ("prod.tfvars", ""),
        ("tf/main.tf", &allowing("[\"ecs:*:get*\"]")),
    ]);
    folder.write("tf/main.tf", allowing("[\"ecs:*:*\"]").as_bytes());
    let results = folder.run("review --format json").json()["results"].clone();
    assert_eq!((&results[0]["deployments"], &results[1]), (&json!(["dev", "prod"]), &Value::Null));
    folder.write("hwpolicy.toml", config.replace("prod.tfvars", "prd.tfvars").as_bytes());
    folder.run("review").expect(2, &["hwpolicy.toml:8:14", "`prd.tfvars` does not exist"]);
}

#[test]
fn a_move_to_another_provider_is_an_addition_and_a_moved_block_is_followed() {
    let main = allowing("[\"ecs:*:*\"]");
    review_edit(&[("main.tf", &main)], "main.tf", "  type", "  provider = huaweicloud.prod\n  type")
        .expect(1, &["(added)", "ecs:*:*"]);
    let renamed = "moved {\n  from = huaweicloud_identity_role.r\n  to = huaweicloud_identity_role.s\n}\nresource \"huaweicloud_identity_role\" \"s\"";
    review_edit(&[("main.tf", &main)], "main.tf", "resource \"huaweicloud_identity_role\" \"r\"", renamed)
        .expect(0, &["no policy has changed"]);
}

#[test]
fn two_policies_on_one_bucket_compete() {
    let policy = |name| {
        format!(
            "resource \"huaweicloud_obs_bucket_policy\" \"{name}\" {{\n  bucket = \"b\"\n  policy = jsonencode({{Statement = [{{Effect = \"Deny\", Principal = {{ID = [\"*\"]}}, Action = [\"DeleteObject\"], Resource = [\"b/{name}*\"]}}]}})\n}}\n"
        )
    };
    let folder =
        Folder::with(&[("old/main.tf", &policy("a")), ("new/main.tf", &(policy("a") + &policy("b")))]);
    assert_eq!(folder.run("check new --format json").findings(), ["new/main.tf competing-policies warning"]);
    folder.run("review old new").expect(1, &["a Deny of DeleteObject is lifted"]);
}

#[test]
fn fmt_leaves_a_json_template_alone() {
    let template =
        r#"{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["${service}:*:get*"]}]}"#;
    let folder = Folder::with(&[("p.json", template)]);
    assert_eq!(folder.run("fmt").status, 0);
    assert_eq!(folder.read("p.json"), template);
}

#[test]
fn narrowing_the_entry_of_another_stage_passes() {
    let stages = "{ dev = [\"ecs:*:get*\"], prod = [\"evs:*:get*\"] }[var.stage]";
    let main = format!("variable \"stage\" {{\n  default = \"dev\"\n}}\n{}", allowing(stages));
    let files = [("main.tf", &*main), ("prod.tfvars", "stage = \"prod\"")];
    review_edit(&files, "main.tf", "evs:*:get*", "evs:*:getTags").expect(0, &["taken away"]);
    review_edit(&files, "main.tf", "evs:*:get*", "evs:*:*").expect(1, &["prod.tfvars", "evs:*:*"]);
    review_edit(&files[..1], "main.tf", "evs:*:get*", "evs:*:*").expect(3, &["`stage`"]);
}

#[test]
fn a_download_is_read_unless_the_change_commits_it() {
    let manifest = r#"{"Modules": [{"Key": "m", "Source": "git::https://example.com/m.git", "Dir": ".terraform/modules/m"}]}"#;
    let folder = Folder::repository(&[("main.tf", &allowing(r#"["ecs:*:get*"]"#))]);
    folder.write("m.tf", b"module \"m\" {\n  source = \"git::https://example.com/m.git\"\n}\n");
    folder.write(".terraform/modules/modules.json", manifest.as_bytes());
    folder.write(".terraform/modules/m/main.tf", b"output \"a\" {\n  value = 1\n}\n");
    folder.run("review").expect(0, &[]);

    folder.git("add --force .");
    folder.run("review").expect(3, &["module.m"]);

    folder.commit();
    folder.write(".terraform/modules/m/main.tf", allowing(r#"["iam:*:*"]"#).as_bytes());
    folder.run("review").expect(1, &["iam:*:*"]);
}

#[test]
fn an_edited_default_is_seen_behind_the_default_that_hides_it() {
    let variables = "variable \"stage\" {\n  default = \"dev\"\n}\nvariable \"extra\" {\n  default = [\"ecs:*:get*\"]\n}\n";
    let main = allowing(r#"lookup({ prod = var.extra }, var.stage, ["ecs:*:list*"])"#);
    let files = [("variables.tf", variables), ("main.tf", &main)];
    review_edit(&files, "variables.tf", "ecs:*:get*", "iam:*:*").expect(3, &["`stage`", "iam:*:*"]);
}

const STAGE: &str = "variable \"stage\" {\n  default = \"dev\"\n}\n";

#[test]
fn an_edited_condition_is_compared_with_its_variable_overridden() {
    for condition in
        [r#"var.stage == "test""#, r#"contains(["test"], var.stage)"#, r#"startswith(var.stage, "test")"#]
    {
        let main = allowing(&format!(r#"{condition} ? ["iam:*:*"] : ["ecs:*:get*"]"#));
        review_edit(&[("variables.tf", STAGE), ("main.tf", &main)], "main.tf", "test", "prod")
            .expect(3, &["overrides the default value of `stage`"]);
    }
}

#[test]
fn a_branch_of_a_template_is_compared_with_its_variable_overridden() {
    let main = allowing(r#"jsondecode(templatefile("actions.tftpl", { stage = var.stage }))"#);
    let template = r#"["ecs:*:get*"%{ if stage == "prod" }, "evs:*:get*"%{ endif }]"#;
    let files = [("variables.tf", STAGE), ("main.tf", &main), ("actions.tftpl", template)];
    review_edit(&files, "actions.tftpl", "evs:*:get*", "iam:*:*").expect(3, &["`stage`", "iam:*:*"]);
    review_edit(&files, "actions.tftpl", "evs:*:get*", "evs:*:getTags").expect(0, &[]);
}

#[test]
fn harmless_edits_pass_although_a_default_selects_code() {
    let main = format!(
        "{STAGE}{}{}{}",
        allowing(r#"contains(["test", "qa"], var.stage) ? ["ecs:*:*"] : ["ecs:*:get*"]"#),
        role("copied", "Allow", r#"["evs:dev:get"]"#),
        role("read", "Allow", r#"yamldecode(file("${var.stage}.yaml"))"#),
    );
    let files = [("main.tf", &*main), ("dev.yaml", "[\"vpc:*:get*\"]")];
    review_edit(&files, "main.tf", ", \"qa\"", "").expect(0, &[]);
    review_edit(&files, "main.tf", "evs:dev:get", "evs:${var.stage}:get").expect(0, &[]);
    review_edit(&files, "dev.yaml", "get*", "getTags").expect(0, &["taken away"]);
    review_edit(&files, "main.tf", "stage", "environment").expect(0, &[]);
}

#[test]
fn the_fallback_of_try_is_compared_where_an_unknown_key_selects_nothing() {
    let main = allowing(r#"try({ prod = ["ecs:*:list*"] }[terraform.workspace], ["evs:*:get*"])"#);
    review_edit(&[("main.tf", &main)], "main.tf", "evs:*:get*", "iam:*:*").expect(1, &["iam:*:*"]);
}

#[test]
fn an_edit_with_a_visible_effect_passes_alone_but_does_not_hide_a_second_edit() {
    let size = "variable \"size\" {\n  default = 1\n}\n";
    let main = allowing(r#"slice(["ecs:*:get*", "evs:*:get*"], 0, var.size)"#);
    let files = [("variables.tf", size), ("main.tf", &main)];
    review_edit(&files, "main.tf", "ecs:*:get*", "ecs:*:getTags").expect(0, &["taken away"]);
    review_edit(&files, "main.tf", r#""ecs:*:get*", "evs:*:get*""#, r#""ecs:*:getTags", "iam:*:*""#)
        .expect(3, &["`size`"]);
}

#[test]
fn a_statement_without_actions_is_unknown_if_it_has_an_unknown_key() {
    let main = allowing(r#"["ecs:*:get*"]"#);
    let added =
        r#"}, {Effect = "Allow", NotAction = ["a:b:c"], Resource = {(var.key) = ["/iam/agencies/a"]}}]"#;
    review_edit(&[("main.tf", &main)], "main.tf", "}]", added).expect(3, &["var.key"]);
}
