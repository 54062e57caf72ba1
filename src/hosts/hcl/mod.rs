//! Terraform's source: heredocs, quoted strings, `jsonencode` and objects, wherever they stand.

mod blocks;
mod locals;
mod places;
mod syntax;
mod writer;

use std::collections::HashSet;

use locals::Locals;
use places::{Place, Role, Survey};
use syntax::{Call, Expression};
use tree_sitter::Node;
use writer::Writer;

use super::attributes::{Holds, Setting};
use super::finds::Finds;
use super::layer::{Layer, Notation};
use super::policy::{HostedPolicy, Implied};
use super::{holes, likeness};
use crate::diagnostic::{Impostor, Input};
use crate::text::{Span, has_hole};
use crate::vocabulary::Kind;

/// Parsing takes about a hundred times as much memory as the text.
const LARGEST: usize = 4 << 20;

pub(super) fn find(source: &str) -> Finds<'_> {
    let mut finds = Finds::default();
    // Nearly every file is ruled out here, without being parsed.
    if !["tatement", "Version", "policy_document", "trust_policy"].iter().any(|word| source.contains(word)) {
        return finds;
    }
    let broken =
        |offset: usize| likeness::may_hold_a_policy(source).then(|| Input::BrokenSource.at(Span::at(offset)));
    let Some(tree) = (source.len() <= LARGEST).then(|| syntax::parse(source)).flatten() else {
        finds.findings.extend(broken(0));
        return finds;
    };
    let Survey { places, requests, first_error } = Survey::of(source, tree.root_node());
    finds.findings.extend(first_error.and_then(broken));
    finds.requests = requests;
    let mut search =
        Search { source, locals: &Locals::of(source, tree.root_node()), finds, used: HashSet::new() };
    places.iter().for_each(|place| search.at(place));
    search.finds
}

struct Search<'l, 's, 't> {
    source: &'s str,
    locals: &'l Locals<'s, 't>,
    finds: Finds<'s>,
    /// The nodes that are part of a policy already.
    used: HashSet<usize>,
}

impl<'l, 's, 't> Search<'l, 's, 't> {
    fn at(&mut self, place: &Place<'t>) {
        match place.role {
            Role::Attribute { holds, resource } => self.attribute(place, place.node, holds, resource, 0),
            Role::Blocks => {
                let mut writer = Writer::new(self.source, self.locals);
                blocks::write(
                    &mut writer,
                    self.source,
                    place.node,
                    &blocks::statements(self.source, place.node),
                );
                self.keep(place, writer, Notation::TerraformBlocks, |_| {
                    Some(Some(Implied::Kind(Kind::Classic)))
                });
            }
            _ if self.used.contains(&place.node.id()) => {}
            Role::Object => {
                let mut writer = Writer::new(self.source, self.locals);
                writer.value(place.node);
                self.keep(place, writer, Notation::TerraformValue, |_| None);
            }
            Role::Text => {
                if let Some((writer, notation)) = self.written(place.node) {
                    self.keep(place, writer, notation, |_| None);
                }
            }
        }
    }

    fn attribute(
        &mut self,
        place: &Place<'t>,
        value: Node<'t>,
        holds: Holds,
        resource: Node<'t>,
        depth: usize,
    ) {
        match self.locals.resolve(value).0 {
            _ if depth > 4 => self.finds.skipped += 1,
            Expression::Either(branches) => {
                branches.into_iter().for_each(|it| self.attribute(place, it, holds, resource, depth + 1))
            }
            Expression::Call(Call { name: "trimspace" | "chomp", arguments, .. }) if arguments.len() == 1 => {
                self.attribute(place, arguments[0], holds, resource, depth + 1)
            }
            Expression::Scalar(_) => {}
            _ => match self.written(value) {
                Some((writer, notation)) if writer.draft.inner.text.contains('{') => {
                    let (source, locals, items) = (self.source, self.locals, syntax::items(resource));
                    let setting =
                        |name: &str| setting(source, locals, syntax::attribute(source, &items, name));
                    self.keep(place, writer, notation, |text| Some(holds.implied(setting, text)));
                }
                _ => self.finds.skipped += usize::from(syntax::text(self.source, value) != "\"\""),
            },
        }
    }

    /// The text of a string or of `jsonencode`, and how that is written.
    fn written(&self, node: Node<'t>) -> Option<(Writer<'l, 's, 't>, Notation)> {
        let notation = match self.locals.resolve(node).0 {
            Expression::Template(template) if syntax::is_heredoc(template) => Notation::TerraformText,
            Expression::Template(_) => Notation::TerraformString,
            Expression::Call(Call { name: "jsonencode", .. }) => Notation::TerraformValue,
            _ => return None,
        };
        let mut writer = Writer::new(self.source, self.locals);
        writer.text(node);
        Some((writer, notation))
    }

    /// `implied` gives nothing for a place that is not known, where the shape decides.
    fn keep(
        &mut self,
        place: &Place<'t>,
        writer: Writer<'l, 's, 't>,
        notation: Notation,
        implied: impl FnOnce(&str) -> Option<Option<Implied>>,
    ) {
        let Writer { draft, used, .. } = writer;
        let span = syntax::span(place.node);
        let policy = holes::policy(self.source, span, Layer { inner: draft.inner, notation });
        let policy = HostedPolicy { origin: Some(place.address.as_str().into()), ..policy };
        let before = self.finds.policies.len();
        let is_policy = match (implied(policy.text()), draft.directive) {
            (implied, Some(directive)) => {
                let is_policy =
                    implied.map_or_else(|| likeness::may_hold_a_policy(policy.text()), |it| it.is_some());
                self.finds
                    .findings
                    .extend(is_policy.then(|| Input::NotChecked(Impostor::TerraformTemplate).at(directive)));
                is_policy
            }
            (Some(implied), None) => {
                self.finds.add(policy, implied);
                true
            }
            (None, None) => self.finds.add_by_shape(policy),
        };
        if is_policy {
            self.used.extend(used);
        }
        if self.finds.policies.len() > before {
            self.finds.findings.extend(draft.findings);
        }
    }
}

fn setting<'s, 't>(source: &'s str, locals: &Locals<'s, 't>, value: Option<Node<'t>>) -> Setting {
    let Some(value) = value else { return Setting::Absent };
    let mut writer = Writer::new(source, locals);
    writer.text(value);
    let text = writer.draft.inner.text;
    if has_hole(&text) { Setting::Unknown } else { Setting::Is(text) }
}
