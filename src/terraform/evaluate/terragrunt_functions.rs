//! The functions with which the files of a Terragrunt unit find and read each other.

use std::path::Path;

use super::Evaluator;
use super::scope::{Scope, TerragruntFolders};
use crate::sources::{folder_of, normal, with_slashes};
use crate::terraform::syntax::Block;
use crate::terraform::value::{Computed, List, Map, Sequence, Stop, Value};
use crate::text::Span;

impl Evaluator<'_> {
    /// The file as `read_terragrunt_config` and an exposed `include` show it.
    fn configuration(&mut self, scope: &Scope, place: Span) -> Value {
        let module = scope.module().clone();
        self.once(scope, Span::default(), "read_terragrunt_config", |evaluator| {
            let mut locals = Map::default();
            let blocks = module.body.blocks.iter().filter(|block| block.keyword == "locals");
            for attribute in blocks.flat_map(|block| &block.body.attributes) {
                let _ = locals
                    .insert(Value::made(&attribute.name, place), evaluator.value(&attribute.value, scope));
            }
            let locals = locals.finish().at(place);
            let (scopes, inputs) = evaluator.with_includes(scope, place);
            let code: Vec<_> = scopes.iter().map(|scope| scope.module().identity()).collect();
            let mut configuration =
                Map::open(evaluator.settle(Err(Stop::Unsupported), code, &[&locals], place));
            let _ = configuration.insert(Value::made("locals", place), locals);
            let _ = configuration.insert(Value::made("inputs", place), inputs);
            configuration.finish().at(place).frozen()
        })
    }

    /// The value of `include.NAME`.
    pub(super) fn exposed_include(&mut self, include: &Block, scope: &Scope) -> Option<Value> {
        let included = self.included(include, scope)?;
        Some(self.configuration(&included, include.keyword_span))
    }

    /// `None` if `name` is not one of the functions of Terragrunt that are evaluated.
    pub(super) fn terragrunt_function(
        &mut self,
        name: &str,
        arguments: &[Value],
        span: Span,
        scope: &Scope,
    ) -> Option<Computed> {
        let TerragruntFolders { unit, config } = scope.call.terragrunt.as_ref()?;
        let file_folder = &scope.module().folder;
        Some(match (name, arguments) {
            ("get_terragrunt_dir", []) => Ok(Self::absolute(config, span)),
            ("get_original_terragrunt_dir", []) => Ok(Self::absolute(unit, span)),
            ("get_parent_terragrunt_dir", []) if file_folder != config => {
                Ok(Self::absolute(file_folder, span))
            }
            ("get_repo_root", []) => Ok(Self::absolute(Path::new(""), span)),
            ("path_relative_to_include", []) if file_folder != config => {
                let inside = config.strip_prefix(file_folder).map_err(|_| Stop::Unsupported);
                inside.map(|inside| Value::made(&with_slashes(inside), span))
            }
            ("get_path_from_repo_root", []) => Ok(Value::made(&with_slashes(config), span)),
            ("find_in_parent_folders", _) => self.find_in_parent_folders(arguments, span, config),
            ("read_terragrunt_config", [path, fallback @ ..]) => {
                let file = Self::below_top(path)
                    .map_or_else(|| path.string().map(|path| normal(&config.join(path))), Ok);
                file.and_then(|file| {
                    let folders = TerragruntFolders { unit: unit.clone(), config: folder_of(&file).into() };
                    match self.terragrunt_scope(&file, &folders) {
                        Some(inner) => Ok(self.configuration(&inner, span)),
                        None => fallback.first().cloned().ok_or(Stop::Unreadable(with_slashes(&file).into())),
                    }
                })
            }
            ("run_cmd", _) => {
                self.commands.push(List::of(Sequence::Tuple, arguments.into(), None).at(span));
                return None;
            }
            _ => return None,
        })
    }

    fn find_in_parent_folders(&mut self, arguments: &[Value], span: Span, folder: &Path) -> Computed {
        let name = arguments.first().map_or(Ok("terragrunt.hcl".into()), Value::string)?;
        let files = self.modules.files;
        let mut candidates = folder.ancestors().skip(1).map(|folder| folder.join(&name));
        match candidates.find(|path| files.read(path).is_some() || files.list(path).is_some()) {
            Some(path) => Ok(Self::absolute(&path, span)),
            None => arguments.get(1).cloned().ok_or(Stop::Unreadable(name.into())),
        }
    }
}
