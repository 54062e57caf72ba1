use std::ops::Range;

use super::{bad_characters, first_run};
use crate::ast::nodes::Literal;
use crate::ast::{Text, split_urn, stretches};
use crate::diagnostic::{Code, Finding};
use crate::parser::Parser;
use crate::text::characters::as_meant;
use crate::text::{Scan, quoted};

const FORM: &str = "write `service:region:account:type:path`, as in `obs:*:*:bucket:logs`, or `*`";

/// `resource_string ::= '"' ('*' | urn) '"'`
#[inline(always)]
pub(in crate::parser) fn resource_string(p: &mut Parser, literal: Literal) -> bool {
    let text = p.scan(literal);
    let Some(fault) = urn(text).err().filter(|_| text.bytes() != b"*") else { return true };
    p.reject(Code::InvalidResource, |p| finding(p.text(literal), fault));
    false
}

enum Fault {
    Parts(usize),
    /// The part's name, and the colons beside it.
    Empty(&'static str, Range<usize>),
    Character(Range<usize>),
}

/// `urn ::= URN_PART ':' URN_PART? ':' URN_PART? ':' URN_PART ':' URN_PATH`
#[inline(always)]
fn urn(text: Scan<'_>) -> Result<(), Fault> {
    let [service, _, _, resource_type, path] = split_urn(text).map_err(Fault::Parts)?;
    let has_odd_head = text.find(0, |bytes| !bytes.within(b'!'..=b'~')).is_some_and(|at| at < path.start);
    if let Some(run) =
        has_odd_head.then(|| bad_run(&String::from_utf8_lossy(&text.bytes()[..path.start]))).flatten()
    {
        Err(Fault::Character(run))
    } else if service.is_empty() {
        Err(Fault::Empty("service", 0..1))
    } else if resource_type.is_empty() {
        Err(Fault::Empty("resource type", resource_type.start - 1..path.start))
    } else if path.is_empty() {
        Err(Fault::Empty("name or path", path.start - 1..path.start))
    } else {
        Ok(())
    }
}

/// White space or a full-width colon outside the variables of `head`.
#[cold]
fn bad_run(head: &str) -> Option<Range<usize>> {
    stretches(head).filter(|stretch| !head[stretch.clone()].starts_with("${")).find_map(|stretch| {
        let run = first_run(&head[stretch.clone()], |c| c.is_whitespace() || c == '：')?;
        Some(stretch.start + run.start..stretch.start + run.end)
    })
}

/// `resource` with ASCII colons and no white space before its path, if that makes it valid.
fn repaired(resource: &str) -> Option<String> {
    let parts: Vec<&str> = resource.trim().splitn(5, [':', '：']).collect();
    let (path, head) = parts.split_last()?;
    let repaired = head.iter().map(|part| as_meant(part) + ":").collect::<String>() + path;
    (repaired == "*" || (urn(Scan::of(&repaired)).is_ok() && !head.concat().contains("${")))
        .then_some(repaired)
}

fn finding(text: Text<'_>, fault: Fault) -> Finding {
    let resource = text.as_str();
    let is_padded_star = resource.trim() == "*";
    let mistyped = first_run(resource, |c| c == '：' || (is_padded_star && c != '*'));
    match (fault, mistyped) {
        _ if resource.is_empty() => Finding::new(text.span(), "this resource is empty", FORM),
        _ if resource.starts_with("arn:") => {
            Finding::new(text.span(), "this is an AWS ARN, but Huawei Cloud names resources by URN", FORM)
        }
        (Fault::Character(run), _) | (Fault::Parts(_), Some(run)) => {
            bad_characters(text, run, "this part of a resource", repaired(resource), FORM)
        }
        (Fault::Empty(part, colons), _) => {
            let help =
                format!("write the {part}, or `*` for any: the form is `service:region:account:type:path`");
            Finding::new(text.part(colons).span(), format!("this resource has no {part}"), help)
        }
        (Fault::Parts(count), None) => {
            let parts = if count == 1 { "1 part".into() } else { format!("{count} parts") };
            Finding::new(
                text.span(),
                format!("{} has {parts}, but a resource has five", quoted(resource)),
                FORM,
            )
        }
    }
}
