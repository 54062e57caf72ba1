//! One edit anywhere in generated modules: if the edit allows more under any values of the variables, a review fails.
#![cfg(feature = "hcl-and-markdown")]

use std::collections::BTreeSet;

use fastrand::Rng;
use hwpolicy::hosts::{Config, Coverage, Project};
use hwpolicy::review::Grants;

use crate::accounts::{Files, review};

/// Writes expressions that each give a list of actions. Every action is unique, so it can be edited by itself.
struct Generator {
    random: Rng,
    files: Files,
    next: usize,
}

impl Generator {
    fn append(&mut self, path: &str, text: &str) {
        *self.files.entry(path.into()).or_default() += text;
    }

    fn literal(&mut self) -> String {
        self.next += 1;
        format!("[\"ecs:t{}:get\"]", self.next)
    }

    fn list(&mut self, depth: u8) -> String {
        if depth == 0 {
            return self.literal();
        }
        let [first, second] = [(); 2].map(|()| self.list(depth - 1));
        let constant = self.literal();
        let name = format!("n{}", self.next);
        match self.random.u8(..11) {
            0 => format!("concat({first}, {second})"),
            1 => format!("(var.flag ? {first} : {second})"),
            2 => format!("{{ dev = {first}, prod = {second} }}[var.stage]"),
            3 => format!("lookup({{ prod = {first} }}, var.stage, {second})"),
            4 => {
                self.append(
                    "locals.tf",
                    &format!("locals {{\n {name} = {first}\n {name}_unused = {second}\n}}\n"),
                );
                format!("local.{name}")
            }
            5 => {
                self.append("variables.tf", &format!("variable \"{name}\" {{\n default = {constant}\n}}\n"));
                format!("var.{name}")
            }
            6 => {
                self.append("variables.tf", &format!("variable \"{name}\" {{\n type = object({{ actions = optional(list(string), {constant}) }})\n default = {{}}\n}}\n"));
                format!("var.{name}.actions")
            }
            7 => {
                self.append(&format!("{name}/main.tf"), &format!("variable \"given\" {{}}\noutput \"all\" {{\n value = concat(var.given, {constant})\n}}\n"));
                self.append(
                    "calls.tf",
                    &format!("module \"{name}\" {{\n source = \"./{name}\"\n given = {first}\n}}\n"),
                );
                format!("module.{name}.all")
            }
            8 => {
                let other = self.literal();
                self.append(&format!("{name}-dev.yaml"), &constant);
                self.append(&format!("{name}-prod.yaml"), &other);
                format!("yamldecode(file(\"${{path.module}}/{name}-${{var.stage}}.yaml\"))")
            }
            9 => {
                self.append(
                    "other.tf",
                    &format!("resource \"terraform_data\" \"{name}\" {{\n input = {first}\n}}\n"),
                );
                format!("terraform_data.{name}.input")
            }
            _ => format!("[for action in {first} : action if var.flag || var.stage == \"prod\"]"),
        }
    }
}

/// The text of the policy under each assignment of the variables.
fn documents(files: &Files) -> Vec<String> {
    let assignments = [("false", "dev"), ("false", "prod"), ("true", "dev"), ("true", "prod")];
    let document = |(flag, stage)| {
        let mut files = files.clone();
        files.insert("terraform.tfvars".into(), format!("flag = {flag}\nstage = \"{stage}\"\n"));
        Project::new(&files, Config::default())
            .load(Coverage::Defaults)
            .policies()
            .filter_map(|policy| policy.document())
            .collect()
    };
    assignments.map(document).into()
}

#[test]
fn no_edit_that_allows_more_under_some_variables_passes() {
    let mut outcomes = BTreeSet::new();
    for seed in 0..std::env::var("SEEDS").map_or(150, |count| count.parse().unwrap()) {
        let mut generator = Generator { random: Rng::with_seed(seed), files: Files::new(), next: 0 };
        let actions = generator.list(2 + u8::from(seed % 4 == 0));
        let count = if generator.random.u8(..4) == 0 { "var.flag ? 1 : 0" } else { "1" };
        generator.append(
            "variables.tf",
            "variable \"flag\" {\n default = false\n}\nvariable \"stage\" {\n default = \"dev\"\n}\n",
        );
        generator.append("main.tf", &format!("resource \"huaweicloud_identity_role\" \"r\" {{\n count = {count}\n policy = jsonencode({{Version = \"1.1\", Statement = [{{Effect = \"Allow\", Action = {actions}}}]}})\n}}\n"));
        let Generator { mut random, files: old, next } = generator;
        let written: Vec<String> = (1..=next)
            .map(|number| format!("ecs:t{number}:get"))
            .filter(|action| old.values().any(|text| text.contains(action)))
            .collect();
        let edited = &written[random.usize(..written.len())];
        let new: Files =
            old.iter().map(|(path, text)| (path.clone(), text.replace(edited, "iam:*:*"))).collect();

        let answer = review(&old, &new).grants_more();
        let allows_more = documents(&old) != documents(&new);
        assert!(!allows_more || answer != Grants::No, "seed {seed}: {edited} in {old:#?}");
        outcomes.insert((allows_more, answer));

        let reformatted: Files = old
            .iter()
            .map(|(path, text)| (path.clone(), format!("# note\n\n{}", text.replace(" = ", "  =  "))))
            .collect();
        assert!(
            review(&old, &reformatted).results.iter().all(|result| result.name.ends_with(".yaml")),
            "seed {seed}"
        );
    }
    assert!(
        [(true, Grants::Yes), (true, Grants::Unknown), (false, Grants::No)]
            .iter()
            .all(|outcome| outcomes.contains(outcome))
    );
}
