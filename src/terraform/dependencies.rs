//! Finds everything that some arguments depend on, from syntax alone.
//!
//! This is the safety net of a review. It evaluates nothing, so a gap in the evaluator cannot hide an edit from
//! it. When in doubt it reports a dependency.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::file_patterns::{FilePattern, path_arguments};
use super::module::{
    INCIDENTAL_ARGUMENTS, META_ARGUMENTS, Module, ModuleCache, address_of, is_naming_argument,
};
use super::syntax::{Attribute, Block, Body, Expression, Form, Traversal};
use crate::symbolic::Identity;
use crate::text::{Address, InstanceKey, Span};

/// Module calls that are followed from one root. More calls make the result incomplete.
const MOST_CALLS: usize = 20_000;

/// The arguments of a block that the search starts from, or `None` if the block does not matter. The flag says
/// whether the block is a call of a module that is not read.
pub(crate) type Targets<'t> = dyn for<'b> Fn(&Module, &'b Block, bool) -> Option<Vec<&'b str>> + 't;

#[derive(Default)]
pub(crate) struct Dependencies {
    /// Keyed by a name that does not depend on lines or files, such as `module.iam.local.admins`.
    pub(crate) definitions: BTreeMap<String, Definition>,
    /// The root's variables that are reached.
    pub(crate) variables: BTreeSet<String>,
    pub(crate) files: Vec<FileDependency>,
    /// The outputs of other roots that are read through remote state. An empty name stands for all of them.
    pub(crate) remote_outputs: BTreeSet<String>,
    /// The root and every module that it calls.
    pub(crate) modules: Vec<Rc<Module>>,
    /// Whether some target is not read, and so may read any file that it is given.
    pub(crate) runs_unread_code: bool,
    pub(crate) is_incomplete: bool,
}

/// An argument, a local or a block that a target depends on.
pub(crate) struct Definition {
    pub(crate) fingerprint: Identity,
    pub(crate) place: Span,
    /// `None` for a block.
    pub(crate) attribute: Option<Rc<Attribute>>,
    /// The first target that was found to depend on it.
    pub(crate) target: Rc<str>,
}

pub(crate) struct FileDependency {
    pub(crate) pattern: FilePattern,
    /// The function call or the data source's argument that names the file.
    pub(crate) place: Span,
    pub(crate) target: Rc<str>,
}

/// A module as reached through one chain of calls.
struct CalledModule {
    module: Rc<Module>,
    address: Address,
    caller: Option<(usize, Rc<Block>)>,
    callees: BTreeMap<String, usize>,
}

struct DependencySearch<'r> {
    root: &'r Path,
    contexts: Vec<CalledModule>,
    /// Bodies whose argument of this name still has to be searched for references.
    pending: Vec<(usize, Rc<Block>, String)>,
    target: Rc<str>,
    found: Dependencies,
}

pub(crate) fn find(cache: &mut ModuleCache<'_>, root: Rc<Module>, targets: &Targets<'_>) -> Dependencies {
    let folder: PathBuf = root.folder.clone();
    let context =
        CalledModule { module: root, address: Address::default(), caller: None, callees: BTreeMap::new() };
    let mut search = DependencySearch {
        root: &folder,
        contexts: vec![context],
        pending: Vec::new(),
        target: "".into(),
        found: Dependencies::default(),
    };
    search.load_callees(cache);
    for index in 0..search.contexts.len() {
        for block in &search.contexts[index].module.clone().body.blocks {
            let context = &search.contexts[index];
            let is_unread = block.keyword == "module" && !context.callees.contains_key(block.label(0));
            if let Some(arguments) = targets(&context.module, block, is_unread) {
                search.target = format!("{}{}", context.address.as_prefix(), address_of(block)).into();
                search.reach_block(index, block, &|name| arguments.contains(&name));
                search.follow_references();
            }
        }
    }
    Dependencies {
        modules: search.contexts.into_iter().map(|context| context.module).collect(),
        ..search.found
    }
}

