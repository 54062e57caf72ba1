//! Replaced by [`Project`](crate::hosts::Project) and [`Snapshot`](crate::hosts::Snapshot).

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::hosts::{Document, Modules};
use crate::model::{Extent, Location, Mistake, Model, Policy, Standing, SystemPolicies, Variant};
use crate::pipeline::Options;
use crate::sources::Place;
use crate::text::{Lang, Span};
use crate::vocabulary::Kind;

/// The policies of any number of files, including whatever looks like a policy and could not be read.
#[derive(Clone, Debug, Default)]
#[deprecated(note = "use `hwpolicy::hosts::Project`")]
pub struct Inventory<'a> {
    pub(super) model: Model,
    /// One for each policy of `model`.
    pub(super) named: Vec<NamedPolicy<'a>>,
    /// In the order of their offsets.
    homes: Vec<Home<'a>>,
}

/// A policy of an [`Inventory`].
#[derive(Clone, Debug)]
#[deprecated(note = "use `hwpolicy::model::Policy`")]
pub struct NamedPolicy<'a> {
    pub(super) policy: Policy,
    home: Home<'a>,
}

/// A policy under one outcome of its unknown conditions. The spans of a citation refer to its text.
#[derive(Clone, Copy, Debug)]
#[deprecated(note = "use `hwpolicy::questions::CitedPolicy`")]
pub struct Reading<'a> {
    pub(super) policy: &'a NamedPolicy<'a>,
    pub(super) variant: &'a Variant,
}

/// The borrowed text that some of an inventory's locations refer to, starting at offset `base`.
#[derive(Clone, Debug)]
struct Home<'a> {
    base: usize,
    text: HomeText<'a>,
}

#[derive(Clone, Debug)]
enum HomeText<'a> {
    File(Arc<str>, &'a str),
    Modules(&'a Modules),
}

impl<'a> Home<'a> {
    fn end(&self) -> usize {
        let length = match self.text {
            HomeText::File(_, text) => text.len(),
            HomeText::Modules(modules) => modules.sources.text.len(),
        };
        self.base + length + 1
    }

    fn unshifted(&self, Location(span): Location) -> Span {
        Span::new(span.start() - self.base, span.end() - self.base)
    }

    fn place(&self, location: Location) -> Place<'a> {
        let span = self.unshifted(location);
        match self.text {
            HomeText::File(ref name, text) => Place { file: name.to_string(), text, span },
            HomeText::Modules(modules) => modules.sources.place(Location(span)),
        }
    }

    fn mistake(&self, mistake: &Mistake) -> (Place<'a>, Diagnostic) {
        let diagnostic = match self.text {
            HomeText::File(..) => mistake.diagnostic.clone(),
            HomeText::Modules(modules) => {
                Mistake { location: Location(self.unshifted(mistake.location)), ..mistake.clone() }
                    .in_file(&modules.sources)
            }
        };
        (self.place(mistake.location), diagnostic)
    }
}

impl<'a> Inventory<'a> {
    /// Makes an empty inventory.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the policies of `document`, which is the file called `file`.
    pub fn add_document(&mut self, file: &str, document: &Document<'a>) {
        self.add_file(file, document.source(), document.model(file, &SystemPolicies::default()));
    }

    pub(super) fn add_file(&mut self, file: &str, text: &'a str, model: Model) {
        self.add(vec![model], HomeText::File(file.into(), text));
    }

    /// Adds the policies of `modules`, each with the `options` of its file.
    pub fn add_modules(&mut self, modules: &'a Modules, options: &dyn Fn(&Path) -> Options) {
        let mut models = modules.models.clone();
        for policy in
            models.iter_mut().flat_map(|model| &mut model.policies).filter(|policy| policy.is_written())
        {
            policy.set_options(options(policy.path_of_text(&modules.sources)));
        }
        self.add(models, HomeText::Modules(modules));
    }

    fn add(&mut self, models: Vec<Model>, text: HomeText<'a>) {
        let home = Home { base: self.homes.last().map_or(0, Home::end), text };
        for model in models {
            self.model.append(model, home.base);
        }
        let added = self.model.policies[self.named.len()..].iter();
        self.named.extend(added.map(|policy| NamedPolicy { policy: policy.clone(), home: home.clone() }));
        self.homes.push(home);
    }

    fn home_of(&self, location: Location) -> &Home<'a> {
        &self.homes[self.homes.partition_point(|home| home.base <= location.0.start()).saturating_sub(1)]
    }

    pub(super) fn place(&self, location: Location) -> Place<'a> {
        self.home_of(location).place(location)
    }

    pub(super) fn mistake(&self, mistake: &Mistake) -> (Place<'a>, Diagnostic) {
        self.home_of(mistake.location).mistake(mistake)
    }

    /// For each block without an instance, its policy. A review mentions these in its notes.
    pub(super) fn switched_off(&self) -> HashMap<&str, &Policy> {
        self.model
            .policies
            .iter()
            .filter(|policy| policy.standing == Standing::SwitchedOff)
            .map(|policy| (policy.name(), policy))
            .collect()
    }

    /// Returns how many policies of another cloud or language were left out.
    pub fn strangers(&self) -> usize {
        self.model.foreign_policies
    }

    /// Returns the policies that exist once the configuration is applied, in the order in which they were added.
    pub fn policies(&self) -> impl Iterator<Item = &NamedPolicy<'a>> {
        self.named.iter().filter(|named| {
            named.policy.is_written()
                && named.policy.is_selected
                && named.policy.standing != Standing::SwitchedOff
        })
    }
}

impl<'a> NamedPolicy<'a> {
    /// See [`Policy::name`].
    pub fn name(&self) -> &str {
        self.policy.name()
    }

    /// See [`Policy::is_called`].
    pub fn is_called(&self, name: &str) -> bool {
        self.policy.is_called(name)
    }

    /// See [`Policy::origin`].
    pub fn origin(&self) -> Option<&str> {
        self.policy.origin()
    }

    /// Returns where the policy is declared.
    pub fn place(&self) -> Place<'a> {
        self.home.place(self.policy.location())
    }

    /// See [`Policy::kind`].
    pub fn kind(&self) -> Option<Kind> {
        self.policy.kind()
    }

    /// See [`Policy::extent`].
    pub fn extent(&self) -> Extent {
        self.policy.extent()
    }

    /// See [`Policy::why`].
    pub fn why(&self, lang: Lang) -> Vec<String> {
        self.policy.why(lang)
    }

    /// See [`Policy::document`].
    pub fn document(&self) -> Option<String> {
        self.policy.document()
    }

    /// See [`Policy::is_sensitive`].
    pub fn is_sensitive(&self) -> bool {
        self.policy.is_sensitive()
    }

    pub(super) fn mistake(&self, mistake: &Mistake) -> (Place<'a>, Diagnostic) {
        self.home.mistake(mistake)
    }
}

impl<'a> Reading<'a> {
    /// Returns the policy that this is a reading of.
    pub fn policy(&self) -> &'a NamedPolicy<'a> {
        self.policy
    }

    /// Returns where a range of the reading's text is written.
    pub fn locate(&self, span: Span) -> Place<'a> {
        self.policy.home.place(self.policy.policy.locate(self.variant, span))
    }
}
