//! The functions that read files.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Evaluator;
use super::scope::Scope;
use crate::sources::{Entry, File, normal};
use crate::symbolic::Identity;
use crate::terraform::functions::PathPattern;
use crate::terraform::syntax::{Form, parse_template};
use crate::terraform::value::{Data, List, Outcome, Stop, Value};
use crate::text::Span;

impl Evaluator<'_> {
    pub(super) fn read_files(
        &mut self,
        name: &str,
        arguments: &[Value],
        span: Span,
        scope: &Scope,
    ) -> Outcome {
        let value = match (name, arguments) {
            ("file", [path]) => {
                let file = self.file(path, span, scope)?;
                Data::from(self.sources.traced(file)).at(span)
            }
            ("templatefile", [path, names]) => self.templatefile(path, names, span, scope)?,
            ("fileset", [folder, pattern]) => self.fileset(folder, pattern, span, scope)?,
            _ => return Err(Stop::Refused),
        };
        self.spend(value.weight())?;
        Ok(Value { is_sensitive: value.is_sensitive || arguments[0].is_sensitive, ..value })
    }

    fn path(path: &Value, scope: &Scope) -> Outcome<PathBuf> {
        Ok(normal(&scope.call.root.join(path.string()?)))
    }

    fn file(&mut self, path: &Value, call: Span, scope: &Scope) -> Outcome<Span> {
        match self.sources.load(&Self::path(path, scope)?, self.files) {
            Some(&File { span, fault: None, .. }) => {
                self.readers.entry(span).or_default().insert(call);
                Ok(span)
            }
            _ => Err(Stop::Unreadable(path.string()?.into())),
        }
    }

    /// How many calls were seen to read the file at `span`.
    pub(crate) fn readers_of(&self, span: Span) -> usize {
        self.readers.get(&span).map_or(0, |calls| calls.len())
    }

    /// That of the text of the file that a call names first.
    pub(super) fn file_identity(&mut self, arguments: &[Value], scope: &Scope) -> Option<Identity> {
        let span = self.sources.load(&Self::path(arguments.first()?, scope).ok()?, self.files)?.span;
        Some(Identity::of(self.written(span)))
    }

    fn templatefile(&mut self, path: &Value, names: &Value, span: Span, scope: &Scope) -> Outcome {
        let file = self.file(path, span, scope)?;
        let parse = || {
            parse_template(&self.sources.traced(file)).map(Rc::new).inspect_err(|it| self.faults.push(*it))
        };
        let template = self.templates.entry(file).or_insert_with(parse).clone().map_err(|_| Stop::Refused)?;
        // A name that may be given or not is a hole that depends on all that is.
        let mut inside = scope.sealed();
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

    fn fileset(&mut self, folder: &Value, pattern: &Value, span: Span, scope: &Scope) -> Outcome {
        let (root, pattern) = (Self::path(folder, scope)?, PathPattern::of(&pattern.string()?)?);
        let (mut found, mut waiting) = (Vec::new(), vec![Vec::<String>::new()]);
        while let Some(inside) = waiting.pop() {
            let listed = self.files.list(&root.join(Path::new(&inside.join("/"))));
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
