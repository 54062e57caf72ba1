//! Policies in Terraform's source, templates and documents.
#![cfg(feature = "hcl-and-markdown")]

use hwpolicy::Code::{self, *};
use hwpolicy::hosts::Host::{self, Hcl, Markdown, Template, TerraformJson, Text, VariablesJson};
use hwpolicy::hosts::{Document, Naming, Report};
use hwpolicy::{Applicability, Options, Source};
use serde_json::json;

use crate::statement;

const FAULTY: &str = r#"{"Version": "5.0", "Statement": [{"Effect": "Alow", "Action": ["a:b:c"]}]}"#;

fn report(host: Host, text: &str) -> Report {
    Document::new(&Source::from_bytes(text.as_bytes()), host, Naming::Walked, &Options::new()).check()
}

/// Each code, with the characters of the file that it points at.
fn found(host: Host, text: &str) -> Vec<(Code, &str)> {
    report(host, text).diagnostics.iter().map(|it| (it.code(), &text[it.span().range()])).collect()
}

/// The policies that were checked and skipped, in a text with no finding.
fn quiet(host: Host, text: &str) -> (usize, usize) {
    let report = report(host, text);
    assert_eq!(report.diagnostics, [], "{text}");
    (report.policies, report.skipped)
}

fn fixed(host: Host, text: &str) -> String {
    let source = Source::from_bytes(text.as_bytes());
    Document::new(&source, host, Naming::Walked, &Options::new()).fix(Applicability::Unsafe).text().into()
}

fn resource(policy: &str) -> String {
    format!("resource \"huaweicloud_identity_policy\" \"read\" {{\n  policy_document = {policy}\n}}\n")
}

fn encoded(members: &str) -> String {
    resource(&format!("jsonencode({{ Version = \"5.0\", Statement = [{{ {members} }}] }})"))
}

