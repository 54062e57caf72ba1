//! Lists every way in which one policy grants more than another, by the action patterns that its author wrote.

use super::direction::{Direction, Example, Side};
use crate::access::deciding::{Citation, Permissions, Rule};
use crate::ast::Effect;
use crate::diagnostic::Doubt;
use crate::text::Span;

#[derive(Clone, Debug)]
pub(crate) struct Gain {
    /// The action patterns. There are several only for a `NotAction`.
    pub(crate) actions: Vec<String>,
    pub(crate) is_negated: bool,
    /// Where the patterns are written in `statement`.
    pub(crate) span: Span,
    pub(crate) statement: Citation,
    /// Whether the statement belongs to the old policy: a Deny that is lifted, or an Allow of a limit that no longer
    /// applies.
    pub(crate) is_lifted: bool,
    pub(crate) example: Example,
}

/// Returns what `new` allows and `old` does not, either alone or if full access were also granted, and the reasons
/// why there may be more.
///
/// Each side is one policy or none. `is_ceiling` says that the policies are limits; a limit without an Allow
/// restricts only through its Denies.
pub(crate) fn gains(old: &Permissions, new: &Permissions, is_ceiling: bool) -> (Vec<Gain>, Vec<Doubt>) {
    let side = |permissions, has_full_access| Side { permissions, has_full_access };
    let [is_old_open, is_new_open] = [old, new].map(|policies| is_ceiling && !policies.has_allow());
    let (mut gains, denies): (_, Vec<&Rule>) =
        (Vec::new(), new.rules(Effect::Deny).map(|cited| cited.0).collect());
    let mut alone = Direction::new(side(new, is_new_open), side(old, is_old_open));
    let unmet: Vec<&Rule> =
        old.rules(Effect::Allow).map(|cited| cited.0).chain(denies.iter().copied()).collect();
    if is_new_open && !is_old_open {
        let everything = Rule::of_anything(Effect::Allow);
        let first = old.rules(Effect::Allow).next();
        if let Some((_, citation)) = first {
            search(&mut alone, (&everything, citation), &unmet, true, &mut gains);
        }
    } else if !is_old_open {
        for allow in new.rules(Effect::Allow) {
            search(&mut alone, allow, &unmet, false, &mut gains);
        }
    }
    let mut beside = Direction::new(side(new, true), side(old, true));
    for deny in old.rules(Effect::Deny) {
        search(&mut beside, deny, &denies, true, &mut gains);
    }
    let mut doubts = [alone.doubts, beside.doubts].concat();
    // A hole may turn out to contain no Allow, which would remove the limit.
    let has_sure_allow =
        |policies: &Permissions| policies.rules(Effect::Allow).any(|(rule, _)| !rule.may_be_absent());
    if is_ceiling && !is_new_open && has_sure_allow(old) && !has_sure_allow(new) {
        doubts.push(Doubt::Holes);
    }
    doubts.sort();
    doubts.dedup();
    (gains, doubts)
}

fn search(
    direction: &mut Direction<'_>,
    (rule, citation): (&Rule, &Citation),
    unmet: &[&Rule],
    is_lifted: bool,
    gains: &mut Vec<Gain>,
) {
    if direction.is_plainly_covered(rule, unmet) {
        return;
    }
    let is_negated = rule.names[0].is_negated;
    for (written, part) in rule.by_action() {
        let Some(example) = direction.example(&[&part], unmet) else { continue };
        let span =
            written.first().zip(written.last()).map_or(citation.span, |(first, last)| first.1.to(last.1));
        let actions = if written.is_empty() && !is_negated {
            vec!["*".into()]
        } else {
            written.iter().map(|action| action.0.clone()).collect()
        };
        gains.push(Gain { actions, is_negated, span, statement: citation.clone(), is_lifted, example });
    }
}
