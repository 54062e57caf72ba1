//! Asks a trust policy whom it lets assume its agency.

use crate::access::{Answer, Permissions};
use crate::model::{Caller, Policy, Proviso, assuming};
use crate::symbolic::Assumption;

/// A principal that the policy admits, or may admit.
pub(super) struct Admitted {
    pub(super) caller: Caller,
    pub(super) assumed: Vec<Assumption>,
    pub(super) proviso: Option<Proviso>,
}

/// A sensitive policy names nobody.
pub(super) fn admitted_by(policy: &Policy) -> Vec<Admitted> {
    let admitted = |caller: Caller| {
        let variant = policy.distinct_variants().nth(caller.variant)?;
        let permissions =
            policy.meaning(variant).map(|meaning| Permissions::union([caller.narrow(meaning.clone())]));
        let is_doubtful = match permissions.map(|permissions| caller.ask(&permissions, &assuming())) {
            Some(Ok(Answer::No)) => return None,
            answer => !matches!(answer, Some(Ok(Answer::Yes(_)))),
        };
        let conditions = variant.terms(caller.statement).conditions;
        let proviso = (is_doubtful || !conditions.is_empty()).then_some(Proviso {
            conditions,
            is_doubtful,
            is_derived: false,
        });
        Some(Admitted { caller, assumed: variant.assumed.clone(), proviso })
    };
    policy.callers().into_iter().filter(|_| !policy.is_sensitive).filter_map(admitted).collect()
}
