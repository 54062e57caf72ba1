//! From each root through every call to every resource, for the policies that they declare.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use crate::diagnostic::Cause;
use crate::hosts::found::Found;
use crate::hosts::policy::{Form, HostedPolicy, Standing};
use crate::hosts::providers::{self, Argument, Bearing, Grant, Sent};
use crate::json::first_misfit;
use crate::lexer::Lexer;
use crate::symbolic::{Assumption, Hole, Identity, Note, Text};
use crate::terraform::{Block, Evaluator, Instance, Scope, address_of};
use crate::text::Span;

/// A module, or an instance of a block in one, and what must hold for it to be there.
#[derive(Clone)]
pub(super) struct Site {
    pub(super) scope: Scope,
    /// That of its root, such as `envs/prod:`.
    pub(super) root: Rc<str>,
    pub(super) assumed: Vec<Assumption>,
    pub(super) standing: Standing,
}

pub(super) struct Walk<'f> {
    pub(super) evaluator: Evaluator<'f>,
    pub(super) found: Found<'static>,
    pub(super) wants_grants: bool,
    /// Each module that was entered, in order.
    pub(super) sites: Vec<Site>,
    pub(super) entered: HashSet<PathBuf>,
    /// In order of their first form, and by their name and place.
    declared: Vec<HostedPolicy<'static>>,
    by_name: HashMap<(String, Span), usize>,
}

impl<'f> Walk<'f> {
    pub(super) fn new(evaluator: Evaluator<'f>, wants_grants: bool) -> Self {
        let (found, sites, entered, declared, by_name) = Default::default();
        Self { evaluator, found, wants_grants, sites, entered, declared, by_name }
    }

    pub(super) fn root(&mut self, scope: Scope, root: &str) {
        self.module(Site { scope, root: root.into(), assumed: Vec::new(), standing: Standing::InForce });
        self.by_name.clear();
        std::mem::take(&mut self.declared).into_iter().for_each(|policy| self.found.push(policy));
    }

    fn module(&mut self, site: Site) {
        let module = site.scope.module().clone();
        self.entered.insert(module.folder.clone());
        for block in &module.body.blocks {
            let resource_type = if block.keyword == "resource" { block.label(0) } else { "" };
            let mut arguments = providers::arguments(resource_type);
            arguments.retain(|it| block.body.names().contains_key(it.name()));
            let is_call = block.keyword == "module";
            let grant = providers::grant(resource_type).filter(|_| self.wants_grants);
            if arguments.is_empty()
                && grant.is_none()
                && !(is_call && (self.wants_grants || module.callee(block).is_some()))
            {
                continue;
            }
            for (instance, inner) in self.instances(block, &site) {
                let address = format!("{}{}{}", site.scope.prefix(), address_of(block), instance.key);
                arguments.iter().for_each(|argument| self.policy(block, argument, &address, &inner));
                grant.into_iter().for_each(|row| self.grant(block, row, &address, &inner));
                if is_call && !self.call(block, &instance, &address, inner) {
                    break;
                }
            }
        }
        self.sites.push(site);
    }

    /// A block without any is still read, as if it had one.
    pub(super) fn instances(&mut self, block: &Block, site: &Site) -> Vec<(Instance, Site)> {
        let mut ways = self.evaluator.each_way(&site.assumed, |it| it.instances(block, &site.scope));
        if !ways.are_all {
            let any = self.evaluator.any_way(&site.assumed, |it| it.instances(block, &site.scope));
            ways.answers = vec![(site.assumed.clone(), any)];
        }
        let inner = |instance: Instance, mut assumed: Vec<Assumption>, standing| {
            assumed.extend(instance.repeats.map(|it| Assumption {
                subject: Identity::of(("any", it)),
                equals: None,
                holds: true,
            }));
            let site = Site { scope: instance.scope.clone(), root: site.root.clone(), assumed, standing };
            (instance, site)
        };
        let each = ways
            .answers
            .into_iter()
            .flat_map(|(assumed, all)| all.into_iter().map(move |it| (it, assumed.clone())));
        let mut all: Vec<_> =
            each.map(|(instance, assumed)| inner(instance, assumed, site.standing)).collect();
        if all.is_empty() {
            let supposed = self.evaluator.supposed_instance(block, &site.scope);
            all.extend(supposed.map(|it| inner(it, site.assumed.clone(), Standing::SwitchedOff)));
        }
        all
    }

    /// Returns whether more instances are worth trying.
    fn call(&mut self, block: &Rc<Block>, instance: &Instance, address: &str, site: Site) -> bool {
        let cause = match self.evaluator.any_way(&site.assumed, |it| it.callee(block, instance)) {
            Ok(scope) => {
                self.module(Site { scope, ..site });
                return true;
            }
            Err(cause) => cause,
        };
        if self.wants_grants {
            self.grant(block, (&[], Bearing::Call), address, &site);
        }
        if !matches!(cause, Cause::RemoteModule(_)) {
            // Any policy may be in there.
            let texts = matches!(cause, Cause::TooLarge | Cause::TooDeep)
                .then_some(&self.evaluator.modules.sources.text);
            let hole = Hole::new(
                Identity::of((address, texts.filter(|_| self.wants_grants))),
                address,
                cause,
                block.keyword_span,
            );
            let policy =
                HostedPolicy::inside("", block.keyword_span, Text::of_hole(hole.into(), block.keyword_span));
            self.declare(policy, address, address, &site);
        }
        !self.evaluator.is_spent()
    }

