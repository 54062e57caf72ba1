use std::ops::Range;

use super::{action, bad_characters, first_run, resource};
use crate::ast::{Text, placeholders, split_urn, stretches};
use crate::diagnostic::{Finding, Grammar, UrnPart};
use crate::text::{Scan, TEXT_HOLE, quoted};
use crate::vocabulary::classic::{AGENCY_PREFIX, LONGEST_NAME};

#[inline(always)]
pub(in crate::parser) fn read_action(text: Scan<'_>) -> Option<()> {
    action::read(text).filter(|()| text.bytes().len() <= LONGEST_NAME)
}

pub(in crate::parser) fn action_fault(text: Text<'_>) -> Finding {
    match action::read(text.scan()) {
        Some(()) => Grammar::LongAction(LONGEST_NAME).at(text.span()),
        None => action::fault(text),
    }
}

pub(in crate::parser) fn read_role_action(text: Scan<'_>) -> Option<()> {
    let is_loose = |name: &str| {
        !name.is_empty() && name.trim() == name && action::first_odd_run(name, &[' ', TEXT_HOLE]).is_none()
    };
    is_loose(text.text()).then_some(())
}

#[inline(always)]
pub(in crate::parser) fn read_resource(text: Scan<'_>) -> Option<()> {
    resource::read(text).filter(|()| empty_region(text).is_none() && space(text).is_none())
}

pub(in crate::parser) fn resource_fault(text: Text<'_>) -> Finding {
    match (resource::read(text.scan()), empty_region(text.scan()), space(text.scan())) {
        (None, ..) if text.as_str().starts_with(AGENCY_PREFIX) => Grammar::AgencyOutsideUri.at(text.span()),
        (Some(()), Some(colons), _) => Grammar::EmptyUrnPart(UrnPart::Region).at(text.part(colons).span()),
        (Some(()), _, Some(run)) => {
            let trimmed = Some(text.as_str().trim().to_owned())
                .filter(|meant| read_resource(Scan::of(meant)).is_some());
            bad_characters(text, run, trimmed, |_, meant| Grammar::SpaceInResource { meant })
        }
        _ => resource::fault(text),
    }
}

/// If the region is empty, the range of the colons around it.
#[inline]
fn empty_region(text: Scan<'_>) -> Option<Range<usize>> {
    let first =
        text.find(0, |bytes| bytes.is(b':')).filter(|&first| text.bytes().get(first + 1) == Some(&b':'))?;
    split_urn(text).is_ok_and(|[_, region, ..]| region.is_empty()).then_some(first..first + 2)
}

/// The first space that is outside variables and placeholders.
#[inline]
fn space(text: Scan<'_>) -> Option<Range<usize>> {
    let resource = text.any(|bytes| bytes.is(b' ')).then(|| text.text())?;
    let mut masked = resource.to_owned();
    let variables = stretches(resource).filter(|stretch| resource[stretch.clone()].starts_with("${"));
    for range in variables.chain(placeholders(resource)) {
        masked.replace_range(range.clone(), &"_".repeat(range.len()));
    }
    first_run(&masked, |c| c == ' ')
}

pub(in crate::parser) fn read_agency(text: Scan<'_>) -> Option<()> {
    let id = text.text().strip_prefix(AGENCY_PREFIX)?;
    (!id.is_empty() && text.text().chars().count() <= LONGEST_NAME && space(text).is_none()).then_some(())
}

pub(in crate::parser) fn agency_fault(text: Text<'_>) -> Finding {
    Grammar::NotAnAgency(quoted(text.as_str())).at(text.span())
}
