//! The context of an expression: its module call, and the loops around it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::trace::Defaults;
use crate::symbolic::Identity;
use crate::terraform::module::Module;
use crate::terraform::syntax::{Attribute, Block};
use crate::terraform::value::Value;
use crate::text::Address;

#[derive(Clone)]
pub(crate) struct Scope {
    pub(super) call: Rc<Call>,
    bindings: Option<Rc<Binding>>,
    /// A template file sees only the names that it is given.
    pub(super) is_sealed: bool,
    /// The defaults that the bound names were computed from.
    pub(super) defaults: Rc<Defaults>,
}

/// A module, as a root or as one instance of a `module` block.
pub(super) struct Call {
    /// Two scopes have the same identity if their addresses and `each` values are equal.
    pub(super) id: Identity,
    pub(super) module: Rc<Module>,
    pub(super) address: Address,
    /// The folder that paths start from.
    pub(super) root: PathBuf,
    /// The value of `path.module`.
    pub(super) path: PathBuf,
    pub(super) inputs: Inputs,
    /// Set for a Terragrunt file.
    pub(super) terragrunt: Option<TerragruntFolders>,
}

#[derive(Clone)]
pub(super) struct TerragruntFolders {
    pub(super) unit: PathBuf,
    /// The folder of the unit, or of the file that `read_terragrunt_config` reads. An included file shares it.
    pub(super) config: PathBuf,
}

pub(super) enum Inputs {
    Root(RootInputs),
    Arguments(Rc<Block>, Scope),
}

/// Where the variables of a root module get their values.
#[derive(Clone, Default)]
pub(crate) struct RootInputs {
    /// Read after the files that Terraform loads by default. Later files win.
    pub(crate) var_files: Vec<PathBuf>,
    /// A Terragrunt unit's `inputs`, which any variable file overrides.
    pub(crate) unit_inputs: Option<Value>,
    /// The variables that another file may set. Each is unknown unless it is set here, and may be its default.
    pub(crate) layered: BTreeSet<String>,
    /// The variables that are unknown unless they are set here, whatever their defaults are.
    ///
    /// Each is mapped to the name that identifies its unknown value, so that a renamed variable stays the same.
    pub(crate) overridden: BTreeMap<String, String>,
    /// The variables that something unread may set, each with the identity of that thing.
    pub(crate) set_elsewhere: BTreeMap<String, Identity>,
    pub(super) from_files: HashMap<String, Rc<Attribute>>,
}

impl Call {
    pub(super) fn root(id: Identity, module: Rc<Module>, inputs: RootInputs) -> Self {
        let root = module.folder.clone();
        Self {
            id,
            module,
            address: Address::default(),
            root,
            path: PathBuf::new(),
            inputs: Inputs::Root(inputs),
            terragrunt: None,
        }
    }
}

struct Binding {
    name: String,
    value: Value,
    outer: Option<Rc<Binding>>,
}

impl Scope {
    pub(super) fn of(call: Call) -> Self {
        Self { call: call.into(), bindings: None, is_sealed: false, defaults: Rc::default() }
    }

    pub(crate) fn module(&self) -> &Rc<Module> {
        &self.call.module
    }

    /// The folder that relative paths start from.
    pub(crate) fn working_folder(&self) -> &Path {
        &self.call.root
    }

    pub(crate) fn address(&self) -> &Address {
        &self.call.address
    }

    pub(crate) fn prefix(&self) -> String {
        self.call.address.as_prefix()
    }

    /// A hash of all the code that an expression here can see. It is the identity of last resort for a hole.
    pub(super) fn code_identity(&self) -> Identity {
        let of_call = |scope: &Self| match &scope.call.inputs {
            Inputs::Root(inputs) => {
                let given: BTreeSet<_> = inputs
                    .from_files
                    .values()
                    .map(|attribute| (&attribute.name, attribute.value.fingerprint()))
                    .collect();
                Identity::of((
                    scope.module().identity(),
                    given,
                    inputs.unit_inputs.as_ref().map(Value::identity),
                ))
            }
            Inputs::Arguments(..) => scope.module().identity(),
        };
        Identity::of(self.callers().map(of_call).collect::<Vec<_>>())
    }

    pub(super) fn with_defaults(&self, defaults: &Defaults) -> Self {
        if defaults.is_subset(&self.defaults) {
            return self.clone();
        }
        Self { defaults: Rc::new(&*self.defaults | defaults), ..self.clone() }
    }

    /// The scope of the module's top-level blocks.
    pub(super) fn top(&self) -> Self {
        Self { call: self.call.clone(), bindings: None, is_sealed: false, defaults: Rc::default() }
    }

    pub(crate) fn sealed(&self) -> Self {
        Self { is_sealed: true, ..self.top() }
    }

    /// Binds `name`. The value may be used many times and in any way, so no fix may edit it.
    pub(super) fn with(&self, name: &str, value: Value) -> Self {
        let value = Value { repeats: None, ..value.frozen() };
        let binding = Binding { name: name.into(), value, outer: self.bindings.clone() };
        Self { bindings: Some(binding.into()), ..self.clone() }
    }

    fn bindings(&self) -> impl Iterator<Item = &Binding> {
        std::iter::successors(self.bindings.as_deref(), |binding| binding.outer.as_deref())
    }

    pub(super) fn bound(&self, name: &str) -> Option<&Value> {
        self.bindings().find(|binding| binding.name == name).map(|binding| &binding.value)
    }

    pub(super) fn bound_identity(&self) -> Identity {
        Identity::of(self.bindings().map(|binding| binding.value.identity()).collect::<Vec<_>>())
    }

    /// This scope, and that of each call that leads to it.
    pub(super) fn callers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| match &scope.call.inputs {
            Inputs::Arguments(_, caller) => Some(caller),
            Inputs::Root(_) => None,
        })
    }
}

// A chain of many thousands would overflow the stack if each link dropped the next.
impl Drop for Binding {
    fn drop(&mut self) {
        let mut next = self.outer.take();
        while let Some(mut binding) = next.and_then(Rc::into_inner) {
            next = binding.outer.take();
        }
    }
}
