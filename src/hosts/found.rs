//! What every host gives: its policies, and what it could not read.

use super::comments::Request;
use super::policy::{HostedPolicy, Implied, Standing};
use super::providers::Grant;
use super::recognize::{self, Owner};
use crate::diagnostic::Finding;
use crate::symbolic::Text;
use crate::text::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Found<'a> {
    pub(crate) policies: Vec<HostedPolicy<'a>>,
    /// Those that are not [in force](Standing::InForce), or of which nothing was read.
    pub(crate) set_aside: Vec<HostedPolicy<'a>>,
    /// Access that is given by other means. Only a review asks for it.
    pub(crate) grants: Vec<Grant>,
    /// Policies in a language that is not read.
    pub(super) strangers: usize,
    /// Where something starts like a policy and is not JSON. It may be code that builds one.
    pub(crate) unparsed: Vec<Span>,
    /// About the text round the policies.
    pub(crate) findings: Vec<Finding>,
    /// What comments ask for.
    pub(super) requests: Vec<Request>,
    /// Files that other things than policies read too, so that no fix may touch them.
    pub(super) frozen: Vec<Span>,
    /// The text is JSON that a tool wrote. Its own syntax is checked, and it is never fixed.
    pub(super) is_generated: bool,
    /// Some of the text is marked sensitive, so no excerpt of it may be shown.
    pub(super) has_secrets: bool,
}

impl<'a> Found<'a> {
    /// Adds what `host` finds in `text`, which was taken out of `source`. Returns whether it found a policy.
    pub(super) fn search(
        &mut self,
        source: &'a str,
        text: &Text,
        host: impl FnOnce(&str) -> Found<'_>,
    ) -> bool {
        let Found { policies, set_aside, strangers, unparsed, findings, requests, .. } = host(text.as_str());
        let has_policies = !policies.is_empty();
        self.policies.extend(policies.into_iter().map(|policy| policy.seen_from(source, text)));
        self.set_aside.extend(set_aside.into_iter().map(|policy| policy.seen_from(source, text)));
        self.strangers += strangers;
        self.unparsed.extend(unparsed.into_iter().map(|span| text.outward(span)));
        self.requests.extend(requests.into_iter().map(|it| Request { span: text.outward(it.span), ..it }));
        self.findings.extend(findings.into_iter().map(|finding| super::outward::finding(finding, text)));
        has_policies
    }

    /// With nothing `implied`, it is in a language that is not read.
    pub(super) fn add(&mut self, mut policy: HostedPolicy<'a>, implied: Option<Implied>) {
        let Some(implied) = implied else { return self.strangers += 1 };
        policy.forms.iter_mut().for_each(|form| form.implied = implied);
        self.push(policy);
    }

    pub(super) fn push(&mut self, policy: HostedPolicy<'a>) {
        let is_in_force = policy.standing == Standing::InForce && policy.forms.iter().any(|it| it.is_read);
        if is_in_force { &mut self.policies } else { &mut self.set_aside }.push(policy);
    }

    /// Adds `candidate` if it is Huawei's. Returns whether it is a policy of any cloud.
    pub(super) fn add_by_shape(&mut self, mut candidate: HostedPolicy<'a>) -> bool {
        let owners: Vec<Owner> =
            candidate.forms.iter().map(|it| recognize::owner(candidate.text_of(it))).collect();
        if owners.contains(&Owner::Huawei) {
            let mut each = owners.iter();
            candidate.forms.retain(|_| each.next() != Some(&Owner::NoPolicy));
            self.push(candidate);
        } else if owners.contains(&Owner::Other) {
            self.strangers += 1;
        }
        owners.iter().any(|&owner| owner != Owner::NoPolicy)
    }

    /// Does what comments ask for whole policies, and puts them in order.
    pub(super) fn grant_requests(&mut self) {
        for mut policy in [std::mem::take(&mut self.policies), std::mem::take(&mut self.set_aside)].concat() {
            for request in self.requests.iter().filter(|request| request.span.contains(policy.span)) {
                match &request.allowed {
                    Some(codes) => policy.allowed.extend(codes),
                    None if policy.standing == Standing::InForce => policy.standing = Standing::Skipped,
                    None => {}
                }
            }
            self.push(policy);
        }
        self.policies.sort_by_key(|policy| policy.span);
    }

    /// The same, for the `source` that it was found in.
    pub(super) fn in_source<'o>(self, source: &'o str) -> Found<'o> {
        let Self {
            grants, strangers, unparsed, findings, requests, frozen, is_generated, has_secrets, ..
        } = self;
        let [policies, set_aside] = [self.policies, self.set_aside]
            .map(|all| all.into_iter().map(|it| it.in_source(source)).collect());
        Found {
            policies,
            set_aside,
            grants,
            strangers,
            unparsed,
            findings,
            requests,
            frozen,
            is_generated,
            has_secrets,
        }
    }

    /// How many policies are not checked.
    pub(crate) fn skipped(&self) -> usize {
        let set_aside = self.set_aside.iter().filter(|it| it.standing != Standing::SwitchedOff);
        self.strangers + self.unparsed.len() + set_aside.count()
    }
}
