//! A Terragrunt unit. Its source, inputs, locals and includes are evaluated, and the rest is only recorded.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Evaluator;
use super::scope::{Call, RootInputs, Scope, TerragruntFolders};
use super::trace::PathCertainty;
use crate::sources::{SourceFile, folder_of, normal};
use crate::symbolic::Identity;
use crate::terraform::functions;
use crate::terraform::module::{Module, Syntax};
use crate::terraform::syntax::{Block, SyntaxError};
use crate::terraform::value::{Data, Map, Stop, Value};
use crate::text::Span;

/// These are evaluated where they are used, or cannot change what is deployed.
const WITHOUT_EFFECT: [&str; 16] = [
    "inputs",
    "locals",
    "include",
    "dependency",
    "dependencies",
    "catalog",
    "download_dir",
    "errors",
    "prevent_destroy",
    "retry_max_attempts",
    "retry_sleep_interval_sec",
    "retryable_errors",
    "terraform_version_constraint",
    "terragrunt_version_constraint",
    "remote_state",
    "terraform",
];

/// A `terragrunt.hcl` with the files that it includes.
pub(crate) struct TerragruntUnit {
    pub(crate) place: Span,
    pub(crate) source: Option<Value>,
    /// The folder of the module, if the source is local.
    pub(crate) folder: Option<PathBuf>,
    pub(crate) inputs: Value,
    /// Every construct that is not evaluated, such as `generate`, `extra_arguments` or `exclude`.
    pub(crate) settings: Vec<(String, Value)>,
    /// The hooks, and the commands that the evaluated expressions run.
    pub(crate) programs: Vec<(String, Value)>,
    /// Covers where the state is kept and what is generated, which a move of the unit's folder may change.
    pub(crate) destination: Identity,
    pub(crate) files: Vec<Rc<Module>>,
    /// The scope of the unit's own file.
    pub(crate) scope: Scope,
}

