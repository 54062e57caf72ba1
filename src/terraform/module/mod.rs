//! A folder's files as one module: its blocks by address, with the override files applied.

mod cache;
mod downloaded;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(crate) use cache::ModuleCache;

use super::syntax::{self, Attribute, Block, Body, Form, SyntaxError, Traversal};
use crate::sources::{Entry, Files, SourceFile, SourceMap, normal};
use crate::symbolic::{Identity, Text};
use crate::text::Span;

/// The arguments that Terraform itself reads.
pub(crate) const META_ARGUMENTS: [&str; 8] =
    ["count", "for_each", "depends_on", "provider", "providers", "lifecycle", "provisioner", "connection"];
/// The arguments that no computed attribute depends on.
pub(super) const INCIDENTAL_ARGUMENTS: [&str; 3] = ["tags", "description", "timeouts"];

/// Whether an argument helps to say which object a resource is.
pub(super) fn is_naming_argument(name: &str) -> bool {
    ["name", "bucket", "alias", "_id"].iter().any(|end| name.ends_with(end))
}

/// The program that reads a module. Terraform ignores `.tofu` files, and OpenTofu lets `x.tofu` replace `x.tf`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Tool {
    Terraform,
    OpenTofu,
    /// Reads the files of both, so that all of them are checked.
    #[default]
    Either,
}

impl Tool {
    fn reads(self, name: &str, names: &[String]) -> bool {
        let (stem, json) = name.strip_suffix(".json").map_or((name, ""), |stem| (stem, ".json"));
        match (self, stem.strip_suffix(".tf")) {
            (Self::OpenTofu, Some(stem)) => !names.contains(&format!("{stem}.tofu{json}")),
            (Self::Terraform, None) => {
                !names.iter().any(|name| name.ends_with(".tf") || name.ends_with(".tf.json"))
            }
            _ => true,
        }
    }
}

/// How a file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Native,
    Json,
    JsonValues,
}

impl Syntax {
    /// The syntax of a file that belongs to the module of its folder.
    pub(crate) fn of_module_file(name: &str) -> Option<Self> {
        let (stem, syntax) =
            name.strip_suffix(".json").map_or((name, Self::Native), |stem| (stem, Self::Json));
        ((stem.ends_with(".tf") || stem.ends_with(".tofu")) && !name.starts_with('.')).then_some(syntax)
    }

    pub(crate) fn of_values_file(path: &Path) -> Self {
        if path.extension().is_some_and(|extension| extension == "json") {
            Self::JsonValues
        } else {
            Self::Native
        }
    }

    pub(crate) fn parse(self, text: &Text) -> (Body, Option<SyntaxError>) {
        match self {
            Self::Native => syntax::parse(text),
            Self::Json => syntax::parse_json(text),
            Self::JsonValues => syntax::parse_json_values(text),
        }
    }
}

/// The precedence of a variable file that Terraform reads by default. A higher rank overrides a lower one.
pub(crate) fn automatic_rank(name: &str) -> Option<u8> {
    match name.strip_suffix(".json").unwrap_or(name) {
        "terraform.tfvars" => Some(0),
        stem => stem.ends_with(".auto.tfvars").then_some(1),
    }
}

#[derive(Debug, Default)]
pub(crate) struct Module {
    pub(crate) folder: PathBuf,
    /// The blocks in the order written. Only a file that is not part of a module has attributes.
    pub(crate) body: Body,
    pub(crate) files: Vec<Span>,
    pub(crate) faults: Vec<SyntaxError>,
    /// The names of the variable files that apply if the module is a root, in order.
    pub(crate) automatic: Vec<String>,
    identity: OnceCell<Identity>,
    /// From each address to its index in the blocks of `body`.
    addresses: HashMap<String, usize>,
    locals: HashMap<String, (Rc<Block>, Rc<Attribute>)>,
    /// How often each local and variable is named. Empty unless every file was read.
    mentions: HashMap<String, usize>,
    /// Files of plain resources, which are parsed only if an expression names a block that the others lack.
    dormant: Vec<Text>,
    awoken: OnceCell<Box<Self>>,
}

impl Module {
    /// Loads one file as a module, without the other files of its folder.
    pub(crate) fn of_file(text: &Text, syntax: Syntax) -> Self {
        let mut module = Self::default();
        module.add(text, syntax, false);
        module
    }

