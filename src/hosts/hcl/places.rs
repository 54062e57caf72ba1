//! One walk over the tree, for the places where a policy may stand.

use tree_sitter::Node;

use super::blocks;
use super::syntax::{self, span};
use crate::hosts::attributes::{self, Holds};
use crate::hosts::comments::{self, Request};
use crate::text::floor_boundary;

/// No policy stands deeper, and each level would be written again as a candidate.
const DEEPEST: usize = 120;

pub(super) struct Place<'t> {
    pub(super) node: Node<'t>,
    pub(super) role: Role<'t>,
    /// Such as `huaweicloud_identity_role.read.policy`.
    pub(super) address: String,
}

#[derive(Clone, Copy)]
pub(super) enum Role<'t> {
    /// The value of an attribute that is known to hold a policy.
    Attribute { holds: Holds, resource: Node<'t> },
    /// A resource with `statement` blocks.
    Blocks,
    /// A string, or a call of `jsonencode`.
    Text,
    /// It may become a policy elsewhere.
    Object,
}

pub(super) struct Survey<'t> {
    /// Those that say most about their policy come first, so that a local is read as part of what uses it.
    pub(super) places: Vec<Place<'t>>,
    pub(super) requests: Vec<Request>,
    pub(super) first_error: Option<usize>,
}

struct Walk<'s, 't> {
    source: &'s str,
    has_requests: bool,
    path: Vec<&'s str>,
    survey: Survey<'t>,
}

impl<'t> Survey<'t> {
    pub(super) fn of(source: &str, root: Node<'t>) -> Self {
        let survey =
            Self { places: Vec::new(), requests: Vec::new(), first_error: first_error(source, root) };
        let mut walk = Walk { source, has_requests: source.contains("hwpolicy:"), path: Vec::new(), survey };
        walk.visit(root, 0);
        walk.survey.places.sort_by_key(|place| match place.role {
            Role::Attribute { .. } | Role::Blocks => 0,
            Role::Text => 1,
            Role::Object => 2,
        });
        walk.survey
    }
}

fn first_error(source: &str, root: Node<'_>) -> Option<usize> {
    let mut node = Some(root).filter(Node::has_error)?;
    while let Some(inner) = node.children(&mut node.walk()).find(Node::has_error).filter(|_| !node.is_error())
    {
        node = inner;
    }
    Some(floor_boundary(source, node.start_byte()))
}

impl<'s, 't> Walk<'s, 't> {
    fn visit(&mut self, node: Node<'t>, depth: usize) {
        let (source, outer_path) = (self.source, self.path.len());
        let written = syntax::text(source, node);
        if depth > DEEPEST {
            self.survey.first_error.get_or_insert(node.start_byte());
            return;
        }
        match node.kind() {
            "block" => self.block(node),
            "attribute" => self.path.extend(syntax::names(source, node)),
            "object_elem" => self.path.extend(
                node.child_by_field_name("key").map(|key| syntax::text(source, key).trim_matches('"')),
            ),
            "string_lit" | "quoted_template" | "heredoc_template" if written.contains("tatement") => {
                self.add(node, Role::Text)
            }
            "function_call" if written.starts_with("jsonencode") => self.add(node, Role::Text),
            "object" if written.contains("Statement") => self.add(node, Role::Object),
            _ => {}
        }
        if self.has_requests
            && matches!(node.kind(), "block" | "attribute" | "object_elem" | "object")
            && source.is_char_boundary(node.start_byte())
        {
            self.survey.requests.extend(comments::above(source, span(node)));
        }
        let is_prose = self.path.len() > outer_path
            && matches!(self.path.last(), Some(&("description" | "error_message")));
        // Where nothing says `Statement`, only a known attribute, a local or a comment can lead to a policy.
        let is_barren = node.kind() == "expression"
            && !self.has_requests
            && !written.contains("tatement")
            && !written.contains("jsonencode");
        if !is_prose && !is_barren {
            node.named_children(&mut node.walk()).for_each(|child| self.visit(child, depth + 1));
        }
        self.path.truncate(outer_path);
    }

    fn block(&mut self, block: Node<'t>) {
        let names = syntax::names(self.source, block);
        match names[..] {
            ["resource", resource_type, name] => {
                self.path.extend([resource_type, name]);
                self.resource(block, resource_type);
            }
            ["locals"] => self.path.push("local"),
            ["variable", name] => self.path.extend(["var", name]),
            _ => self.path.extend(names),
        }
    }

    fn resource(&mut self, resource: Node<'t>, resource_type: &str) {
        for (name, holds) in attributes::of(resource_type) {
            if let Some(value) = syntax::attribute(self.source, &syntax::items(resource), name) {
                self.path.push(name);
                self.add(value, Role::Attribute { holds, resource });
                self.path.pop();
            }
        }
        if attributes::has_blocks(resource_type) && !blocks::statements(self.source, resource).is_empty() {
            self.add(resource, Role::Blocks);
        }
    }

    fn add(&mut self, node: Node<'t>, role: Role<'t>) {
        if !node.has_error() && node.end_byte() <= self.source.len() {
            self.survey.places.push(Place { node, role, address: self.path.join(".") });
        }
    }
}
