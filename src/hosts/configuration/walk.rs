//! Walks from a root module through every call to every resource, and collects the policies that they declare.

use std::collections::HashMap;
use std::rc::Rc;

use super::targets::Targets;
use crate::hosts::account::Declared;
use crate::hosts::found::Found;
use crate::hosts::providers::{self, Argument, Sent};
use crate::json::first_misfit;
use crate::lexer::Lexer;
use crate::model::{Declaration, Policy, Standing, Variant};
use crate::symbolic::{Assumption, Identity, Note};
use crate::terraform::{Block, Defaults, Evaluator, Instance, Scope, address_of};
use crate::text::{Address, Span};

/// A module or an instance of a block, with what must hold for it to exist.
#[derive(Clone)]
pub(super) struct BlockSite {
    pub(super) scope: Scope,
    /// The root module's folder and a colon, or nothing.
    pub(super) root: std::sync::Arc<str>,
    pub(super) assumed: Vec<Assumption>,
    pub(super) standing: Standing,
    /// The variables whose defaults decide whether this instance exists.
    pub(super) selectors: Defaults,
}

pub(super) struct ModuleWalk<'w, 'f> {
    pub(super) evaluator: &'w mut Evaluator<'f>,
    /// What the declarations of this deployment have in common.
    pub(super) deployment: Declaration,
    pub(super) targets: &'w Targets,
    pub(super) found: Found,
    pub(super) declared: Vec<Declared>,
    pub(super) moves: Vec<(Declaration, Declaration)>,
    pub(super) abandoned: Vec<Declaration>,
    /// Each module that was entered, callees first.
    pub(super) sites: Vec<BlockSite>,
    policies: Vec<Policy>,
    /// Indexes `policies` by origin and place.
    policy_index: HashMap<(String, Span), usize>,
}

impl<'w, 'f> ModuleWalk<'w, 'f> {
    pub(super) fn new(
        evaluator: &'w mut Evaluator<'f>,
        deployment: Declaration,
        targets: &'w Targets,
    ) -> Self {
        Self {
            evaluator,
            deployment,
            targets,
            found: Found::default(),
            declared: Vec::new(),
            moves: Vec::new(),
            abandoned: Vec::new(),
            sites: Vec::new(),
            policies: Vec::new(),
            policy_index: HashMap::new(),
        }
    }

    pub(super) fn site_of(&self, root: &Scope) -> BlockSite {
        BlockSite {
            scope: root.clone(),
            root: self.deployment.root.clone(),
            assumed: Vec::new(),
            standing: Standing::InForce,
            selectors: Defaults::new(),
        }
    }

    pub(super) fn root(&mut self, scope: &Scope) {
        self.module(self.site_of(scope));
        self.policy_index.clear();
        for policy in std::mem::take(&mut self.policies) {
            self.found.push(policy);
        }
    }

    pub(super) fn declaration(&self, address: Address, provider: &str) -> Declaration {
        Declaration { address, provider: provider.into(), ..self.deployment.clone() }
    }

    fn module(&mut self, site: BlockSite) {
        for block in &site.scope.module().clone().body.blocks {
            // The selectors of one block must not be taken for those of the next.
            self.evaluator.take_selectors();
            match &*block.keyword {
                "resource" | "data" => {
                    self.resource(block, &site);
                    self.program(block, &site);
                }
                "module" => self.call(block, &site),
                "provider" => self.provider(block, &site),
                "import" => self.import(block, &site),
                "moved" | "removed" => self.refactoring(block, &site),
                _ => {}
            }
        }
        self.sites.push(site);
    }

    fn resource(&mut self, block: &Block, site: &BlockSite) {
        // A resource that lacks a watched argument may have it on the other side of a change.
        let is_watched = || {
            self.targets.watched.is_on()
                && block.keyword == "resource"
                && providers::split(block.label(0)).is_some()
        };
        let Some(relevant) = self.targets.of_resource(block).or_else(|| is_watched().then(Vec::new)) else {
            return;
        };
        let mut arguments = providers::arguments(block.label(0));
        arguments.retain(|argument| relevant.contains(&argument.name()));
        let provider = self.evaluator.provider_of(block, &site.scope);
        for (instance, inner) in self.instances(block, site) {
            let declaration =
                self.declaration(site.scope.address().child(&address_of(block), instance.key), &provider);
            for argument in &arguments {
                self.policy(block, argument, &declaration, &inner);
            }
            self.access_resource(block, &relevant, declaration, &inner);
        }
    }

    /// A block without instances is still read, as if it had one.
    pub(super) fn instances(&mut self, block: &Block, site: &BlockSite) -> Vec<(Instance, BlockSite)> {
        let mut ways =
            self.evaluator.each_way(&site.assumed, |evaluator| evaluator.instances(block, &site.scope));
        let selectors = &self.evaluator.take_selectors() | &site.selectors;
        if !ways.are_all {
            let any =
                self.evaluator.any_way(&site.assumed, |evaluator| evaluator.instances(block, &site.scope));
            ways.answers = vec![(site.assumed.clone(), any)];
        }
        let site_of = |instance: &Instance, assumed: &[Assumption]| {
            let assumed =
                assumed.iter().copied().chain(instance.repeats.map(Assumption::of_repetition)).collect();
            BlockSite { scope: instance.scope.clone(), assumed, selectors: selectors.clone(), ..site.clone() }
        };
        let mut all = Vec::new();
        for (assumed, instances) in ways.answers {
            all.extend(
                instances.into_iter().map(|instance| (instance.clone(), site_of(&instance, &assumed))),
            );
        }
        if let Some(supposed) =
            all.is_empty().then(|| self.evaluator.supposed_instance(block, &site.scope)).flatten()
        {
            let inner = BlockSite { standing: Standing::SwitchedOff, ..site_of(&supposed, &site.assumed) };
            all.push((supposed, inner));
        }
        all
    }

