//! One edit anywhere in generated modules: if the edit allows more under any values of the variables, a review fails.
#![cfg(feature = "hcl-and-markdown")]

use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;
use hwpolicy::hosts::{Config, Coverage, Project};
use hwpolicy::review::Grants;

use crate::accounts::{Files, review};

const VARIABLES: &str = "variable \"flag\" {\n default = false\n}\nvariable \"other\" {\n default = false\n}\n\
    variable \"stage\" {\n default = \"dev\"\n}\nvariable \"size\" {\n default = 1\n}\n";

/// Writes expressions that each give a list of actions. The files have a marker wherever an edit can be made.
struct Generator {
    random: Rng,
    files: Files,
    /// The text of each marker before and after its edit.
    edits: Vec<[String; 2]>,
}

fn marker(index: usize) -> String {
    format!("@{index}@")
}

impl Generator {
    fn append(&mut self, path: &str, text: &str) {
        *self.files.entry(path.into()).or_default() += text;
    }

    fn editable(&mut self, before: &str, after: &str) -> String {
        self.edits.push([before.into(), after.into()]);
        marker(self.edits.len() - 1)
    }

    fn action(&mut self) -> String {
        self.editable(&format!("ecs:t{}:get", self.edits.len()), "iam:*:*")
    }

    fn literal(&mut self) -> String {
        format!("[\"{}\"]", self.action())
    }

    /// A condition that is false with the default values, both before and after its edit.
    fn condition(&mut self) -> String {
        match self.random.u8(..8) {
            0 => self.editable("var.flag", "var.other"),
            1 => format!("var.stage == \"{}\"", self.editable("test", "prod")),
            2 => format!("contains([\"{}\"], var.stage)", self.editable("test", "prod")),
            3 => format!("var.flag {} var.other", self.editable("&&", "||")),
            4 => format!("var.size > {}", self.editable("2", "1")),
            5 => format!("startswith(var.stage, \"{}\")", self.editable("t", "p")),
            6 => format!("can({{ {} = 1 }}[var.stage])", self.editable("test", "prod")),
            _ => format!("{{ a = var.flag, b = var.other }}.{}", self.editable("a", "b")),
        }
    }

    fn list(&mut self, depth: u8) -> String {
        if depth == 0 {
            return self.literal();
        }
        let [first, second] = [(); 2].map(|()| self.list(depth - 1));
        let action = self.action();
        let condition = self.condition();
        match self.random.u8(..22) {
            0 => format!("concat({first}, {second})"),
            1 | 2 => format!("({condition} ? {first} : {second})"),
            3 => format!("{{ dev = {first}, prod = {second} }}[var.stage]"),
            4 => format!("lookup({{ prod = {first} }}, var.stage, {second})"),
            5 => format!("[for action in {first} : action if {condition}]"),
            6 => format!("[replace(var.flag ? \"key\" : \"ecs:x:get\", \"key\", \"{action}\")]"),
            7 => format!("tolist(setsubtract({first}, var.flag ? [] : [\"iam:*:*\"]))"),
            8 => format!("slice([\"ecs:x:get\", \"{action}\"], 0, var.size)"),
            9 => format!("merge({{ dev = {first} }}, {{ (var.stage) = {second} }}).dev"),
            10 => format!("{{ dev = {first}, (var.stage) = {second} }}.dev"),
            11 => format!("try({{ prod = {first} }}[var.stage], {second})"),
            12 => format!("[for index in range(var.size - 1) : \"{action}\"]"),
            13 => format!("split(\",\", \"ecs:x:get%{{ if {condition} }},{action}%{{ endif }}\")"),
            14 => {
                format!("split(\",\", \"ecs:x:get%{{ for i in range(1, var.size) }},{action}%{{ endfor }}\")")
            }
            15 => format!("zipmap([\"dev\", var.stage], [{first}, {second}]).dev"),
            _ => self.indirection(&first, &second),
        }
    }