impl DependencySearch<'_> {
    fn load_callees(&mut self, cache: &mut ModuleCache<'_>) {
        let mut index = 0;
        while let Some(CalledModule { module, address, .. }) = self.contexts.get(index) {
            let module = module.clone();
            let address = address.clone();
            for call in module.body.blocks.iter().filter(|block| block.keyword == "module") {
                let Ok(callee) = cache.callee(self.root, &address, &module, call) else { continue };
                let mut chain = std::iter::successors(Some(index), |&inner| {
                    Some(self.contexts[inner].caller.as_ref()?.0)
                });
                if chain.any(|outer| self.contexts[outer].module.folder == callee.folder) {
                    continue;
                }
                let next = self.contexts.len();
                if next > MOST_CALLS {
                    self.found.is_incomplete = true;
                    return;
                }
                self.contexts[index].callees.insert(call.label(0).into(), next);
                let address = address.child(&address_of(call), InstanceKey::None);
                self.contexts.push(CalledModule {
                    module: callee,
                    address,
                    caller: Some((index, call.clone())),
                    callees: BTreeMap::new(),
                });
            }
            index += 1;
        }
    }

    /// Returns whether the definition is new.
    fn add(
        &mut self,
        context: usize,
        name: &str,
        place: Span,
        attribute: Option<&Rc<Attribute>>,
        fingerprint: impl FnOnce() -> Identity,
    ) -> bool {
        let key = format!("{}{name}", self.contexts[context].address.as_prefix());
        let is_new = !self.found.definitions.contains_key(&key);
        if is_new {
            let definition = Definition {
                fingerprint: fingerprint(),
                place,
                attribute: attribute.cloned(),
                target: self.target.clone(),
            };
            self.found.definitions.insert(key, definition);
        }
        is_new
    }

    /// Reaches the `wanted` arguments of a block, and whatever decides whether and where the block exists.
    fn reach_block(&mut self, context: usize, block: &Rc<Block>, wanted: &dyn Fn(&str) -> bool) {
        let address = block.unique_name();
        if self.add(context, &address, block.keyword_span, None, Identity::default) {
            if let Some((caller, call)) = self.contexts[context].caller.clone() {
                self.reach_block(caller, &call, &|_| false);
            }
        }
        for (name, place) in block.body.names() {
            let places_the_block = matches!(name, "count" | "for_each" | "provider" | "providers")
                || (name == "lifecycle" && block.switch().is_some())
                || (block.keyword == "module" && matches!(name, "source" | "version"));
            let fingerprint = || block.body.fingerprint_of(name);
            if (places_the_block || wanted(name))
                && self.add(
                    context,
                    &format!("{address}.{name}"),
                    place,
                    block.body.attribute(name),
                    fingerprint,
                )
            {
                self.pending.push((context, block.clone(), name.into()));
            }
        }
    }

    fn follow_references(&mut self) {
        while let Some((context, block, name)) = self.pending.pop() {
            let mut expressions = Vec::new();
            expressions_of(&block.body, Some(&name), &mut expressions);
            for expression in expressions {
                for path in path_arguments(&block, &name, expression) {
                    self.add_file(context, path, path.span);
                }
                expression.walk(&mut |inner| {
                    self.visit(context, inner);
                    true
                });
            }
        }
    }

    fn add_file(&mut self, context: usize, path: &Expression, place: Span) {
        let pattern = FilePattern::of(path, &self.contexts[context].module, self.root);
        self.found.files.push(FileDependency { pattern, place, target: self.target.clone() });
    }

    fn visit(&mut self, context: usize, expression: &Expression) {
        match &expression.form {
            Form::Call { name, arguments, .. } if name.contains("file") && !arguments.is_empty() => {
                self.add_file(context, &arguments[0], expression.span);
            }
            Form::Steps(start, steps) => {
                if let Form::Name(root) = &start.form {
                    self.reach_reference(
                        context,
                        root,
                        &steps.iter().map(|(step, _)| step).collect::<Vec<_>>(),
                    );
                }
            }
            _ => {}
        }
    }

    fn reach_reference(&mut self, context: usize, root: &str, steps: &[&Traversal]) {
        let length = if matches!(root, "data" | "ephemeral") { 2 } else { 1 };
        let names: Vec<String> = steps.iter().take(length).map_while(|step| step.constant()).collect();
        let Some(name) = names.first() else { return };
        let module = self.contexts[context].module.clone();
        if root == "local" {
            if let Some((block, local)) = module.local_with_block(name) {
                if self.add(context, &format!("local.{name}"), local.name_span, Some(local), || {
                    local.value.fingerprint()
                }) {
                    self.pending.push((context, block.clone(), name.clone()));
                }
            }
            return;
        }
        let Some(block) = module.block(&format!("{root}.{}", names.join("."))) else { return };
        // After a block with instances, the first step picks the instance.
        let has_instances = block.body.attribute("count").or(block.body.attribute("for_each")).is_some();
        let mut rest = steps.iter().skip(length + usize::from(has_instances)).map(|step| step.constant());
        let attribute = rest.next().flatten();
        match root {
            "var" => self.reach_variable(context, block),
            "module" => self.reach_outputs(context, block, attribute.as_deref()),
            _ => {
                if matches!(block.label(0), "terraform_remote_state" | "tfe_outputs") {
                    self.found.remote_outputs.insert(rest.next().flatten().unwrap_or_default());
                }
                self.reach_attribute(context, block, attribute.as_deref());
            }
        }
    }

    fn reach_variable(&mut self, context: usize, variable: &Rc<Block>) {
        self.reach_block(context, variable, &|name| matches!(name, "default" | "type" | "nullable"));
        match self.contexts[context].caller.clone() {
            Some((caller, call)) => self.reach_block(caller, &call, &|name| name == variable.label(0)),
            None => _ = self.found.variables.insert(variable.label(0).into()),
        }
    }

    fn reach_outputs(&mut self, context: usize, call: &Rc<Block>, wanted: Option<&str>) {
        let Some(&callee) = self.contexts[context].callees.get(call.label(0)) else {
            return self.reach_block(context, call, &|name| !META_ARGUMENTS.contains(&name));
        };
        self.reach_block(context, call, &|_| false);
        for output in &self.contexts[callee].module.clone().body.blocks {
            if output.keyword == "output" && wanted.is_none_or(|name| name == output.label(0)) {
                self.reach_block(callee, output, &|name| name == "value");
            }
        }
    }

    /// An attribute that the configuration does not set may be computed from any argument.
    fn reach_attribute(&mut self, context: usize, block: &Rc<Block>, attribute: Option<&str>) {
        let is_managed = block.keyword == "resource";
        let is_named = block.body.names().into_keys().any(is_naming_argument);
        self.reach_block(context, block, &|name| match attribute {
            _ if META_ARGUMENTS.contains(&name) => false,
            Some("id") if is_managed && is_named => is_naming_argument(name),
            Some(attribute) if is_managed => name == attribute || !INCIDENTAL_ARGUMENTS.contains(&name),
            _ => true,
        });
    }
}

