//! Folders of Terraform source, read as Terraform and its providers read them.
#![cfg(feature = "hcl-and-markdown")]

use std::collections::BTreeMap;
use std::path::Path;

use fastrand::Rng;
use hwpolicy::hosts::{Config, Coverage, Entry, Extent, Files, Modules, Project, Selection};
use hwpolicy::{Applicability, Lang, Options};

/// Files in memory.
#[derive(Clone)]
pub(crate) struct Tree(BTreeMap<String, String>);

impl Files for Tree {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self.0.get(&path.to_str()?.replace('\\', "/")).map(|text| text.clone().into_bytes())
    }

    fn list(&self, folder: &Path) -> Option<Vec<Entry>> {
        let inside = self.0.keys().filter_map(|path| Path::new(path).strip_prefix(folder).ok()?.to_str());
        let entry = |rest: &str| {
            rest.split_once('/').map_or(Entry::File(rest.into()), |it| Entry::Folder(it.0.into()))
        };
        let mut entries: Vec<_> = inside.map(entry).collect();
        entries.dedup();
        Some(entries)
    }
}

fn options(_: &Path) -> Options {
    Options::new().any_language(true)
}

impl Tree {
    pub(crate) fn of(files: &[(&str, &str)]) -> Self {
        Self(files.iter().map(|&(path, text)| (path.into(), text.into())).collect())
    }

    pub(crate) fn modules(&self) -> Modules {
        let mut selection = Selection::default();
        selection.files = self.0.keys().map(Into::into).collect();

        Modules::read(self, &selection)
    }

    /// `code file text` for each finding.
    fn findings(&self) -> Vec<String> {
        let modules = self.modules();
        let of_file = |it: hwpolicy::hosts::FileReport| {
            let words = |found: &hwpolicy::Diagnostic| {
                format!("{} {} {}", found.code(), it.path.display(), &it.text[found.span().range()])
            };
            it.report.diagnostics.iter().map(words).collect::<Vec<_>>()
        };
        modules.check(&options).into_iter().flat_map(of_file).collect()
    }

    /// The name of each policy, and its document or else why there is none.
    #[allow(deprecated, reason = "`Inventory` must keep working")]
    fn listed(&self) -> Vec<(String, Extent, String)> {
        let (modules, mut inventory) = (self.modules(), hwpolicy::hosts::Inventory::new());
        inventory.add_modules(&modules, &options);
        let text =
            |it: &hwpolicy::hosts::NamedPolicy| it.document().unwrap_or(it.why(Lang::English).join("; "));
        inventory.policies().map(|it| (it.name().into(), it.extent(), text(it))).collect()
    }

    fn fixed(&self) -> Self {
        let mut fixed = self.clone();
        for (path, text, _) in self.modules().fix(self, &options, Applicability::Unsafe, &|_| true) {
            fixed.0.insert(path.to_str().unwrap().into(), text);
        }
        fixed
    }
}

pub(crate) fn policy(name: &str, document: &str) -> String {
    format!("resource \"huaweicloud_identityv5_policy\" \"{name}\" {{\n  policy_document = {document}\n}}\n")
}

pub(crate) fn allowing(members: &str) -> String {
    format!("jsonencode({{ Version = \"5.0\", Statement = [{{ Effect = \"Allow\", {members} }}] }})")
}

fn main_tf(text: &str) -> Tree {
    Tree::of(&[("main.tf", text)])
}