    fn policy(&mut self, block: &Block, argument: &Argument, address: &str, site: &Site) {
        let (body, name) = (&block.body, argument.name());
        let span = body.attribute(name).map_or(block.span, |it| it.value.span);
        let sent = |it: &mut Evaluator<'_>| match it.argument(body, name, &site.scope) {
            Some(value) => argument.sent(&value, span, &mut |other| it.argument(body, other, &site.scope)),
            None => Sent::Nothing,
        };
        let mut is_stranger = false;
        let policy = self.in_every_form(site, |it| match sent(it) {
            Sent::Policy(policy) => Some(*policy),
            other => {
                is_stranger |= matches!(other, Sent::OtherLanguage);
                None
            }
        });
        self.found.strangers += usize::from(is_stranger && site.standing == Standing::InForce);
        if let Some(mut policy) = policy {
            let target =
                |it: &mut Evaluator<'_>| argument.target(&mut |other| it.argument(body, other, &site.scope));
            policy.target =
                self.wants_grants.then(|| self.evaluator.any_way(&site.assumed, target)).flatten();
            let origin =
                if body.attribute(name).is_some() { format!("{address}.{name}") } else { address.into() };
            self.declare(policy, address, &origin, site);
        }
    }

    /// What `make` gives, with a form for each way that its unknown conditions can go.
    pub(super) fn in_every_form(
        &mut self,
        site: &Site,
        mut make: impl FnMut(&mut Evaluator<'_>) -> Option<HostedPolicy<'static>>,
    ) -> Option<HostedPolicy<'static>> {
        let ways = self.evaluator.each_way(&site.assumed, &mut make);
        let assuming = |(assumed, policy): (Vec<Assumption>, Option<HostedPolicy<'static>>)| {
            policy.map(|mut policy| {
                policy.forms[0].assumed = assumed;
                policy
            })
        };

        let mut policy = ways.answers.into_iter().filter_map(assuming).reduce(joined)?;
        // One round of a loop over a hole is not the first, the last and the middle one at once.
        let is_torn = |form: &Form| {
            form.text.as_ref().is_some_and(|text| {
                text.notes().iter().any(|(_, note)| matches!(note, Note::Repeated(_)))
                    && first_misfit(Lexer::new(text.as_str())).is_some()
            })
        };
        if policy.forms.len() > 1 && !policy.forms.iter().all(is_torn) {
            policy.forms.retain(|form| !is_torn(form));
        }
        if policy.forms.len() > 1 || !ways.are_all {
            let general = assuming((site.assumed.clone(), self.evaluator.any_way(&site.assumed, make)));
            policy.document = general.as_ref().and_then(|it| it.document.clone());
            policy.general_form = general.filter(|_| !ways.are_all).map(|mut it| it.forms.remove(0));
        }
        Some(policy)
    }

    fn declare(&mut self, policy: HostedPolicy<'static>, address: &str, origin: &str, site: &Site) {
        let policy = site.name(policy, address, origin);
        let index = *self.by_name.entry((origin.into(), policy.span)).or_insert(self.declared.len());
        match self.declared.get_mut(index) {
            None => self.declared.push(policy),
            Some(known) if known.standing == policy.standing => {
                *known = joined(std::mem::take(known), policy)
            }
            Some(known) if known.standing == Standing::SwitchedOff => *known = policy,
            Some(_) => {}
        }
    }

    pub(super) fn grant(&mut self, block: &Block, row: (&[&str], Bearing), address: &str, site: &Site) {
        let (name, all) =
            (format!("{}{address}", site.root), block.body.names().into_keys().collect::<Vec<_>>());
        let grant = self.evaluator.any_way(&site.assumed, |it| {
            let of_type = if row.1 == Bearing::Call { "module" } else { block.label(0) };
            Grant::of((&name, of_type, block.keyword_span), row, &all, &mut |name| {
                it.peek(&block.body, name, &site.scope)
            })
        });
        let grant = grant.filter(|_| site.standing == Standing::InForce);
        self.found.grants.extend(grant.map(|it| Grant { assumed: site.assumed.clone(), ..it }));
    }
}

impl Site {
    pub(super) fn name(
        &self,
        policy: HostedPolicy<'static>,
        address: &str,
        origin: &str,
    ) -> HostedPolicy<'static> {
        let [address, origin] = [address, origin].map(|it| Some(format!("{}{it}", self.root).into()));
        HostedPolicy { address, origin, standing: self.standing, ..policy }
    }
}

/// One policy with the forms of both.
fn joined(mut policy: HostedPolicy<'static>, other: HostedPolicy<'static>) -> HostedPolicy<'static> {
    policy.is_sensitive |= other.is_sensitive;
    policy.target = policy
        .target
        .map(|ours| if other.target == Some(ours) { ours } else { Identity::of((ours, other.target)) });
    policy.general_form = policy.general_form.or(other.general_form);
    policy.forms.extend(other.forms);
    policy
}