    /// A reference to something that is defined elsewhere.
    fn indirection(&mut self, first: &str, second: &str) -> String {
        let constant = self.literal();
        let name = format!("n{}", self.edits.len());
        match self.random.u8(..7) {
            0 => {
                self.append(
                    "locals.tf",
                    &format!("locals {{\n {name} = {first}\n {name}_unused = {second}\n}}\n"),
                );
                format!("local.{name}")
            }
            1 => {
                self.append("variables.tf", &format!("variable \"{name}\" {{\n default = {constant}\n}}\n"));
                format!("var.{name}")
            }
            2 => {
                let default = ["{}", "{ id = 1 }", "{ actions = [\"ecs:x:get\"] }"][self.random.usize(..3)];
                let of = format!("object({{ actions = optional(list(string), {constant}) }})");
                self.append(
                    "variables.tf",
                    &format!("variable \"{name}\" {{\n type = {of}\n default = {default}\n}}\n"),
                );
                format!("var.{name}.actions")
            }
            3 => {
                let output = format!("output \"all\" {{\n value = concat(var.given, {constant})\n}}\n");
                self.append(&format!("{name}/main.tf"), &format!("variable \"given\" {{}}\n{output}"));
                self.append(
                    "calls.tf",
                    &format!("module \"{name}\" {{\n source = \"./{name}\"\n given = {first}\n}}\n"),
                );
                format!("module.{name}.all")
            }
            4 => {
                let other = self.literal();
                self.append(&format!("{name}-dev.yaml"), &constant);
                self.append(&format!("{name}-prod.yaml"), &other);
                format!("yamldecode(file(\"${{path.module}}/{name}-${{var.stage}}.yaml\"))")
            }
            5 => {
                self.append(
                    &format!("{name}.tftpl"),
                    &format!("%{{ if on }}{constant}%{{ else }}[]%{{ endif }}"),
                );
                format!("jsondecode(templatefile(\"{name}.tftpl\", {{ on = var.flag }}))")
            }
            _ => {
                self.append(
                    "other.tf",
                    &format!("resource \"terraform_data\" \"{name}\" {{\n input = {first}\n}}\n"),
                );
                format!("terraform_data.{name}.input")
            }
        }
    }

    /// The files, with the edit of the marker at index `edited` applied.
    fn render(&self, edited: Option<usize>) -> Files {
        let mut files = self.files.clone();
        for (index, texts) in self.edits.iter().enumerate() {
            for text in files.values_mut() {
                *text = text.replace(&marker(index), &texts[usize::from(edited == Some(index))]);
            }
        }
        files
    }
}

/// The files before and after one random edit.
fn random_change(seed: u64) -> [Files; 2] {
    let mut generator = Generator { random: Rng::with_seed(seed), files: Files::new(), edits: Vec::new() };
    let actions = generator.list(1 + (seed % 3) as u8);
    let count =
        if generator.random.u8(..4) == 0 { format!("{} ? 1 : 0", generator.condition()) } else { "1".into() };
    let statement = format!("{{Effect = \"Allow\", Action = concat([\"ecs:x:get\"], {actions})}}");
    let policy = format!("jsonencode({{Version = \"1.1\", Statement = [{statement}]}})");
    generator.append("variables.tf", VARIABLES);
    generator.append(
        "main.tf",
        &format!(
            "resource \"huaweicloud_identity_role\" \"r\" {{\n count = {count}\n policy = {policy}\n}}\n"
        ),
    );
    let is_written = |index: &usize| generator.files.values().any(|text| text.contains(&marker(*index)));
    let written: Vec<usize> = (0..generator.edits.len()).filter(is_written).collect();
    let edited = generator.random.choice(written);
    [generator.render(None), generator.render(edited)]
}

/// The actions that the files allow with these variables.
fn allowed(files: &Files, variables: &str) -> BTreeSet<String> {
    let mut files = files.clone();
    files.insert("terraform.tfvars".into(), variables.into());
    // An empty default counts as unknown. The object type drops this attribute again.
    files.entry("variables.tf".into()).and_modify(|text| *text = text.replace("= {}", "= { id = 1 }"));
    let snapshot = Project::new(&files, Config::default()).load(Coverage::Defaults);
    let documents: String = snapshot.policies().filter_map(|policy| policy.document()).collect();
    documents
        .split('"')
        .filter(|word| word.starts_with("ecs:") || word.starts_with("iam:"))
        .map(Into::into)
        .collect()
}

