//! One short line that says who gains what.

use hwpolicy::review::{Change, Grants, Judgment, NewAccess};

use super::view::full_name;
use crate::output::readable::{described, first_few, shortened};
use crate::output::words;

const LONGEST: usize = 96;
const LONGEST_NAME: usize = 44;

/// The fullest wording that fits.
pub(super) fn of(result: &Judgment) -> String {
    let wordings: Vec<String> = wordings(result).iter().map(|text| described(text)).collect();
    let wordings =
        [wordings.clone(), wordings.iter().map(|text| with_short_unknowns(text)).collect()].concat();
    let fitting = wordings.iter().find(|text| text.chars().count() <= LONGEST).or(wordings.last());
    shortened(fitting.map_or("", String::as_str), LONGEST)
}

/// Keeps only the end of each long unknown value. The lines below the headline have all of it.
fn with_short_unknowns(text: &str) -> String {
    const LONGEST_VALUE: usize = 20;
    let short = |piece: &str| match piece.rsplit_once('<').filter(|_| piece.ends_with('>')) {
        Some((before, value)) if value.chars().count() > LONGEST_VALUE => {
            let tail: String = value.chars().skip(value.chars().count() - LONGEST_VALUE).collect();
            format!("{before}<…{}", tail.split_once(['.', ' ']).map_or(&*tail, |(_, words)| words))
        }
        _ => piece.into(),
    };
    text.split_inclusive('>').map(short).collect()
}

/// From the fullest to the shortest.
fn wordings(result: &Judgment) -> Vec<String> {
    let change = match result.change {
        Change::Added => words::added(),
        Change::Removed => words::removed(),
        Change::Changed => words::changed(),
    };
    match (&result.summary, &result.consequences[..]) {
        (Some(summary), _) if !result.is_attachment => vec![summary.clone()],
        (_, [first, others @ ..]) => {
            // A remark in brackets explains a system policy, and is repeated below the headline.
            let name = first.gain.split(" (").flat_map(|part| part.split('（')).next().unwrap_or_default();
            let more = (!others.is_empty()).then(|| words::and_more(others.len()));
            let gains = [&first.gain[..], name].map(|gain| words::joined([Some(gain.into()), more.clone()]));
            sentences(&first.holders, &gains)
        }
        (Some(summary), []) => vec![summary.clone()],
        _ if result.grants_more == Grants::Yes && !result.gains.is_empty() => of_policy(result),
        _ => {
            let last_steps: Vec<&str> = result.name.rsplitn(3, '.').take(2).collect();
            let block = last_steps.into_iter().rev().collect::<Vec<_>>().join(".");
            [full_name(result), block].map(|name| words::with_remarks(name, &change)).into()
        }
    }
}

fn of_policy(result: &Judgment) -> Vec<String> {
    let named = |gain: &NewAccess| match gain.actions.join(", ") {
        _ if gain.is_lifted && gain.example.denied_by.is_empty() => words::beyond_the_limit(),
        actions if gain.is_negated => words::all_but(actions),
        actions => actions,
    };
    let mut actions: Vec<String> = result.gains.iter().map(named).collect();
    actions.dedup();
    let gains = [3, 1].map(|most| first_few(&actions, most));
    let principals: Vec<String> =
        result.gains[0].terms.principals.iter().map(|name| super::reach::principal(name)).collect();
    match (&principals[..], &result.holders[..]) {
        ([], []) => gains
            .iter()
            .map(|gain| words::now_allows(shortened(own_name(result), LONGEST_NAME), gain))
            .collect(),
        ([], holders) | (holders, _) => sentences(holders, &gains),
    }
}

/// The name of the block or file, without its modules and folders.
fn own_name(result: &Judgment) -> &str {
    let start = ["huaweicloud_", "opentelekomcloud_", "flexibleengine_"]
        .iter()
        .find_map(|prefix| result.name.rfind(prefix));
    match start.and_then(|start| result.name[start..].split_once('.')) {
        Some((_, name)) => name,
        None => result.name.rsplit('/').next().unwrap_or_default(),
    }
}

fn sentences(holders: &[String], gains: &[String]) -> Vec<String> {
    let sentence = |who: String, gain: &String| {
        if holders.len() == 1 { words::one_gains(who, gain) } else { words::many_gain(who, gain) }
    };
    gains.iter().flat_map(|gain| [3, 1].map(|most| sentence(first_few(holders, most), gain))).collect()
}
