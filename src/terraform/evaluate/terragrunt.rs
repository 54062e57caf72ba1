//! A Terragrunt unit: its source, its inputs, and the functions with which its files find each other.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Evaluator;
use super::scope::{Call, RootInputs, Scope};
use super::trace::PathCertainty;
use crate::sources::{SourceFile, folder_of, normal, with_slashes};
use crate::symbolic::Identity;
use crate::terraform::functions;
use crate::terraform::module::{Module, Syntax};
use crate::terraform::syntax::{Block, SyntaxError};
use crate::terraform::value::{Computed, Data, Map, Stop, Value};
use crate::text::Span;

/// A `terragrunt.hcl` with the files that it includes.
pub(crate) struct TerragruntUnit {
    pub(crate) place: Span,
    pub(crate) source: Option<Value>,
    /// The folder of the module, if the source is local.
    pub(crate) folder: Option<PathBuf>,
    pub(crate) inputs: Value,
    /// What decides the account and adds code or arguments: `generate`, `extra_arguments` and the like.
    pub(crate) settings: Vec<(String, Value)>,
    pub(crate) files: Vec<Rc<Module>>,
    /// The scope of the unit's own file.
    pub(crate) scope: Scope,
}

impl Evaluator<'_> {
    pub(crate) fn unit(&mut self, path: &Path) -> Option<TerragruntUnit> {
        self.start_question();
        let folder = folder_of(path);
        let own = self.terragrunt_scope(path, folder)?;
        let place = Span::at(self.modules.file(path)?.span.start());
        let mut scopes = Vec::new();
        let mut inputs = Vec::new();
        let mut settings = Vec::new();
        for include in own.module().body.blocks.iter().filter(|block| block.keyword == "include") {
            let included = self.included(include, &own);
            let is_shallow =
                include.body.constant("merge_strategy").is_none_or(|strategy| strategy == "shallow");
            if included.is_none() || !is_shallow {
                // Whatever could not be merged may set any input that the unit leaves out.
                let text = included.as_ref().map(|scope| scope.module().identity());
                inputs.push(self.settle(
                    Err(Stop::Unsupported),
                    (include.body.fingerprint(), text),
                    &[],
                    include.span,
                ));
            }
            scopes.extend(included);
        }
        scopes.push(own.clone());

        let mut source = None;
        for scope in &scopes {
            let body = &scope.module().body;
            inputs.extend(self.peek(body, "inputs", scope));
            settings.extend(self.peek(body, "generate", scope).map(|value| ("generate".into(), value)));
            for terraform in body.blocks.iter().filter(|block| block.keyword == "terraform") {
                source = self.peek(&terraform.body, "source", scope).or(source);
                let extra = self.peek(&terraform.body, "extra_arguments", scope);
                settings.extend(extra.map(|value| ("extra_arguments".into(), value)));
            }
        }
        let merged = functions::call("merge", &inputs, place);
        let inputs = self.settle(merged, "merge", &inputs.iter().collect::<Vec<_>>(), place);
        let module_folder = match &source {
            Some(source) => local_source(source, folder),
            None => Some(folder.into()),
        };
        let files = scopes.iter().map(|scope| scope.module().clone()).collect();
        Some(TerragruntUnit { place, source, folder: module_folder, inputs, settings, files, scope: own })
    }

    fn included(&mut self, include: &Block, scope: &Scope) -> Option<Scope> {
        let path = self.peek(&include.body, "path", scope)?;
        let certainty =
            if Self::path(&path, scope).is_ok() { PathCertainty::Known } else { PathCertainty::Unknown };
        self.trace.note_file_call(include.span, certainty);
        self.terragrunt_scope(&Self::path(&path, scope).ok()?, &scope.call.root)
    }

    /// The scope of the Terragrunt file at `path`, when it is read for the unit in `unit_folder`.
    fn terragrunt_scope(&mut self, path: &Path, unit_folder: &Path) -> Option<Scope> {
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
        let mut call = Call::root(Identity::of((path, unit_folder)), module.into(), RootInputs::default());
        call.root = unit_folder.into();
        call.is_terragrunt = true;
        Some(Scope::of(call))
    }

    /// The file as `read_terragrunt_config` and an exposed `include` show it.
    fn configuration(&mut self, scope: &Scope, place: Span) -> Value {
        let module = scope.module().clone();
        self.once(scope, Span::default(), "read_terragrunt_config", |evaluator| {
            let mut locals = Map::default();
            for attribute in module
                .body
                .blocks
                .iter()
                .filter(|block| block.keyword == "locals")
                .flat_map(|block| &block.body.attributes)
            {
                let _ = locals
                    .insert(Value::made(&attribute.name, place), evaluator.value(&attribute.value, scope));
            }
            let mut configuration =
                Map::open(evaluator.settle(Err(Stop::Unsupported), module.identity(), &[], place));
            let _ = configuration.insert(Value::made("locals", place), locals.finish().at(place));
            if let Some(inputs) = evaluator.peek(&module.body, "inputs", scope) {
                let _ = configuration.insert(Value::made("inputs", place), inputs);
            }
            configuration.finish().at(place).frozen()
        })
    }

    /// The value of `include.NAME`.
    pub(super) fn exposed_include(&mut self, include: &Block, scope: &Scope) -> Option<Value> {
        let included = self.included(include, scope)?;
        Some(self.configuration(&included, include.keyword_span))
    }

    /// `None` if `name` is not one of Terragrunt's functions.
    pub(super) fn terragrunt_function(
        &mut self,
        name: &str,
        arguments: &[Value],
        span: Span,
        scope: &Scope,
    ) -> Option<Computed> {
        let unit_folder = &scope.call.root;
        let file_folder = &scope.module().folder;
        Some(match (name, arguments) {
            ("get_terragrunt_dir" | "get_original_terragrunt_dir", []) => {
                Ok(Self::absolute(unit_folder, span))
            }
            ("get_parent_terragrunt_dir", []) if file_folder != unit_folder => {
                Ok(Self::absolute(file_folder, span))
            }
            ("get_repo_root", []) => Ok(Self::absolute(Path::new(""), span)),
            ("path_relative_to_include", []) if file_folder != unit_folder => {
                let inside = unit_folder.strip_prefix(file_folder).map_err(|_| Stop::Unsupported);
                inside.map(|inside| Value::made(&with_slashes(inside), span))
            }
            ("find_in_parent_folders", _) => self.find_in_parent_folders(arguments, span, unit_folder),
            ("read_terragrunt_config", [path, fallback @ ..]) => {
                Self::path(path, scope).and_then(|file| match self.terragrunt_scope(&file, unit_folder) {
                    Some(inner) => Ok(self.configuration(&inner, span)),
                    None => fallback.first().cloned().ok_or(Stop::Unreadable(with_slashes(&file).into())),
                })
            }
            _ => return None,
        })
    }

    fn find_in_parent_folders(&mut self, arguments: &[Value], span: Span, unit_folder: &Path) -> Computed {
        let name = arguments.first().map_or(Ok("terragrunt.hcl".into()), Value::string)?;
        let files = self.modules.files;
        let mut candidates = unit_folder.ancestors().skip(1).map(|folder| folder.join(&name));
        match candidates.find(|path| files.read(path).is_some() || files.list(path).is_some()) {
            Some(path) => Ok(Self::absolute(&path, span)),
            None => arguments.get(1).cloned().ok_or(Stop::Unreadable(name.into())),
        }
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
