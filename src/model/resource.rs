//! Objects that affect access in ways that are not modelled. A change to one is unknown unless it plainly narrows.

use std::collections::{BTreeMap, BTreeSet};

use super::principal::Declaration;
use crate::diagnostic::Cause;
use crate::sources::Location;
use crate::symbolic::{Assumption, Identity};

#[derive(Clone, Debug)]
pub(crate) struct Resource {
    pub(crate) declaration: Declaration,
    pub(crate) class: ResourceClass,
    pub(crate) location: Location,
    pub(crate) existence: Existence,
    /// The arguments that matter. One that is null or empty is left out.
    pub(crate) arguments: BTreeMap<String, Argument>,
    /// Where the resource is, and how it is tagged. These matter when they change, and are not in the fingerprint.
    pub(crate) placement: BTreeMap<String, Argument>,
    /// The resource exists only if all of these hold.
    pub(crate) conditions: Vec<Assumption>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ResourceClass {
    /// A resource of this type, such as `kms_grant`.
    Access(String),
    /// Accounts or permissions inside one service, such as a database user. These are out of scope.
    ServiceOwn(String),
    UnreadModule {
        source: String,
        cause: Cause,
    },
    /// A provider block or Terragrunt setting, which decides the account that everything else is created in.
    Provider,
    /// An `import` block, which puts an existing object in the place of a declared one.
    Import,
    /// An edit that can reach `target`, but that no evaluation has read.
    Uncompared {
        target: String,
    },
    /// A `local-exec` provisioner, an `external` data source or a Terragrunt hook.
    Program,
    /// The call of a module that was read from a download, which may be older than what the call now selects.
    Download,
    /// A changed file that may affect access, and that nothing has compared.
    UnreadFile(Unread),
    /// A change that a plan postpones.
    Deferred,
}

/// Why a file that is not compared may affect access.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unread {
    /// It holds a policy.
    Policy,
    /// It declares a resource for a tool other than Terraform.
    Resource,
    /// It is a Terragrunt file of a kind that is not evaluated.
    Terragrunt,
}

/// What adding or removing a resource does to access.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Existence {
    /// Adding it may grant more, and removing it does not.
    Grants,
    /// The resource grants only what its arguments grant.
    Carries,
    /// Removing it may grant more. Adding it is safe if all its arguments are at their narrowest.
    Restricts,
    /// Neither adding nor removing it grants more.
    Harmless,
    /// Both adding and removing it may grant more.
    Either,
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    /// The items of a list, or the single value.
    pub(crate) items: BTreeSet<Identity>,
    /// `None` if the value is sensitive.
    pub(crate) shown: Option<String>,
    pub(crate) location: Location,
    pub(crate) narrowing: Narrowing,
}

/// Which change of an argument is known to grant nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Narrowing {
    None,
    FewerItems,
    /// Setting it to the value with this identity.
    To(Identity),
    /// Lowering its rank. The default is the rank that it has if it is left out.
    Ranked {
        rank: Option<i64>,
        default: Option<i64>,
    },
    /// The argument says which object the others apply to, so it matters only if they do.
    Identifies,
    /// The argument grants nothing when the resource is added or removed, but any change of it is unknown.
    OnlyWhenChanged,
}

impl ResourceClass {
    /// Whether this stands for an edit, and has no arguments of its own.
    pub(crate) fn is_an_edit(&self) -> bool {
        matches!(self, Self::Uncompared { .. } | Self::UnreadFile(_))
    }
}

impl Argument {
    /// Whether the argument grants nothing by itself.
    pub(crate) fn is_narrowest(&self) -> bool {
        match self.narrowing {
            Narrowing::To(narrowest) => self.items.iter().all(|&item| item == narrowest),
            Narrowing::Identifies | Narrowing::OnlyWhenChanged => true,
            Narrowing::None | Narrowing::FewerItems | Narrowing::Ranked { .. } => false,
        }
    }
}

impl Resource {
    pub(crate) fn argument(&self, name: &str) -> Option<&Argument> {
        self.arguments.get(name).or_else(|| self.placement.get(name))
    }

    pub(crate) fn all_arguments(&self) -> impl Iterator<Item = (&String, &Argument)> {
        self.arguments.iter().chain(&self.placement)
    }

    /// Equal for two resources that differ only in their address, and in where they are written.
    pub(crate) fn identity(&self) -> Identity {
        let placement: Vec<_> =
            self.placement.iter().map(|(name, argument)| (name, &argument.items)).collect();
        Identity::of((self.fingerprint(), placement))
    }

    /// Like the identity, without the placement. Approvals of version 1 store it.
    pub(crate) fn fingerprint(&self) -> Identity {
        let class = match &self.class {
            ResourceClass::Access(name)
            | ResourceClass::ServiceOwn(name)
            | ResourceClass::UnreadModule { source: name, .. } => name,
            ResourceClass::Provider => "provider",
            ResourceClass::Import => "import",
            ResourceClass::Program => "program",
            ResourceClass::Download => "download",
            ResourceClass::Deferred => "deferred",
            ResourceClass::Uncompared { .. } | ResourceClass::UnreadFile(_) => "edit",
        };
        let arguments: Vec<_> =
            self.arguments.iter().map(|(name, argument)| (name, &argument.items)).collect();
        Identity::of((class, &self.declaration.provider, arguments, &self.conditions))
    }
}
