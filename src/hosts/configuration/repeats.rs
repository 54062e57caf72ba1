//! Keeps a policy that several deployments have from being checked and counted once for each of them.

use std::collections::HashSet;
use std::sync::Arc;

use crate::hosts::found::Found;
use crate::model::Policy;
use crate::symbolic::Identity;
use crate::text::Span;

#[derive(Default)]
pub(super) struct KnownPolicies {
    places: HashSet<(Option<Arc<str>>, Span)>,
    texts: HashSet<Identity>,
    unread_modules: HashSet<Span>,
}

impl KnownPolicies {
    /// Returns what `found` adds to the earlier deployments. A deployment that `is_counted` keeps everything.
    pub(super) fn without_repeats(&mut self, mut found: Found, is_counted: bool) -> Found {
        for policies in [&mut found.policies, &mut found.set_aside] {
            policies.retain_mut(|policy| {
                policy.is_repeat = !self.places.insert((policy.origin.clone(), policy.span)) && !is_counted;
                self.texts.insert(text_and_origins(policy)) || is_counted
            });
        }
        found.unread_modules.retain(|&call| self.unread_modules.insert(call) || is_counted);
        if !is_counted {
            found.foreign_policies = 0;
        }
        found
    }
}

fn text_and_origins(policy: &Policy) -> Identity {
    let texts: Vec<&str> = policy.variants.iter().map(|variant| variant.text.as_str()).collect();
    Identity::of((policy.origin(), policy.span, texts, policy.origins().collect::<Vec<_>>()))
}
