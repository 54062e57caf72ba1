use crate::diagnostic::{Input, NotAPolicy};
use crate::messages::{Words, words};
use crate::vocabulary::Element;

pub(super) fn words(problem: &Input) -> Words {
    match problem {
        Input::Is(what) => {
            let Words { message: name, help } = name_and_next_step(*what);
            words!("this is {name}", help)
        }
        Input::NotChecked(what) => {
            let Words { message: name, help } = name_and_next_step(*what);
            words!("this was not checked: it is {name}", help)
        }
        Input::BrokenSource => words!(
            "this file cannot be read from here on, so a policy in it may not have been checked",
            "fix its syntax or encoding; `terraform validate` says what is wrong"
        ),
        Input::NotExported => words!(
            "this part of the account was not exported, so a policy in it was not checked",
            "run `hwpolicy export` again, and grant what it asks for"
        ),
        Input::PartialList => words!(
            "this is one page of a longer list, so policies are missing from it",
            "request every page, and save the items as one list"
        ),
        Input::UnreadableFile => words!(
            "this file cannot be read, so a policy in it was not checked",
            "check its permissions and size; a link must lead to a file inside the repository"
        ),
        Input::UnescapedVariable { written, meant } => {
            words!("Terraform takes {written} for an expression of its own, and refuses it", "write {meant}")
        }
        Input::NotJson => words!(
            "this looks like a policy, but it is not valid JSON as written, so it was not checked",
            "if it is meant as JSON, save it as a `.json` file and check that; if code builds it, check what the code sends"
        ),
        Input::NotText => words!(
            "this argument takes JSON text, and gets something else",
            "write `jsonencode({{ … }})` around the object, in place of any `yamlencode` or `jsondecode`"
        ),
        Input::EncodedInQuotes => words!(
            "`jsonencode` writes its own quotes and brackets, so it must not be inside quotes",
            "delete the `\"` on both sides of it"
        ),
        Input::CollectionInText(meant) => {
            words!("Terraform cannot put a list or an object into a string", "write {meant}")
        }
        Input::Dropped { key, meant } => {
            let message = format!("the provider silently drops {key}, and sends the policy without it");
            let help = match meant {
                Some(Element::NotResource) => "list what is meant under `Resource`, or add a Deny for the rest; as it is, the statement covers every resource".into(),
                Some(Element::NotAction) => "list what is meant under `Action`".into(),
                Some(element @ (Element::Version | Element::Statement | Element::Effect | Element::Action | Element::Resource | Element::Condition)) => format!("write `{element}`"),
                _ => "delete it; only `Version`, `Statement`, `Effect`, `Action`, `Resource` and `Condition` are sent".into(),
            };
            Words { message, help }
        }
        Input::FailedPlan => words!(
            "this plan failed, so policies may be missing from it",
            "fix the errors that `terraform plan` printed, and plan again"
        ),
        Input::TextBeforeJson => words!(
            "other text comes before the JSON",
            "save only the JSON; a command's notices and a CI wrapper's lines are not part of it"
        ),
        Input::TextAfterJson => words!(
            "other text follows the JSON",
            "save only the JSON; a command's notices and a CI wrapper's lines are not part of it"
        ),
    }
}

fn name_and_next_step(what: NotAPolicy) -> Words {
    use NotAPolicy::*;
    match what {
        TerraformTemplate => words!(
            "a Terraform template, which is a policy only once it is filled in",
            "check the folder of the module that fills it in; a `.tftpl` file that Terraform accepts is checked by itself too"
        ),
        Template => words!(
            "a template, which is a policy only once it is filled in",
            "render it with the tool that it is for, and check the result"
        ),
        MergeConflict => words!(
            "a text with an unresolved merge conflict",
            "keep the lines that are meant, and delete the conflict markers"
        ),
        LineNumbers => words!(
            "a text that was copied with its line numbers",
            "delete the numbers, or copy it again from the raw view"
        ),
        Prefixed(prefix) => words!(
            "a text with `{prefix}` in front of each line",
            "delete the `{prefix}` at the start of each line"
        ),
        Diff => words!(
            "a diff, with `+` or `-` in front of its lines",
            "check the file that it makes, or keep the new lines without their `+`"
        ),
        ColourCodes => words!(
            "a text with a terminal's colour codes in it",
            "write it again without colour, as with `jq -M` or `-no-color`"
        ),
        Hcl => words!(
            "Terraform's language, HCL, and not JSON",
            "write it as JSON, with `\"Key\": value`, or check the `.tf` file that contains it"
        ),
        Html => {
            words!("HTML or XML, and not JSON", "save the raw text of the policy, not the page around it")
        }
        UrlEncoded => words!("URL-encoded text", "decode it first, as with Python's `urllib.parse.unquote`"),
        Base64 => words!("base64 text", "decode it first: `base64 -d FILE | hwpolicy check -`"),
        BinaryPlan => words!(
            "a binary Terraform plan",
            "leave it as it is, and check its JSON: `terraform show -json FILE | hwpolicy check -`"
        ),
        Binary => words!("an archive or another binary file", "unpack it, and check the files inside"),
        PlanLog => words!(
            "the log of `terraform plan -json`, which holds no policies",
            "save the plan with `-out tfplan`, then run `terraform show -json tfplan | hwpolicy check -`"
        ),
        EncryptedState => {
            words!("an encrypted state or plan", "check it decrypted: `tofu show -json | hwpolicy check -`")
        }
        ApiError => words!(
            "the error response of an API call, not the policy that was asked for",
            "fix the call that failed, and save its response again"
        ),
        OtherJson => words!(
            "JSON that is not a policy and has no known field that contains one",
            "check that this is the right file; `--only-policies` skips such files"
        ),
        TooDeep => words!("nested more than 100 levels deep", "move its inner parts into locals"),
        PolicyList => {
            words!("a list of policies", "keep one policy in a file, without `[` and `]` around it")
        }
        Statements => words!(
            "a statement without its policy",
            r#"put it inside `{{"Version": "5.0", "Statement": [...]}}`"#
        ),
    }
}
