use std::ops::Range;

use super::{bad_characters, first_run};
use crate::ast::{Text, placeholders, split_urn, stretches};
use crate::diagnostic::{Finding, Grammar, UrnPart};
use crate::text::characters::as_meant;
use crate::text::{Scan, quoted};

#[inline(always)]
pub(in crate::parser) fn read(text: Scan<'_>) -> Option<()> {
    (urn(text).is_ok() || text.bytes() == b"*").then_some(())
}

enum UrnFault {
    Parts(usize),
    /// An empty part, with the range of the colons beside it.
    Empty(UrnPart, Range<usize>),
    Character(Range<usize>),
}

/// `urn ::= URN_PART ':' URN_PART? ':' URN_PART? ':' URN_PART ':' CHAR+ | URN_WITHOUT_VARIABLE`
#[inline(always)]
fn urn(text: Scan<'_>) -> Result<(), UrnFault> {
    let [service, _, _, resource_type, path] = split_urn(text).map_err(UrnFault::Parts)?;
    let has_odd_head = text.find(0, |bytes| !bytes.within(b'!'..=b'~')).is_some_and(|at| at < path.start);
    if let Some(run) = has_odd_head.then(|| bad_run(&text.text()[..path.start])).flatten() {
        Err(UrnFault::Character(run))
    } else if service.is_empty() {
        Err(UrnFault::Empty(UrnPart::Service, 0..1))
    } else if resource_type.is_empty() {
        Err(UrnFault::Empty(UrnPart::Type, resource_type.start - 1..path.start))
    } else if path.is_empty() {
        Err(UrnFault::Empty(UrnPart::Path, path.start - 1..path.start))
    } else {
        Ok(())
    }
}

/// White space or a full-width colon outside the variables of `head`.
#[cold]
fn bad_run(head: &str) -> Option<Range<usize>> {
    // A placeholder with spaces in it gets the more helpful warning.
    let mut masked = head.to_owned();
    for blank in placeholders(head) {
        masked.replace_range(blank.clone(), &"_".repeat(blank.len()));
    }
    let head = &masked;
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

pub(in crate::parser) fn fault(text: Text<'_>) -> Finding {
    let resource = text.as_str();
    let is_padded_star = resource.trim() == "*";
    let mistyped = first_run(resource, |c| c == '：' || (is_padded_star && c != '*'));
    match (urn(text.scan()).err().unwrap_or(UrnFault::Parts(5)), mistyped) {
        _ if resource.is_empty() => Grammar::EmptyResource.at(text.span()),
        _ if resource.starts_with("arn:") => Grammar::Arn.at(text.span()),
        (UrnFault::Character(run), _) | (UrnFault::Parts(_), Some(run)) => {
            bad_characters(text, run, repaired(resource), |culprit, meant| Grammar::ResourceCharacter {
                culprit,
                meant,
            })
        }
        (UrnFault::Empty(part, colons), _) => Grammar::EmptyUrnPart(part).at(text.part(colons).span()),
        (UrnFault::Parts(count), None) => {
            Grammar::UrnPartCount { written: quoted(resource), count }.at(text.span())
        }
    }
}
