//! The files that a path expression could name, judged from its syntax.

use std::path::Path;

use super::module::Module;
use super::syntax::{Block, Expression, Form, Part};
use crate::sources::{normal, with_slashes};

/// Stands for text that the syntax does not give.
const ANY: char = '\0';
/// Stands for `path.module`.
const MODULE: char = '\u{1}';
const DEEPEST_LOCAL: usize = 8;

/// Matches every path with this start and end.
#[derive(Clone, Debug, Default)]
pub(crate) struct FilePattern {
    start: String,
    end: String,
}

impl FilePattern {
    /// `path` is written in `module`, and relative paths start from `root`.
    pub(super) fn of(path: &Expression, module: &Module, root: &Path) -> Self {
        let outline = outline(path, module, 0);
        let (base, outline) = match outline.strip_prefix(MODULE) {
            Some(rest) => (&*module.folder, format!(".{rest}")),
            None => (root, outline),
        };
        let mut pieces = outline.split([ANY, MODULE]);
        let first = pieces.next().unwrap_or_default();
        let end = pieces.next_back().unwrap_or_default().rsplit("./").next().unwrap_or_default().into();
        if first.is_empty() || outline[first.len()..].contains("..") {
            return Self { start: String::new(), end };
        }
        let start = with_slashes(&normal(&base.join(first)));
        Self { start: if start == "." { String::new() } else { start }, end }
    }

    pub(crate) fn matches(&self, path: &Path) -> bool {
        let path = with_slashes(path);
        path.starts_with(&self.start) && path.ends_with(&self.end)
    }

    pub(crate) fn has_known_ending(&self) -> bool {
        !self.end.is_empty()
    }
}

fn outline(expression: &Expression, module: &Module, depth: usize) -> String {
    match &expression.form {
        Form::Literal(value) => value.string().unwrap_or(ANY.into()),
        Form::Template(parts) => {
            let of_part = |part: &Part| match part {
                Part::Literal(text) => text.as_str().to_owned(),
                Part::Interpolation(inner, _) => outline(inner, module, depth),
                _ => ANY.into(),
            };
            parts.iter().map(of_part).collect()
        }
        Form::Steps(start, steps) if steps.len() == 1 => match (&start.form, steps[0].0.constant()) {
            (Form::Name(root), Some(name)) if root == "path" && name == "module" => MODULE.into(),
            (Form::Name(root), Some(_)) if root == "path" => ".".into(),
            (Form::Name(root), Some(name)) if root == "local" && depth < DEEPEST_LOCAL => {
                module.local(&name).map_or(ANY.into(), |local| outline(&local.value, module, depth + 1))
            }
            _ => ANY.into(),
        },
        _ => ANY.into(),
    }
}

/// The parts of an argument that a provider opens as files, such as `filename` of `data "local_file"`.
pub(super) fn path_arguments<'e>(block: &Block, name: &str, value: &'e Expression) -> Vec<&'e Expression> {
    let is_path =
        matches!(name, "filename" | "source_file" | "source_dir" | "working_dir" | "program" | "path");
    match &value.form {
        _ if !is_path || !matches!(&*block.keyword, "data" | "ephemeral") => Vec::new(),
        Form::Tuple(items) => items.iter().collect(),
        _ => vec![value],
    }
}
