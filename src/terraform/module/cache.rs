//! Loads each module once, and finds the module that a call refers to.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::downloaded::Manifest;
use super::{Module, Syntax, Tool, address_of};
use crate::diagnostic::Cause;
use crate::sources::{Files, SourceFile, SourceMap};
use crate::terraform::syntax::{Block, Body, SyntaxError};
use crate::text::Address;

pub(crate) struct ModuleCache<'f> {
    pub(crate) files: &'f dyn Files,
    pub(crate) sources: SourceMap,
    pub(crate) tool: Tool,
    /// See [`Module::load`].
    pub(crate) is_idle: fn(&str) -> bool,
    modules: HashMap<(PathBuf, Tool), Option<Rc<Module>>>,
    values_files: HashMap<PathBuf, (Rc<Body>, Option<SyntaxError>)>,
    manifests: HashMap<PathBuf, Manifest>,
}

impl<'f> ModuleCache<'f> {
    pub(crate) fn new(files: &'f dyn Files, sources: SourceMap) -> Self {
        Self {
            files,
            sources,
            tool: Tool::Either,
            is_idle: |_| false,
            modules: HashMap::new(),
            values_files: HashMap::new(),
            manifests: HashMap::new(),
        }
    }

    pub(crate) fn file(&mut self, path: &Path) -> Option<&SourceFile> {
        self.sources.load(path, self.files)
    }

    /// Supplies a module that is not to be read from its folder.
    pub(crate) fn insert(&mut self, module: Module) {
        self.modules.insert((module.folder.clone(), self.tool), Some(module.into()));
    }

    pub(crate) fn module(&mut self, folder: &Path) -> Option<Rc<Module>> {
        let load =
            || Module::load(folder, self.tool, self.files, &mut self.sources, self.is_idle).map(Rc::new);
        self.modules.entry((folder.into(), self.tool)).or_insert_with(load).clone()
    }

    /// The attributes of a variable file, and the place where the file stops parsing.
    pub(crate) fn values_file(&mut self, path: &Path) -> (Rc<Body>, Option<SyntaxError>) {
        let Some(&SourceFile { span, fault, .. }) = self.file(path) else { return Default::default() };
        let parse = || {
            let (body, syntax_fault) = Syntax::of_values_file(path).parse(&self.sources.traced(span));
            (Rc::new(body), fault.map(|offset| SyntaxError { offset, is_too_deep: false }).or(syntax_fault))
        };
        self.values_files.entry(path.into()).or_insert_with(parse).clone()
    }

    /// The module that `call` loads. `caller` is the module at `address` in the root module in `root`.
    pub(crate) fn callee(
        &mut self,
        root: &Path,
        address: &Address,
        caller: &Module,
        call: &Block,
    ) -> Result<Rc<Module>, Cause> {
        if let Some(folder) = caller.callee(call) {
            let source = call.body.constant("source").unwrap_or_default();
            return self.module(&folder).ok_or_else(|| Cause::Unreadable(source.into()));
        }
        let manifest = self.manifests.entry(root.into()).or_insert_with(|| Manifest::read(root, self.files));
        let folder = manifest.folder_of(address, call);
        folder
            .and_then(|folder| self.module(&folder))
            .ok_or_else(|| Cause::RemoteModule(address_of(call).into()))
    }
}