    fn call(&mut self, block: &Rc<Block>, site: &BlockSite) {
        for (instance, inner) in self.instances(block, site) {
            match self.evaluator.any_way(&inner.assumed, |evaluator| evaluator.callee(block, &instance)) {
                Ok(scope) => {
                    if site.scope.module().callee(block).is_none() {
                        self.downloaded_call(block, scope.address().clone(), &inner);
                    }
                    self.module(BlockSite { scope, ..inner });
                }
                Err(cause) => {
                    self.unread_call(
                        block,
                        site.scope.address().child(&address_of(block), instance.key),
                        cause,
                        &inner,
                    );
                    if self.evaluator.is_spent() {
                        break;
                    }
                }
            }
        }
    }

    fn policy(&mut self, block: &Block, argument: &Argument, declaration: &Declaration, site: &BlockSite) {
        let body = &block.body;
        let name = argument.name();
        let span = body.attribute(name).map_or(block.span, |attribute| attribute.value.span);
        let mut is_foreign = false;
        let policy = self.in_every_variant(site, |evaluator| {
            let value = evaluator.argument(body, name, &site.scope)?;
            match argument.sent(&value, span, &mut |other| evaluator.argument(body, other, &site.scope)) {
                Sent::Policy(policy) => return Some(*policy),
                Sent::OtherLanguage => is_foreign = true,
                Sent::Nothing => {}
            }
            None
        });
        self.found.foreign_policies += usize::from(is_foreign && site.standing == Standing::InForce);
        let Some(mut policy) = policy else { return };
        let target = self.evaluator.any_way(&site.assumed, |evaluator| {
            argument.target(&mut |other| evaluator.argument(body, other, &site.scope))
        });
        argument.declare(&mut policy, declaration, target);
        policy.outlives_its_argument = argument.is_computed();
        let address = declaration.address.to_string();
        let origin =
            if body.attribute(name).is_some() { format!("{address}.{name}") } else { address.clone() };

        self.add_policy(site.name(policy, &address, &origin), origin);
    }

    /// The policy that `make` gives, with a variant for each outcome of its unknown conditions.
    pub(super) fn in_every_variant(
        &mut self,
        site: &BlockSite,
        mut make: impl FnMut(&mut Evaluator<'_>) -> Option<Policy>,
    ) -> Option<Policy> {
        let ways = self.evaluator.each_way(&site.assumed, &mut make);
        let assuming = |(assumed, policy): (Vec<Assumption>, Option<Policy>)| {
            let mut policy = policy?;
            policy.variants[0].assumed = assumed;
            Some(policy)
        };
        let mut policy = ways.answers.into_iter().filter_map(assuming).reduce(joined)?;
        // One iteration of a loop over a hole cannot be the first, the last and a middle iteration at once.
        let is_torn = |variant: &Variant| {
            variant.text.notes().iter().any(|(_, note)| matches!(note, Note::Repeated(_)))
                && first_misfit(Lexer::new(variant.text.as_str())).is_some()
        };
        if policy.variants.len() > 1 && !policy.variants.iter().all(is_torn) {
            policy.variants.retain(|variant| !is_torn(variant));
        }
        if policy.variants.len() > 1 || !ways.are_all {
            let general = assuming((site.assumed.clone(), self.evaluator.any_way(&site.assumed, make)));
            policy.document = general.as_ref().and_then(|general| general.document.clone());
            policy.general_variant =
                general.filter(|_| !ways.are_all).map(|mut general| general.variants.remove(0));
        }
        Some(policy)
    }

    /// An instance that exists under several sets of assumptions is one policy.
    fn add_policy(&mut self, policy: Policy, origin: String) {
        let index = *self.policy_index.entry((origin, policy.span)).or_insert(self.policies.len());
        match self.policies.get_mut(index) {
            None => self.policies.push(policy),
            Some(known) if known.standing == policy.standing => {
                *known = joined(std::mem::take(known), policy)
            }
            Some(known) if known.standing == Standing::SwitchedOff => *known = policy,
            Some(_) => {}
        }
    }
}

impl BlockSite {
    pub(super) fn name(&self, policy: Policy, title: &str, origin: &str) -> Policy {
        let [title, origin] = [title, origin].map(|name| Some(format!("{}{name}", self.root).into()));
        Policy { title, origin, standing: self.standing, ..policy }
    }
}

/// One policy with the variants of both.
fn joined(mut policy: Policy, other: Policy) -> Policy {
    policy.is_sensitive |= other.is_sensitive;
    if policy.target != other.target {
        policy.target = Some(Identity::of((policy.target, other.target)));
    }
    policy.general_variant = policy.general_variant.or(other.general_variant);
    policy.variants.extend(other.variants);
    policy
}
