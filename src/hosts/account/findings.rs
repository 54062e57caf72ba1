//! The findings of `check` that are about an account and not about one policy's text.

use std::collections::HashMap;

use crate::diagnostic::{Account, Finding, Label};
use crate::model::{Model, Policy, PrincipalKind, Provenance, Target, is_high_risk};
use crate::symbolic::Assumption;
use crate::text::quoted;
use crate::vocabulary::Kind;

/// Each finding comes with the name of the resource that it is about.
pub(in crate::hosts) fn findings(model: &Model) -> Vec<(Finding, String)> {
    let mut findings = competing_policies(model);
    for policy in model.policies.iter().filter(|policy| policy.provenance == Provenance::Acl) {
        let mut misspelled: Vec<&Finding> =
            policy.variants.iter().flat_map(|variant| &variant.findings).collect();
        misspelled.sort_by_key(|finding| finding.span);
        misspelled.dedup_by_key(|finding| finding.span);
        findings.extend(misspelled.into_iter().map(|finding| (finding.clone(), policy.name.clone())));
        let public: Vec<&str> = policy
            .variants
            .iter()
            .map(|variant| variant.text.as_str())
            .filter(|text| text.contains(r#"{"ID":["*"]}"#))
            .collect();
        if !public.is_empty() {
            let is_writable = public.iter().any(|text| text.contains("\"Put"));
            findings.push((Account::PublicAcl { is_writable }.at(policy.span), policy.name.clone()));
        }
    }
    for link in &model.links {
        let (&Target::Policy(policy, _), Some(declaration)) = (&link.target, &link.declaration) else {
            continue;
        };
        let policy = model.policy(policy);
        let holder = model.principal(link.holder);
        if policy.provenance.is_system()
            && is_high_risk(&policy.name)
            && matches!(holder.kind, PrincipalKind::Agency | PrincipalKind::User)
        {
            let problem = Account::HighRiskAssignment {
                policy: quoted(&policy.name),
                is_agency: holder.kind == PrincipalKind::Agency,
            };
            findings.push((problem.at(link.location.0), declaration.to_string()));
        }
    }
    findings
}

fn competing_policies(model: &Model) -> Vec<(Finding, String)> {
    let mut first_of_bucket: HashMap<_, &Policy> = HashMap::new();
    let mut findings = Vec::new();
    for policy in
        model.written_policies().filter(|policy| policy.variants[0].implied.kind == Some(Kind::Bucket))
    {
        let Some(bucket) = policy.cloud_key else { continue };
        let first = *first_of_bucket.entry(bucket).or_insert(policy);
        // Under unknown conditions, the two may never exist together.
        let coexist = |one: &[Assumption], other: &[Assumption]| {
            one.iter().all(|assumption| other.contains(assumption))
        };
        let own = &policy.variants[0].assumed;
        let other = &first.variants[0].assumed;
        if first.declaration != policy.declaration && (coexist(own, other) || coexist(other, own)) {
            let finding = Account::CompetingPolicies(quoted(&first.name))
                .at(policy.span)
                .related(first.span, Label::First);
            findings.push((finding, policy.name.clone()));
        }
    }
    findings
}