    /// `is_idle` returns true for a file's text if the caller needs none of its blocks.
    pub(crate) fn load(
        folder: &Path,
        tool: Tool,
        files: &dyn Files,
        sources: &mut SourceMap,
        is_idle: fn(&str) -> bool,
    ) -> Option<Self> {
        let name_of = |entry| if let Entry::File(name) = entry { Some(name) } else { None };
        let mut names: Vec<String> = files.list(folder)?.into_iter().filter_map(name_of).collect();
        let is_override = |name: &str| {
            let stem = name.trim_end_matches(".json").trim_end_matches(".tf").trim_end_matches(".tofu");
            stem == "override" || stem.ends_with("_override")
        };
        names.sort_by_cached_key(|name| (is_override(name), automatic_rank(name), name.clone()));
        let has_overrides = names.last().is_some_and(|name| is_override(name));
        let mut module = Self { folder: folder.into(), ..Self::default() };
        for (name, syntax) in names.iter().filter_map(|name| Some((name, Syntax::of_module_file(name)?))) {
            if !tool.reads(name, &names) {
                continue;
            }
            let &SourceFile { span, fault, .. } = sources.load_existing(&folder.join(name), files);
            module.faults.extend(fault.map(|offset| SyntaxError { offset, is_too_deep: false }));
            let text = sources.traced(span);
            let may_sleep = syntax == Syntax::Native && !has_overrides && is_idle(text.as_str());
            match may_sleep.then(|| variables_in_plain_resources(text.as_str())).flatten() {
                Some(variables) => {
                    for name in variables {
                        *module.mentions.entry(name.into()).or_default() += 1;
                    }

                    module.files.push(span);
                    module.dormant.push(text);
                }
                None => module.add(&text, syntax, is_override(name)),
            }
        }
        module.automatic = names.into_iter().filter(|name| automatic_rank(name).is_some()).collect();
        for name in &module.automatic {
            sources.load_existing(&folder.join(name), files);
        }
        if module.faults.is_empty() {
            count_mentions(&module.body, &mut module.mentions);
        } else {
            module.mentions.clear();
        }
        (!module.files.is_empty()).then_some(module)
    }

    fn add(&mut self, text: &Text, syntax: Syntax, is_override: bool) {
        let (body, fault) = syntax.parse(text);
        self.files.push(text.outward(Span::new(0, text.len())));
        self.faults.extend(fault);

        self.body.attributes.extend(body.attributes);
        for block in body.blocks {
            let address = address_of(&block);
            if block.keyword == "locals" {
                self.locals.extend(
                    block
                        .body
                        .attributes
                        .iter()
                        .map(|attribute| (attribute.name.clone(), (block.clone(), attribute.clone()))),
                );
            } else if let Some(&index) = self.addresses.get(&address).filter(|_| is_override) {
                overlay(&mut Rc::make_mut(&mut self.body.blocks[index]).body, &block.body);
                continue;
            }
            self.addresses.entry(address).or_insert(self.body.blocks.len());
            self.body.blocks.push(block);
        }
    }

    /// The block at an address such as `var.region`, `data.a.b` or `output.id`.
    pub(crate) fn block(&self, address: &str) -> Option<&Rc<Block>> {
        const OTHER_ROOTS: [&str; 7] = ["var", "local", "each", "count", "path", "module", "output"];
        let is_resource = || !OTHER_ROOTS.contains(&address.split('.').next().unwrap_or_default());
        let awake = || {
            let mut rest = Self::default();
            for text in &self.dormant {
                rest.add(text, Syntax::Native, false);
            }
            rest.into()
        };
        match self.addresses.get(address) {
            Some(&index) => Some(&self.body.blocks[index]),
            None if self.dormant.is_empty() || !is_resource() => None,
            None => self.awoken.get_or_init(awake).block(address),
        }
    }

    pub(crate) fn local(&self, name: &str) -> Option<&Rc<Attribute>> {
        self.local_with_block(name).map(|(_, local)| local)
    }

    pub(super) fn local_with_block(&self, name: &str) -> Option<&(Rc<Block>, Rc<Attribute>)> {
        self.locals.get(name)
    }

