//! The files that a path expression could name, judged from its syntax.

use std::path::{Path, PathBuf};

use super::module::Module;
use super::syntax::{Block, Expression, Form, Part};
use super::value::{Data, Value};
use crate::sources::{normal, with_slashes};
use crate::symbolic::{Hole, Identity};
use crate::text::TEXT_HOLE;

/// Stands for text that the syntax does not give.
const ANY: char = '\0';
/// Stands for `path.module`.
const MODULE: char = '\u{1}';
/// Stands for the folder that all paths start from.
const TOP: char = '\u{2}';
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

/// A path that is given to something that is not read, such as a program. It stands for everything under it.
#[derive(Clone, Debug)]
pub(crate) enum NamedPath {
    Whole(PathBuf),
    Partly(FilePattern),
}

impl NamedPath {
    /// Every word in the strings of `value` that may be a path. A relative path starts from `root`.
    pub(crate) fn all_in(value: &Value, root: &Path) -> Vec<Self> {
        let Data::Text(text) = &value.data else {
            let inner = value.entries().ok().filter(|_| value.depth() > 0).unwrap_or_default();
            return inner.iter().flat_map(|(_, inner)| Self::all_in(inner, root)).collect();
        };
        let mut holes = text.holes().map(|(_, hole)| if is_top_folder(hole) { TOP } else { ANY });
        let outline: String = (text.as_str().chars())
            .map(|character| match character {
                TEXT_HOLE => holes.next().unwrap_or(ANY),
                '*' => ANY,
                '\\' => '/',
                other => other,
            })
            .collect();
        let words = outline.split(|c: char| c.is_whitespace() || "\"'`=,;()<>|&@".contains(c));
        // Between other words, a dot is more often punctuation or a shell's command than a folder.
        let words = words.filter(|word| *word == outline || word.contains(|c| c != '.'));
        words.filter_map(|word| Self::of_word(word.trim_start_matches("file://"), root)).collect()
    }

    fn of_word(word: &str, root: &Path) -> Option<Self> {
        let (base, word) = match word.strip_prefix(TOP) {
            Some(rest) => (Path::new(""), format!(".{rest}")),
            None => (root, word.to_owned()),
        };
        let Some((start, rest)) = word.split_once([ANY, TOP]) else {
            return (!word.is_empty()).then(|| Self::Whole(normal(&base.join(word))));
        };
        let end = rest.rsplit([ANY, TOP]).next().unwrap_or_default();
        if !start.contains('/') && !end.contains(['/', '.']) {
            return None;
        }
        let start = if start.is_empty() { ".".into() } else { with_slashes(&normal(&base.join(start))) };
        Some(Self::Partly(FilePattern {
            start: if start == "." { String::new() } else { start },
            end: end.into(),
        }))
    }

    pub(crate) fn contains(&self, path: &Path) -> bool {
        match self {
            Self::Whole(whole) => path.starts_with(whole),
            Self::Partly(pattern) => path.ancestors().any(|outer| pattern.matches(outer)),
        }
    }

    pub(crate) fn as_whole(&self) -> Option<&Path> {
        if let Self::Whole(path) = self { Some(path) } else { None }
    }
}

/// The name of the unknown folder that all paths start from.
pub(super) const TOP_FOLDER: &str = "path.cwd";

pub(crate) fn is_top_folder(hole: &Hole) -> bool {
    hole.identity == Identity::of(TOP_FOLDER)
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