impl Evaluator<'_> {
    pub(crate) fn unit(&mut self, path: &Path) -> Option<TerragruntUnit> {
        self.start_question();
        self.commands.clear();
        let folder = folder_of(path);
        let own =
            self.terragrunt_scope(path, &TerragruntFolders { unit: folder.into(), config: folder.into() })?;
        let place = Span::at(self.modules.file(path)?.span.start());
        let (scopes, inputs) = self.with_includes(&own, place);

        let mut source = None;
        let mut settings = Vec::new();
        let mut programs = Vec::new();
        let mut states = Vec::new();
        for scope in &scopes {
            let body = &scope.module().body;
            states.extend(self.peek(body, "remote_state", scope).map(|state| state.identity()));
            for name in body.names().into_keys().filter(|name| !WITHOUT_EFFECT.contains(name)) {
                settings.extend(self.peek(body, name, scope).map(|value| (name.into(), value)));
            }
            for terraform in body.blocks.iter().filter(|block| block.keyword == "terraform") {
                for name in terraform.body.names().into_keys() {
                    let Some(value) = self.peek(&terraform.body, name, scope) else { continue };
                    match name {
                        "source" => source = Some(value),
                        _ if name.ends_with("_hook") => programs.push((name.into(), value)),
                        _ => settings.push((name.into(), value)),
                    }
                }
            }
        }
        programs.extend(self.commands.drain(..).map(|command| ("run_cmd".into(), command)));
        states.extend(
            settings
                .iter()
                .filter(|(name, _)| name == "generate")
                .map(|(_, value): &(String, Value)| value.identity()),
        );
        Some(TerragruntUnit {
            place,
            folder: source.as_ref().map_or(Some(folder.into()), |source| local_source(source, folder)),
            source,
            inputs,
            settings,
            programs,
            destination: Identity::of(states),
            files: scopes.iter().map(|scope| scope.module().clone()).collect(),
            scope: own,
        })
    }

    /// The files that `own` merges, followed by `own` itself, and their merged inputs.
    pub(super) fn with_includes(&mut self, own: &Scope, place: Span) -> (Vec<Scope>, Value) {
        let mut scopes = Vec::new();
        let mut inputs = Vec::new();
        let mut is_deep = false;
        for include in own.module().body.blocks.iter().filter(|block| block.keyword == "include") {
            let strategy = self.peek(&include.body, "merge_strategy", own).map(|strategy| strategy.string());
            let included = self.included(include, own);
            match (included, strategy.as_ref().map_or(Ok("shallow"), Result::as_deref)) {
                (_, Ok("no_merge")) => {}
                (Some(scope), Ok(strategy @ ("shallow" | "deep"))) => {
                    is_deep |= strategy == "deep";
                    scopes.push(scope);
                }
                // Whatever could not be merged may set any input, or add to it.
                (included, _) => {
                    is_deep |= strategy.is_some();
                    let unread =
                        (include.body.fingerprint(), included.map(|scope| scope.module().identity()));
                    inputs.push(self.settle(Err(Stop::Unsupported), unread, &[], include.span));
                }
            }
        }
        scopes.push(own.clone());
        for scope in &scopes {
            inputs.extend(self.peek(&scope.module().body, "inputs", scope));
        }
        let merged = match is_deep {
            true => self.deeply_merged(&inputs, place),
            false => functions::call("merge", &inputs, place),
        };
        (scopes, self.settle(merged, "merge", &inputs.iter().collect::<Vec<_>>(), place))
    }

    /// An input that several files set is unknown, unless the last of them sets it to a plain value.
    fn deeply_merged(&self, layers: &[Value], place: Span) -> Result<Value, Stop> {
        let mut merged = Map::default();
        for layer in layers {
            let Data::Map(map) = &layer.data else { return Err(Stop::Unsupported) };
            if !map.unknown.is_empty() {
                return Err(Stop::Unsupported);
            }
            for (name, member) in &map.members {
                let may_be_joined =
                    matches!(member.value.data, Data::List(_) | Data::Map(_) | Data::Hole(_) | Data::Null);
                let value = match merged.get(name)?.filter(|_| may_be_joined) {
                    Some(below) => self.settle(
                        Err(Stop::Unsupported),
                        "deep",
                        &[below, &member.value],
                        member.value.place,
                    ),
                    None => member.value.clone().marked_as(layer),
                };
                merged.insert(member.key.clone(), value)?;
            }
        }
        Ok(merged.finish().at(place))
    }

    pub(super) fn included(&mut self, include: &Block, scope: &Scope) -> Option<Scope> {
        let path = Self::path(&self.peek(&include.body, "path", scope)?, scope);
        self.trace.note_file_call(
            include.span,
            if path.is_ok() { PathCertainty::Known } else { PathCertainty::Unknown },
        );
        self.terragrunt_scope(&path.ok()?, scope.call.terragrunt.as_ref()?)
    }

    pub(super) fn terragrunt_scope(&mut self, path: &Path, folders: &TerragruntFolders) -> Option<Scope> {
        let &SourceFile { span, fault, .. } = self.modules.file(path)?;
        self.trace.read_files.insert(span);
        let mut module = Module::of_file(&self.modules.sources.traced(span), Syntax::Native);
        module.folder = folder_of(path).into();
        self.faults.extend(
            module
                .faults
                .iter()
                .copied()
                .chain(fault.map(|offset| SyntaxError { offset, is_too_deep: false })),
        );
        let id = Identity::of((path, &folders.unit, &folders.config));
        Some(Scope::of(Call {
            terragrunt: Some(folders.clone()),
            ..Call::root(id, module.into(), RootInputs::default())
        }))
    }
}

fn local_source(source: &Value, unit_folder: &Path) -> Option<PathBuf> {
    if let Some(path) = Evaluator::below_top(source) {
        return Some(path);
    }
    let written = source
        .string()
        .ok()
        .filter(|written| written.starts_with('.') && matches!(source.data, Data::Text(_)))?;
    Some(normal(&unit_folder.join(written)))
}