    /// A hash of the whole module that ignores comments and layout.
    pub(crate) fn identity(&self) -> Identity {
        let dormant =
            || self.dormant.iter().map(|text| Syntax::Native.parse(text).0.fingerprint()).collect::<Vec<_>>();
        *self.identity.get_or_init(|| Identity::of((self.body.fingerprint(), dormant())))
    }

    /// Whether the module has its own `provider` block of this name. A block with only an alias is a placeholder.
    pub(super) fn configures_provider(&self, name: &str) -> bool {
        let block = self.addresses.get(&format!("provider.{name}")).map(|&index| &self.body.blocks[index]);
        block.is_some_and(|block| block.body.names().into_keys().any(|argument| argument != "alias"))
    }

    pub(super) fn is_named_once(&self, address: &str) -> bool {
        self.mentions.get(address) == Some(&1)
    }

    /// The folder of the module that `call` names, if it is a local one.
    pub(crate) fn callee(&self, call: &Block) -> Option<PathBuf> {
        let source = call.body.constant("source").filter(|_| call.keyword == "module")?.replace('\\', "/");
        let is_local =
            source.starts_with("./") || source.starts_with("../") || matches!(&*source, "." | "..");
        is_local.then(|| normal(&self.folder.join(source)))
    }
}

/// If a file has only resources, and names nothing of its module but resources and variables, returns each `var.NAME`
/// in it.
fn variables_in_plain_resources(text: &str) -> Option<Vec<&str>> {
    if ["local", "variable", "module", "output", "moved", "import", "removed", "provider"]
        .iter()
        .any(|word| text.contains(word))
    {
        return None;
    }
    let is_in_a_name = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    let mention = |(at, _)| {
        let rest = text[at..].strip_prefix("var.")?;
        let length = rest.find(|c| !is_in_a_name(c)).filter(|&length| length > 0)?;
        Some(&text[at..at + "var.".len() + length])
    };
    text.match_indices("var")
        .filter(|(at, _)| !text[at + 3..].starts_with(is_in_a_name))
        .map(mention)
        .collect()
}

/// The address by which an expression refers to the block.
pub(crate) fn address_of(block: &Block) -> String {
    let keyword = match &*block.keyword {
        "resource" => None,
        "variable" => Some("var"),
        "locals" => Some("local"),
        other => Some(other),
    };
    let alias = block.body.constant("alias").filter(|_| block.keyword == "provider");
    keyword
        .into_iter()
        .chain(block.labels.iter().chain(&alias).map(String::as_str))
        .collect::<Vec<_>>()
        .join(".")
}

impl Block {
    /// The block's address. A block without labels, such as `moved`, is told from others by its contents.
    pub(super) fn unique_name(&self) -> String {
        if self.labels.is_empty() {
            format!("{}.{}", self.keyword, self.body.fingerprint())
        } else {
            address_of(self)
        }
    }
}

/// Applies an override. An argument replaces the argument of the same name, and a block replaces all blocks of its
/// name.
fn overlay(base: &mut Body, over: &Body) {
    let is_replaced = |name: &str| {
        over.attribute(name).is_some() || over.blocks.iter().any(|block| block.made_name() == name)
    };
    base.attributes.retain(|attribute| !is_replaced(&attribute.name));
    base.blocks.retain(|block| !is_replaced(block.made_name()));
    base.attributes.extend(over.attributes.iter().cloned());
    base.blocks.extend(over.blocks.iter().cloned());
}

fn count_mentions(body: &Body, counts: &mut HashMap<String, usize>) {
    for attribute in &body.attributes {
        attribute.value.walk(&mut |expression| {
            if let Form::Steps(start, steps) = &expression.form {
                if let (Form::Name(root), Some((step, _))) = (&start.form, steps.first()) {
                    if let Some(name) = step.constant().filter(|_| matches!(&**root, "local" | "var")) {
                        *counts.entry(format!("{root}.{name}")).or_default() += 1;
                    }
                }
            }
            true
        });
    }
    for block in &body.blocks {
        count_mentions(&block.body, counts);
    }
}

impl Traversal {
    /// The name that the step selects, which is `a` for both `.a` and `["a"]`.
    pub(crate) fn constant(&self) -> Option<String> {
        match self {
            Self::Attribute(name) => Some(name.clone()),
            Self::Index(syntax::Expression { form: Form::Literal(name), .. }) => name.string().ok(),
            _ => None,
        }
    }
}
