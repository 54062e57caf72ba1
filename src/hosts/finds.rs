use std::sync::Arc;

use super::comments::Request;
use super::layer::Layer;
use super::policy::{HostedPolicy, Implied};
use crate::diagnostic::{Edit, Finding, Fix};

/// What a host found in its text.
#[derive(Clone, Debug, Default)]
pub(super) struct Finds<'a> {
    pub(super) policies: Vec<HostedPolicy<'a>>,
    /// Policies in a language that is not read, and those that are unknown until apply.
    pub(super) skipped: usize,
    /// About the text round the policies.
    pub(super) findings: Vec<Finding>,
    /// What comments ask for.
    pub(super) requests: Vec<Request>,
    /// The text is JSON that a tool wrote. Its own syntax is checked, and it is never fixed.
    pub(super) is_generated: bool,
    /// Some of the text is marked sensitive, so no excerpt of it may be shown.
    pub(super) has_secrets: bool,
}

impl<'a> Finds<'a> {
    /// Adds what `host` finds in the text that `layer` has taken out of `source`. Returns whether it found a policy.
    pub(super) fn search(
        &mut self,
        source: &'a str,
        layer: Layer,
        host: impl FnOnce(&str) -> Finds<'_>,
    ) -> bool {
        let layer = Arc::new(layer);
        let Finds { policies, skipped, findings, requests, .. } = host(&layer.inner.text);
        let has_policies = !policies.is_empty();
        self.policies.extend(policies.into_iter().map(|policy| policy.seen_from(source, &layer)));
        self.skipped += skipped;
        self.requests
            .extend(requests.into_iter().map(|it| Request { span: layer.inner.outward(it.span), ..it }));
        for Finding { span, problem, fix, .. } in findings {
            let edit = |edit: &Edit| {
                Some(Edit { span: layer.inner.editable(edit.span)?, text: layer.notation.write(&edit.text) })
            };
            let fix = fix.and_then(|fix| {
                Some(Fix { edits: fix.edits.iter().map(edit).collect::<Option<_>>()?, ..fix })
            });
            self.findings.push(Finding {
                span: layer.inner.outward(span),
                problem,
                related: Vec::new(),
                fix,
            });
        }
        has_policies
    }

    /// Does what comments ask for whole policies, and puts the rest in order.
    pub(super) fn grant_requests(&mut self) {
        let before = self.policies.len();
        self.policies.retain_mut(|policy| {
            let mut covering = self.requests.iter().filter(|request| request.span.contains(policy.span));
            covering.all(|request| {
                request.allowed.as_ref().inspect(|codes| policy.allowed.extend(*codes)).is_some()
            })
        });
        self.skipped += before - self.policies.len();
        self.policies.sort_by_key(|policy| policy.span);
    }

    /// With nothing `implied`, it is in a language that is not read.
    pub(super) fn add(&mut self, policy: HostedPolicy<'a>, implied: Option<Implied>) {
        match implied {
            Some(implied) => self.policies.push(HostedPolicy { implied, ..policy }),
            None => self.skipped += 1,
        }
    }
}