#[test]
fn a_policy_is_found_wherever_terraform_takes_a_value() {
    let heredoc = format!("<<EOT\n{FAULTY}\nEOT\n");
    for (text, origin) in [
        (resource(&heredoc), "huaweicloud_identity_policy.read.policy_document"),
        (format!("module \"a\" {{\n  list = [{heredoc}]\n}}"), "module.a.list"),
        (format!("locals {{\n  p = {{ one = {heredoc} }}\n}}"), "local.p.one"),
        (format!("variable \"p\" {{\n  default = {heredoc}}}"), "var.p.default"),
        (format!("\u{feff}policy = {heredoc}"), "policy"),
    ] {
        assert_eq!(found(Hcl, &text), [(InvalidEffect, "\"Alow\"")], "{text}");
        assert_eq!(report(Hcl, &text).diagnostics[0].origin(), Some(origin));
    }
    assert_eq!(found(Hcl, &resource(&json!(FAULTY).to_string())), [(InvalidEffect, r#"\"Alow\""#)]);
}

#[test]
fn comments_descriptions_and_other_clouds_hold_no_policy() {
    assert_eq!(quiet(Hcl, &format!("# {FAULTY}\n/* {FAULTY} */")), (0, 0));
    assert_eq!(quiet(Hcl, &format!("variable \"p\" {{\n  description = <<E\n{FAULTY}\nE\n}}")), (0, 0));
    let aws =
        r#"p = jsonencode({ Version = "2012-10-17", Statement = [{ Effect = "Allow", Action = "s3:*" }] })"#;
    assert_eq!(quiet(Hcl, aws), (0, 1));
    assert_eq!(quiet(Hcl, &resource("file(\"p.json\")")), (0, 1));
}

#[test]
fn the_attribute_gives_the_kind() {
    let text = encoded(r#"Effect = "Allow", Action = ["sts:agencies:assume"]"#)
        .replace("identity_policy", "identity_trust_agency")
        .replace("policy_document", "trust_policy");
    assert_eq!(found(Hcl, &text), [(MissingElement, "{")]);
}

#[test]
fn a_key_that_jsonencode_would_drop_is_a_duplicate() {
    let text = encoded(r#"Effect = "Deny", "Effect" = "Allow", Action = ["a:b:c"]"#);
    assert_eq!(found(Hcl, &text), [(DuplicateKey, "\"Effect\"")]);
}

#[test]
fn a_policy_variable_needs_its_second_dollar() {
    let text = encoded(
        r#"Effect = "Allow", Action = ["obs:object:get"], Resource = ["obs:*:*:object:a/${g:UserName}"]"#,
    );
    assert_eq!(found(Hcl, &text), [(InvalidVariable, "${g:UserName}")]);
    assert_eq!(fixed(Hcl, &text), text.replace("${", "$${"));
    assert_eq!(quiet(Hcl, &text.replace("${", "$${")), (1, 0));
    assert_eq!(found(Hcl, &text.replace("${", "$$${")), [(InvalidVariable, "$$${g:UserName}")]);
}

#[test]
fn locals_are_followed_and_their_mistakes_reported_once() {
    let locals =
        "locals {\n  read = [\"ecs:servers\"]\n  all = concat(local.read, var.more, [\"a:b:c\"])\n}\n";
    let user = encoded("Effect = \"Allow\", Action = local.all");
    let text = format!("{locals}{user}{}", user.replace("\"read\"", "\"again\""));
    assert_eq!(found(Hcl, &text), [(InvalidAction, "\"ecs:servers\"")]);
    assert_eq!(report(Hcl, &text).policies, 2);
}

#[test]
fn the_size_is_that_of_what_terraform_sends() {
    let with = |text: &str| encoded(&format!("Effect = \"Deny\", Action = [\"a:b:c\"], Sid = \"{text}\""));
    assert_eq!(quiet(Hcl, &with(&"a".repeat(1100))), (1, 0));
    assert_eq!(quiet(Hcl, &with(&"a${var.long_name}".repeat(1100))), (1, 0));
    assert_eq!(found(Hcl, &with(&"&".repeat(1100)))[0].0, PolicyTooLarge);
}

#[test]
fn statement_blocks_are_a_classic_policy() {
    let text = "resource \"opentelekomcloud_identity_role_v3\" \"a\" {\n  statement {\n    effect = \"Alow\"\n    action = [\"a:b:c\", var.x]\n  }\n}";
    assert_eq!(found(Hcl, text), [(InvalidEffect, "\"Alow\"")]);
    let unclosed = text
        .replace("\"Alow\"", "\"Deny\"\n    condition = <<E\n{\"Bool\": {\"g:MFAPresent\": [\"false\"]}\nE");
    assert_eq!(found(Hcl, &unclosed), [(UnclosedDelimiter, "{")]);
}

#[test]
fn terraforms_json_holds_strings_and_objects() {
    let object: serde_json::Value = serde_json::from_str(FAULTY).unwrap();
    assert_eq!(found(VariablesJson, &json!({"a": [object]}).to_string()), [(InvalidEffect, "\"Alow\"")]);
    for value in
        [FAULTY.into(), format!("${{jsonencode({FAULTY})}}"), FAULTY.replace("a:b:c", "${var.action}")]
    {
        let text = json!({"resource": {"huaweicloud_identity_policy": {"a": {"policy_document": value}}}});
        assert_eq!(found(TerraformJson, &text.to_string()), [(InvalidEffect, r#"\"Alow\""#)]);
    }
}

#[test]
fn a_template_is_read_with_holes_or_said_to_be_unchecked() {
    let holed = FAULTY.replace("[\"a:b:c\"]", "${jsonencode(actions)}");
    assert_eq!(found(Template, &holed), [(InvalidEffect, "\"Alow\"")]);
    let text = FAULTY.replace("\"a:b:c\"", "%{ if a }\"a:b:c\"%{ else }\"a:b\"%{ endif }");
    assert_eq!(found(Template, &text), [(InvalidEffect, "\"Alow\""), (InvalidAction, "\"a:b\"")]);
    assert_eq!(found(Template, &text.replace("endif", "end")), [(NotChecked, "")]);
    assert_eq!(quiet(Template, "#!/bin/sh\necho ${name}\n"), (0, 0));
}

#[test]
fn fences_are_read_in_lists_and_quotes() {
    for text in [
        format!("```json\n{FAULTY}\n```"),
        format!("- 步骤\r\n\r\n  > ~~~\r\n  > {}\r\n  > ~~~", FAULTY.replace(", ", ",\r\n  > ")),
        format!("```bash\ncurl -d '{FAULTY}'\n```"),
        format!("```hcl\np = jsonencode({FAULTY})\n```"),
    ] {
        assert_eq!(found(Markdown, &text), [(InvalidEffect, "\"Alow\"")], "{text}");
    }
}

#[test]
fn fragments_and_other_json_in_documents_stay_quiet() {
    for fence in
        [r#""Effect": "Alow","#, r#"{"Statement": "balance"}"#, r#"{"Version": "5.0", "Statement": [ ... ]}"#]
    {
        assert_eq!(quiet(Markdown, &format!("```json\n{fence}\n```")).0, 0);
    }
}

#[test]
fn other_text_has_verbatim_policies_and_code_that_builds_them() {
    let go = format!("policy := fmt.Sprintf(`{}`, action)", FAULTY.replace("a:b:c", "%s"));
    assert_eq!(found(Text, &go), [(InvalidEffect, "\"Alow\"")]);
    assert_eq!(quiet(Text, r#"p = {"Version": "5.0", "Statement": [make(x) for x in y]}"#), (0, 1));
}

#[test]
fn a_suppression_comment_covers_the_item_below_it() {
    let broad = encoded(r#"Effect = "Allow", Action = ["*"]"#);
    let text = format!("# hwpolicy: allow allow-everything\n{broad}{}", broad.replace("read", "other"));
    let origins: Vec<_> =
        report(Hcl, &text).diagnostics.iter().map(|it| it.origin().unwrap().to_owned()).collect();
    assert_eq!(origins, ["huaweicloud_identity_policy.other.policy_document"]);
    assert_eq!(quiet(Markdown, &format!("<!-- hwpolicy: skip -->\n```json\n{FAULTY}\n```")), (0, 1));
}

#[test]
fn fixes_and_help_are_in_the_hosts_syntax() {
    let text = encoded(r#"Effect = "Alow", Acton = ["a:b:c"]"#);
    assert_eq!(fixed(Hcl, &text), encoded(r#"Effect = "Allow", Action = ["a:b:c"]"#));
    let string = |policy: &str| resource(&json!(policy).to_string());
    assert_eq!(fixed(Hcl, &string(FAULTY)), string(&FAULTY.replace("Alow", "Allow")));
    let help = report(Hcl, &encoded(r#"Action = ["a:b:c"]"#)).diagnostics[0].help().to_owned();
    assert!(help.contains(r#"`Effect = "Allow"`"#), "{help}");
}

#[test]
fn a_local_is_not_fixed_for_one_of_its_users() {
    let text =
        format!("locals {{\n  e = \"Alow\"\n}}\n{}", encoded(r#"Effect = local.e, Action = ["a:b:c"]"#));
    assert_eq!((found(Hcl, &text).len(), fixed(Hcl, &text)), (1, text.clone()));
}

#[test]
fn source_that_does_not_parse_is_said_to_be_unchecked_and_left_alone() {
    let text = encoded(r#"Effect = "Alow" Action = ["a:b:c"#);
    assert_eq!(found(Hcl, &text), [(NotChecked, "")]);
    assert_eq!(fixed(Hcl, &text), text);
    assert_eq!(quiet(Hcl, "resource \"a\" {{{ Version"), (0, 0));
}

#[test]
fn cycles_growth_and_depth_end_without_an_error() {
    let cycle = "locals {\n  a = concat(local.b, [])\n  b = [local.a]\n  c = local.c\n}\n";
    let doubling = (1..60).map(|n| format!("  l{n} = concat(local.l{0}, local.l{0})\n", n - 1));
    let growth = format!("locals {{\n  l0 = [var.x]\n{}}}\n", doubling.collect::<String>());
    assert_eq!(quiet(Hcl, &format!("{cycle}{}", encoded("Effect = local.c, Action = local.a"))), (1, 0));
    assert_eq!(quiet(Hcl, &format!("{growth}{}", encoded("Effect = \"Deny\", Action = local.l59"))), (1, 0));
    let valid = statement(r#""Effect":"Deny","Action":["a:b:c"]"#);
    let deep = format!("a = {}jsonencode({valid}){}", "[".repeat(5000), "]".repeat(5000));
    assert_eq!(found(Hcl, &deep), [(NotChecked, "")]);
}