#[test]
fn every_value_is_what_terraform_recorded_or_a_hole() {
    let recorded = std::env::var("TERRAFORM_ANSWERS").map(|path| std::fs::read_to_string(path).unwrap());
    let recorded = recorded.unwrap_or(include_str!("../fixtures/terraform/answers.jsonl").into());
    let (mut whole, mut holes, mut wrong) = (0, 0, Vec::new());
    for line in recorded.split_terminator('\n') {
        let (expression, answer): (String, Option<String>) = serde_json::from_str(line).unwrap();
        let tree = Tree::of(&[
            ("main.tf", &policy("a", &format!("jsonencode([{expression}])"))),
            ("a.txt", "é\r\n<a>\n"),
            ("d/b.json", r#"{"b": [1.50, "\u0041\n"], "a": null}"#),
            ("d/e/c.tftpl", "%{ for x in xs ~}\n  - ${x}\n%{~ endfor }\n${ s }$${s} %%{\n"),
        ]);
        match (tree.listed().remove(0), answer) {
            ((_, Extent::Whole, document), Some(answer)) if document == answer => whole += 1,
            ((_, Extent::Whole, document), Some(answer)) => {
                wrong.push(format!("{expression}\n  {document}\n  {answer}"))
            }
            (_, answer) => holes += usize::from(answer.is_some()),
        }
    }
    wrong.sort_by_key(String::len);
    assert!(wrong.is_empty(), "{} differ:\n{}", wrong.len(), wrong[..wrong.len().min(12)].join("\n"));
    println!("{whole} are the same, and {holes} are holes");
    assert!(whole > 5 * holes, "{whole} {holes}");
}

#[test]
fn variables_get_their_values_in_terraforms_order_and_type() {
    let main = policy("a", "jsonencode([var.a, var.b, var.c, var.d, var.e, var.o])")
        + "variable \"a\" { default = 1 }\nvariable \"b\" { default = 1 }\nvariable \"c\" { default = 1 }\n\
           variable \"d\" { default = [] }\nvariable \"e\" {\n type = set(string)\n default = [2, 10, 2]\n}\n\
           variable \"o\" {\n type = object({ x = optional(number, 5), y = optional(bool) })\n default = { z = 1 }\n}";
    let tree = Tree::of(&[
        ("main.tf", &main),
        ("terraform.tfvars", "b = 2\nc = 2"),
        ("a.auto.tfvars.json", r#"{"c": "${3}"}"#),
    ]);
    assert_eq!(tree.listed()[0].2, r#"[1,2,"${3}",${var.d},["10","2"],{"x":5,"y":null}]"#);
}

#[test]
fn a_policy_is_named_by_its_address_and_read_through_its_callers() {
    let call =
        "module \"iam\" {\n source = \"../../iam\"\n for_each = { a = \"ecs\" }\n service = each.value\n}\n";
    let inner = "variable \"service\" {}\noutput \"action\" { value = \"${var.service}:*:list\" }\n"
        .to_owned()
        + &policy("r", &allowing("Action = [\"${var.service}:*:get\"]")).replace("{\n", "{\n count = 1\n");
    let root = call.to_owned() + &policy("own", &allowing("Action = [module.iam[\"a\"].action]"));
    let listed = Tree::of(&[("envs/prod/main.tf", &root), ("iam/main.tf", &inner)]).listed();
    let names: Vec<_> = listed.iter().map(|(name, extent, _)| (&**name, *extent)).collect();
    assert_eq!(
        names,
        [
            ("envs/prod:huaweicloud_identityv5_policy.own", Extent::Whole),
            ("envs/prod:module.iam[\"a\"].huaweicloud_identityv5_policy.r[0]", Extent::Whole),
        ]
    );
    assert!(listed[0].2.contains("\"ecs:*:list\"") && listed[1].2.contains("\"ecs:*:get\""));
}

#[test]
fn a_finding_is_at_the_characters_that_cause_it_once() {
    let main =
        policy("a", "file(\"p.json\")") + &policy("b", "file(\"p.json\")") + &policy("c", "local.text");
    let locals = "locals {\n effect = \"Alow\"\n text = <<E\n{\"Version\": \"5.0\", \"Statement\": [{\"Effect\": \"${local.effect}\", \"Action\": [\"a:b:c\"]}]}\nE\n}";
    let file = crate::statement(r#""Effect": "Allow", "Action": ["ecs:*"]"#);
    let found = Tree::of(&[("main.tf", &main), ("locals.tf", locals), ("p.json", &file)]).findings();
    assert_eq!(found, ["invalid-effect locals.tf Alow", "invalid-action p.json \"ecs:*\""]);
}

#[test]
fn branches_are_each_checked_and_never_compared_with_each_other() {
    let actions = |list: &str| main_tf(&policy("a", &allowing(&format!("Action = {list}")))).findings();
    assert_eq!(actions("var.a ? [\"ecs:*\"] : [\"evs:*\"]").len(), 2);
    assert_eq!(actions("[var.a ? \"ecs:*:*\" : \"a:b:c\", !var.a ? \"ecs:*:get\" : \"a:b:d\"]"), [""; 0]);
    assert_eq!(
        actions("[var.a == 1 ? \"ecs:*:*\" : \"a:b:c\", var.a == 2 ? \"ecs:*:get\" : \"a:b:d\"]"),
        [""; 0]
    );
    let many: Vec<_> = (0..30)
        .map(|n| {
            format!(
                "var.a{n} ? \"a:b:c{n}\" : \"{}\"",
                if n == 29 { "a:b".into() } else { format!("a:b:d{n}") }
            )
        })
        .collect();
    assert_eq!(actions(&format!("[{}]", many.join(", "))), ["invalid-action main.tf \"a:b\""]);
}

#[test]
fn a_loop_over_a_hole_may_write_its_commas_by_its_index() {
    let list = r#"%{ for i, s in var.all }%{ if i > 0 },%{ endif }"${s}:*:list"%{ endfor }"#;
    let text = crate::statement(&format!(r#""Effect": "Alow", "Action": [{list}]"#));
    assert_eq!(
        main_tf(&policy("a", &format!("<<E\n{text}\nE"))).findings(),
        ["invalid-effect main.tf \"Alow\""]
    );
}

#[test]
fn the_provider_drops_what_its_struct_lacks() {
    let role = |members: &str| {
        let document = allowing(members).replace("5.0", "1.1");
        main_tf(&format!("resource \"huaweicloud_identity_role\" \"a\" {{\n policy = {document}\n}}"))
            .findings()
    };
    assert_eq!(role("action = [\"a:b:c\"], Sid = \"a\", Resource = null"), [""; 0]);
    assert_eq!(role("Action = [\"a:b:c\"], Conditon = {}"), ["dropped-element main.tf Conditon"]);
    assert_eq!(role("NotAction = [\"a:b:c\"]"), ["dropped-element main.tf NotAction"]);
}

#[test]
fn blocks_are_read_when_dynamic_and_in_json() {
    let dynamic = "resource \"opentelekomcloud_identity_role_v3\" \"a\" {\n dynamic \"statement\" {\n for_each = [\"a:b\", \"a:b:c\"]\n iterator = it\n content {\n effect = \"Allow\"\n action = [it.value]\n }\n }\n}";
    let json = r#"{"resource": {"opentelekomcloud_identity_role_v3": {"b": {"statement": {"effect": "Alow", "action": ["a:b:c"]}}}}}"#;
    let found = Tree::of(&[("a.tf", dynamic), ("b.tf.json", json)]).findings();
    assert_eq!(found, ["invalid-action a.tf \"a:b\"", "invalid-effect b.tf.json \"Alow\""]);
}

#[test]
fn nothing_sensitive_is_shown() {
    let main = policy("a", &allowing("Action = [lower(var.a)]"))
        + "variable \"a\" {\n sensitive = true\n default = \"hunter2\"\n}";
    let tree = main_tf(&main);
    let shown = format!("{:?} {:?}", tree.listed(), tree.modules().check(&options)[0].report.diagnostics);
    assert!(shown.contains("InvalidAction") && !shown.contains("hunter2"), "{shown}");
}

#[test]
fn cycles_growth_and_depth_end_with_their_reason() {
    let why = |text: String| main_tf(&text).listed().into_iter().map(|it| it.2).collect::<String>();
    let chain = |count: usize, step: &str| {
        let each =
            (1..=count).map(|n| format!("l{n} = {}\n", step.replace('@', &format!("local.l{}", n - 1))));
        format!(
            "locals {{\nl0 = [\"a\"]\n{}}}\n{}",
            each.collect::<String>(),
            policy("a", &format!("jsonencode(local.l{count})"))
        )
    };
    assert!(why(format!("locals {{ a = local.a }}\n{}", policy("a", "local.a"))).contains("cycle"));
    let doubling = |depth| {
        format!("module \"a\" {{ source = \"../m{0}\" }}\nmodule \"b\" {{ source = \"../m{0}\" }}", depth + 1)
    };
    let files = Tree((0..40).map(|depth| (format!("m{depth}/main.tf"), doubling(depth))).collect());
    let unread =
        Project::new(&files, Config::default()).load(Coverage::Defaults).unread_modules(Lang::English);
    assert!(unread.len() < 5000 && unread.iter().any(|(.., why)| why.contains("too large")));
    let calls_itself = main_tf("module \"a\" { source = \"./\" }");
    let snapshot = Project::new(&calls_itself, Config::default()).load(Coverage::Defaults);
    assert!(snapshot.unread_modules(Lang::English)[0].2.contains("cycle"));
    for step in
        ["concat(@, @)", "[@, @]", "\"${jsonencode(@)}${jsonencode(@)}\"", "flatten([for a in @ : [a, a]])"]
    {
        let snapshot = Project::new(&main_tf(&chain(40, step)), Config::default()).load(Coverage::Defaults);
        assert!(snapshot.policies().any(|it| it.why(Lang::English).concat().contains("too large")), "{step}");
    }
    assert!(why(chain(5000, "@")).contains("too deep"));
    for (open, close) in [("[", "]"), ("(", ")"), ("\"${", "}\""), ("!", ""), ("1+", ""), ("f(", ")")] {
        assert!(
            why(policy("a", &format!("{}1{}", open.repeat(100_000), close.repeat(100_000)))).contains("deep")
        );
    }
}

#[test]
fn a_fix_changes_no_value_but_its_policy() {
    let mistakes = ["\"a:b:c\"", "[\"ecs:*\"]", "[\"a:b:c\", \"a:b:c\"]"];
    let ways = [
        "@",
        "local.v",
        "var.v",
        "merge({ a = @ }, {}).a",
        "(true ? @ : local.v)",
        "[for it in [@] : it][0]",
        "jsondecode(file(\"v.json\"))",
    ];
    let (mut random, mut changed) = (Rng::with_seed(19), 0);
    for _ in 0..200 {
        let (mistake, typed) =
            (*random.choice(&mistakes).unwrap(), if random.bool() { "type = any\n" } else { "" });
        let mut way = || random.choice(&ways).unwrap().replace('@', mistake);
        let (own, other) = (way(), way());
        // The witness is a policy argument only so that it is listed. Its text is no policy.
        let main = format!("locals {{ v = {mistake} }}\nvariable \"v\" {{\n{typed}default = {mistake}\n}}\n")
            + &policy("fixed", &allowing(&format!("Action = {own}")))
            + &policy("witness", &format!("jsonencode([[{other}]])"));
        let before = Tree::of(&[("main.tf", &main), ("v.json", mistake)]);
        let after = before.fixed();
        assert_eq!(after.listed()[1], before.listed()[1], "{main}");
        assert_eq!(after.listed()[0].1, Extent::Whole, "{main}");
        changed += usize::from(after.0 != before.0);
    }
    assert!(changed > 20, "{changed}");
}

#[test]
fn a_file_is_not_fixed_if_something_else_reads_it() {
    let file = crate::statement(r#""Effect": "Allow", "Action": ["a:b:c"],"#);
    let fixed = |more: &str| {
        Tree::of(&[("main.tf", &(policy("a", "file(\"p.json\")") + more)), ("p.json", &file)]).fixed().0["p.json"].clone()
    };
    assert_eq!(fixed(""), file.replace("],}", "]}"));
    assert_eq!(fixed("output \"a\" { value = filemd5(\"${path.module}/p.json\") }"), file);
}

#[test]
fn a_hole_does_not_hide_a_count_that_is_past_its_limit() {
    let resources: Vec<_> = (0..30).map(|n| format!("\"obs:*:*:bucket:${{var.a}}{n}\"")).collect();
    let members = format!(
        "Action = [\"obs:bucket:ListBucket\"], Resource = concat([{}], var.more)",
        resources.join(", ")
    );
    let document = allowing(&members).replace("5.0", "1.1");
    let found = main_tf(&format!("resource \"hcs_vdc_role\" \"a\" {{\n policy = {document}\n}}")).findings();
    assert!(matches!(&found[..], [only] if only.starts_with("partner-limit")), "{found:?}");
}
