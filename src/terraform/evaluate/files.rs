//! The functions that read files.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Evaluator;
use super::scope::Scope;
use crate::diagnostic::Cause;
use crate::sources::{Entry, SourceFile, normal, with_slashes};
use crate::symbolic::{Hole, Identity, Text};
use crate::terraform::file_patterns::TOP_FOLDER as TOP;
use crate::terraform::functions::PathPattern;
use crate::terraform::syntax::{Form, parse_template};
use crate::terraform::value::{Computed, Data, List, Stop, Value};
use crate::text::{Notation, Origin, Span, TEXT_HOLE};

impl Evaluator<'_> {
    pub(super) fn read_files(
        &mut self,
        name: &str,
        arguments: &[Value],
        span: Span,
        scope: &Scope,
    ) -> Computed {
        if let Some(Ok(path)) =
            arguments.first().filter(|_| name != "abspath").map(|path| Self::path(path, scope))
        {
            self.trace.asked_paths.insert(path);
        }
        let value = match (name, arguments) {
            ("file", [path]) => {
                let file = self.file(path, span, scope)?;
                Data::from(self.modules.sources.traced(file)).at(span)
            }
            ("templatefile", [path, names]) => self.templatefile(path, names, span, scope)?,
            ("fileexists", [path]) => {
                Data::Bool(self.modules.files.read(&Self::path(path, scope)?).is_some()).at(span)
            }
            ("abspath", [path]) => Self::absolute(&Self::path(path, scope)?, span),
            ("fileset", [folder, pattern]) => self.fileset(folder, pattern, span, scope)?,
            _ => return Err(Stop::Refused),
        };
        self.spend(value.weight())?;
        Ok(Value { is_sensitive: value.is_sensitive || arguments[0].is_sensitive, ..value })
    }

    /// The absolute form of `path`. The folder that all paths start from differs between machines, so it is a hole.
    pub(super) fn absolute(path: &Path, span: Span) -> Value {
        if path.has_root() {
            return Value::made(&with_slashes(path), span);
        }
        let top = Hole::new(Identity::of(TOP), TOP, Cause::NoValue(TOP.into()), span);
        let mut text = Text::of_hole(top.into(), span);
        if path != Path::new("") {
            text.push(&format!("/{}", with_slashes(path)), Origin::made(span, Notation::Expression));
        }
        Data::from(text).at(span)
    }

    /// The inverse of [`absolute`](Self::absolute).
    pub(super) fn below_top(path: &Value) -> Option<PathBuf> {
        let text = path.text().ok()?;
        let holes: Vec<_> = text.holes().map(|(offset, hole)| (offset, hole.identity)).collect();
        let rest = text.as_str().strip_prefix(TEXT_HOLE).filter(|_| holes == [(0, Identity::of(TOP))])?;
        Some(normal(Path::new(rest.trim_start_matches('/'))))
    }

    pub(super) fn path(path: &Value, scope: &Scope) -> Computed<PathBuf> {
        match Self::below_top(path) {
            Some(path) => Ok(path),
            None => Ok(normal(&scope.call.root.join(path.string()?))),
        }
    }

    fn file(&mut self, path: &Value, call: Span, scope: &Scope) -> Computed<Span> {
        match self.modules.file(&Self::path(path, scope)?) {
            Some(&SourceFile { span, fault: None, .. }) => {
                if !self.is_in_unused_code {
                    self.readers.entry(span).or_default().insert(call);
                }
                self.trace.read_files.insert(span);
                Ok(span)
            }
            _ => Err(Stop::Unreadable(path.text()?.shown().into())),
        }
    }

    /// How many calls were seen to read the file at `span`.
    pub(crate) fn readers_of(&self, span: Span) -> usize {
        self.readers.get(&span).map_or(0, |calls| calls.len())
    }

    /// The identity of the text of the file that the first argument names.
    pub(super) fn file_identity(&mut self, arguments: &[Value], scope: &Scope) -> Option<Identity> {
        let span = self.modules.file(&Self::path(arguments.first()?, scope).ok()?)?.span;
        self.trace.read_files.insert(span);
        Some(Identity::of(self.written(span).replace("\r\n", "\n")))
    }

    fn templatefile(&mut self, path: &Value, names: &Value, span: Span, scope: &Scope) -> Computed {
        let file = self.file(path, span, scope)?;
        let parse = || {
            parse_template(&self.modules.sources.traced(file))
                .map(Rc::new)
                .inspect_err(|error| self.faults.push(*error))
        };
        let template = self.templates.entry(file).or_insert_with(parse).clone().map_err(|_| Stop::Refused)?;
        // If it is unknown whether a name is given, its value is a hole that depends on all the given names.
        let mut inside = scope.sealed().with_defaults(&scope.defaults);
        template.walk(&mut |expression| {
            if let Form::Name(name) = &expression.form {
                let given = match &names.data {
                    _ if inside.bound(name).is_some() => None,
                    Data::Map(map) if map.get(name).is_ok() => map.get(name).ok().flatten().cloned(),
                    _ => Some(names.derived(name, &format!(".{name}"))),
                };
                inside = given.map_or(inside.clone(), |value| inside.with(name, value.marked_as(names)));
            }
            true
        });
        let value = self.value(&template, &inside);
        Ok(if matches!(value.data, Data::Text(_)) {
            Value { place: span, notation: None, ..value }
        } else {
            value
        })
    }

    fn fileset(&mut self, folder: &Value, pattern: &Value, span: Span, scope: &Scope) -> Computed {
        let root = Self::path(folder, scope)?;
        let pattern = PathPattern::of(&pattern.string()?)?;
        let mut found = Vec::new();
        let mut waiting = vec![Vec::<String>::new()];
        while let Some(inside) = waiting.pop() {
            let listed = self.modules.files.list(&root.join(Path::new(&inside.join("/"))));
            let entries =
                listed.ok_or_else(|| Stop::Unreadable(folder.string().unwrap_or_default().into()))?;
            self.spend(8 * entries.len())?;
            for entry in entries {
                let (Entry::File(name) | Entry::Folder(name)) = &entry;
                let path = [&inside[..], std::slice::from_ref(name)].concat();
                match entry {
                    Entry::File(_) if pattern.matches(&path) => {
                        found.push(Value::made(&path.join("/"), span))
                    }
                    Entry::Folder(_) if pattern.may_match_below(&path) => waiting.push(path),
                    _ => {}
                }
            }
        }
        Ok(List::set_of(found, None).at(span))
    }
}