/// Collects the expressions of the argument or nested blocks called `name`, or those of the whole body.
fn expressions_of<'b>(body: &'b Body, name: Option<&str>, found: &mut Vec<&'b Expression>) {
    let is_wanted = |own: &str| name.is_none_or(|name| name == own);
    found.extend(
        body.attributes
            .iter()
            .filter(|attribute| is_wanted(&attribute.name))
            .map(|attribute| &attribute.value),
    );
    for block in body.blocks.iter().filter(|block| is_wanted(block.made_name())) {
        expressions_of(&block.body, None, found);
    }
}

/// The outputs that a Terragrunt file reads as `dependency.NAME.outputs.OUTPUT`. An empty name stands for all.
pub(crate) fn dependency_outputs(file: &Module) -> BTreeSet<String> {
    let mut outputs = BTreeSet::new();
    let mut expressions = Vec::new();
    expressions_of(&file.body, None, &mut expressions);
    for expression in expressions {
        expression.walk(&mut |inner| {
            if let Form::Steps(start, steps) = &inner.form {
                if matches!(&start.form, Form::Name(root) if root == "dependency") {
                    outputs.insert(steps.get(2).and_then(|(step, _)| step.constant()).unwrap_or_default());
                }
            }
            true
        });
    }
    outputs
}
