//! Where an expression stands: in which call of which module, and under which loops.

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use crate::symbolic::Identity;
use crate::terraform::module::Module;
use crate::terraform::syntax::{Attribute, Block};
use crate::terraform::value::Value;

#[derive(Clone)]
pub(crate) struct Scope {
    pub(super) call: Rc<Call>,
    bindings: Option<Rc<Binding>>,
    /// A template file sees only the names that it is given.
    pub(super) is_sealed: bool,
}

/// A module, as a root or as one instance of a `module` block.
pub(super) struct Call {
    /// The same for the same address, with the same `each`.
    pub(super) id: Identity,
    pub(super) module: Rc<Module>,
    /// Such as `module.iam["a"].`, or nothing.
    pub(super) prefix: String,
    /// The folder that paths start from.
    pub(super) root: PathBuf,
    /// What `path.module` is.
    pub(super) path: PathBuf,
    pub(super) inputs: Inputs,
    /// That of its text and of all its callers'.
    pub(super) identity: Identity,
}

pub(super) enum Inputs {
    /// From files of variables.
    Given(HashMap<String, Rc<Attribute>>),
    Arguments(Rc<Block>, Scope),
}

struct Binding {
    name: String,
    value: Value,
    outer: Option<Rc<Binding>>,
}

impl Scope {
    pub(super) fn of(call: Call) -> Self {
        Self { call: call.into(), bindings: None, is_sealed: false }
    }

    pub(crate) fn module(&self) -> &Rc<Module> {
        &self.call.module
    }

    pub(crate) fn prefix(&self) -> &str {
        &self.call.prefix
    }

    /// That of the module's own blocks.
    pub(super) fn top(&self) -> Self {
        Self { call: self.call.clone(), bindings: None, is_sealed: false }
    }

    pub(crate) fn sealed(&self) -> Self {
        Self { is_sealed: true, ..self.top() }
    }

    /// What is bound may be used many times and in any way, so it is not edited.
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
            Inputs::Given(_) => None,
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
