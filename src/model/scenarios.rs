//! The combinations of variants that several policies can be in together.

use super::policy::{Policy, Variant};
use crate::symbolic::Assumption;

/// More combinations than this are not enumerated.
const MOST_SCENARIOS: usize = 256;

/// One outcome of the unknown conditions of some policies.
#[derive(Clone, Default)]
pub(crate) struct Scenario<'p> {
    pub(crate) assumed: Vec<Assumption>,
    /// The variant of each policy, or `None` where the policy does not exist.
    pub(crate) variants: Vec<Option<&'p Variant>>,
}

impl<'p> Scenario<'p> {
    /// Combines each of `scenarios` with each case of `policy` that fits it. `None` if there are too many.
    pub(crate) fn combine(scenarios: &[Self], policy: Option<&'p Policy>) -> Option<Vec<Self>> {
        let cases = policy.map_or_else(|| vec![(Vec::new(), None)], Policy::cases);
        let mut combined = Vec::new();
        for scenario in scenarios {
            for (assumed, variant) in
                cases.iter().filter(|(assumed, _)| Assumption::can_both_hold(assumed, &scenario.assumed))
            {
                if combined.len() == MOST_SCENARIOS {
                    return None;
                }
                combined.push(Self {
                    assumed: [&scenario.assumed[..], assumed].concat(),
                    variants: [&scenario.variants[..], &[*variant]].concat(),
                });
            }
        }
        Some(combined)
    }
}

impl Policy {
    /// The variants, except those that the general variant already covers.
    pub(crate) fn distinct_variants(&self) -> impl Iterator<Item = &Variant> {
        let general = self.general_variant.as_ref();
        let is_distinct = move |variant: &&Variant| {
            general.is_none_or(|general| !Assumption::can_both_hold(&general.assumed, &variant.assumed))
        };
        general.into_iter().chain(self.variants.iter().filter(is_distinct))
    }

    /// Each variant with its assumptions, and then the assumptions under which the policy does not exist.
    fn cases(&self) -> Vec<(Vec<Assumption>, Option<&Variant>)> {
        let present: Vec<_> = self.distinct_variants().map(|variant| variant.assumed.clone()).collect();
        let mut absent = Vec::new();
        complement(&present, Vec::new(), &mut absent, &mut { MOST_SCENARIOS });
        let present = present.into_iter().zip(self.distinct_variants().map(Some));
        present.chain(absent.into_iter().map(|assumed| (assumed, None))).collect()
    }
}

/// Adds the cases within `assumed` that none of `cases` covers. Once `steps` run out, it may add covered cases too.
fn complement(
    cases: &[Vec<Assumption>],
    assumed: Vec<Assumption>,
    found: &mut Vec<Vec<Assumption>>,
    steps: &mut usize,
) {
    if cases.iter().any(Vec::is_empty) {
        return;
    }
    if cases.is_empty() || *steps == 0 {
        found.push(assumed);
        return;
    }
    *steps -= 1;
    for side in [cases[0][0], cases[0][0].negated()] {
        let still_open = |case: &Vec<Assumption>| {
            case.iter().copied().filter(|assumption| !side.rules_out(assumption.negated())).collect()
        };
        let left: Vec<_> =
            cases.iter().filter(|case| Assumption::can_both_hold(case, &[side])).map(still_open).collect();
        complement(&left, [&assumed[..], &[side]].concat(), found, steps);
    }
}