fn allows_more_with_some_variables(old: &Files, new: &Files) -> bool {
    (0..16).any(|bits| {
        let [flag, other, is_prod, is_large] = [1, 2, 4, 8].map(|bit| bits & bit != 0);
        let stage = if is_prod { "prod" } else { "dev" };
        let size = if is_large { 2 } else { 1 };
        let variables = format!("flag = {flag}\nother = {other}\nstage = \"{stage}\"\nsize = {size}\n");
        !allowed(new, &variables).is_subset(&allowed(old, &variables))
    })
}

#[test]
fn no_edit_that_allows_more_under_some_variables_passes() {
    let mut outcomes = BTreeSet::new();
    for seed in 0..std::env::var("SEEDS").map_or(150, |count| count.parse().unwrap()) {
        let [old, new] = random_change(seed);
        let answer = review(&old, &new).verdict();
        let allows_more = allows_more_with_some_variables(&old, &new);
        assert!(!allows_more || answer != Grants::No, "seed {seed}: from {old:#?} to {new:#?}");
        outcomes.insert((allows_more, answer));
    }
    for outcome in [(true, Grants::Yes), (true, Grants::Unknown), (false, Grants::No)] {
        assert!(outcomes.contains(&outcome), "no seed gave {outcome:?}");
    }
}

#[test]
fn comments_and_layout_are_not_edits() {
    for seed in 0..150 {
        let [old, _] = random_change(seed);
        let mut new = old.clone();
        for (_, text) in new.iter_mut().filter(|(path, _)| path.extension().is_some_and(|end| end == "tf")) {
            *text = format!("# note\n\n{}", text.replace(" = ", "  =  "));
        }
        assert_eq!(review(&old, &new).results.len(), 0, "seed {seed}");
    }
}

/// The same change, reached through two roots, a Terragrunt unit, or a lookup that selects an attached policy.
fn rearranged(files: &Files, layout: u64) -> Files {
    let mut moved: Files =
        files.iter().map(|(path, text)| (Path::new("shared").join(path), text.clone())).collect();
    let mut add = |path: &str, text: &str| moved.insert(path.into(), text.into());
    let call = |inputs: &str| format!("module \"shared\" {{\n source = \"../shared\"\n {inputs}\n}}\n");
    let inputs = "flag = true\n stage = \"prod\"\n size = 2";
    match layout {
        0 => _ = (add("dev/main.tf", &call("")), add("prod/main.tf", &call(inputs))),
        1 => {
            _ = add(
                "live/terragrunt.hcl",
                &format!("terraform {{\n source = \"../shared\"\n}}\ninputs = {{\n {inputs}\n}}\n"),
            )
        }
        _ => {
            let main = &files[Path::new("main.tf")];
            let list = main.split_once("Action = ").unwrap().1.rsplit_once("}]})").unwrap().0;
            let count = main.split_once("count = ").unwrap().1.lines().next().unwrap();
            add(
                "shared/main.tf",
                &format!(
                    "data \"huaweicloud_identity_custom_role\" \"r\" {{\n name = \"r\"\n description = join(\",\", {list})\n}}\n\
                     resource \"huaweicloud_identity_group_role_assignment\" \"r\" {{\n count = {count}\n group_id = \"g\"\n \
                     role_id = data.huaweicloud_identity_custom_role.r.id\n project_id = \"all\"\n}}\n"
                ),
            );
            add("prod/main.tf", &call(inputs));
        }
    }
    moved
}

#[test]
fn no_edit_that_allows_more_in_another_root_a_unit_or_a_lookup_passes() {
    let mut widenings = [0; 3];
    for seed in 0..120 {
        let [old, new] = random_change(seed);
        let variables = "flag = true\nstage = \"prod\"\nsize = 2\n";
        // A template that is named without `path.module` is not found from another root.
        let has_template = old.keys().any(|path| path.extension().is_some_and(|end| end == "tftpl"));
        if has_template || allowed(&new, variables).is_subset(&allowed(&old, variables)) {
            continue;
        }
        for layout in 0..3 {
            let [old, new] = [&old, &new].map(|files| rearranged(files, layout));
            assert_ne!(review(&old, &new).verdict(), Grants::No, "seed {seed}: from {old:#?} to {new:#?}");
            widenings[layout as usize] += 1;
        }
    }
    assert!(widenings.iter().all(|&count| count > 10), "{widenings:?}");
}
