//! Runs the parser and the checks on a policy, and maps the diagnostics back to the policy's file.

use std::borrow::Cow;

use super::outward;
use super::policy::{Implied, Policy, Variant};
use crate::diagnostic::{Code, Diagnostic, Level};
use crate::pipeline::{Options, Parsed, check, diagnostics_of, kind_and_language};
use crate::vocabulary::{Kind, Language};

impl Policy {
    /// Checks every variant. `source` is the text that the policy's spans refer to.
    pub(crate) fn check<'s>(&self, source: &'s str, options: &Options) -> Parsed<'s> {
        if self.is_whole_file {
            return check(source, options);
        }
        let mut all = Parsed::of(Cow::Borrowed(source), Vec::new());
        for variant in self.variants.iter().filter(|variant| variant.is_read || !variant.findings.is_empty())
        {
            let Parsed { tree, mut diagnostics, truncated, .. } =
                self.check_variant(variant, source, options);
            diagnostics.retain(|new| !all.diagnostics.iter().any(|known| known.is_same_mistake(new)));
            all.diagnostics.append(&mut diagnostics);
            all.truncated |= truncated;
            all.tree = tree.filter(|_| !self.has_holes()).map(|tree| tree.into_owned());
        }
        // A local may be written before the policy that uses it.
        all.diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        all
    }

    /// The tree of one variant, including its holes. Only fixes need `source`.
    pub(super) fn check_variant<'v>(
        &self,
        variant: &'v Variant,
        source: &str,
        options: &Options,
    ) -> Parsed<'v> {
        let options = self.options_for(variant, options);
        let text = variant.text.as_str();
        let mut parsed = check(text, &options);
        if self.is_whole_file {
            return parsed;
        }
        let lacks_version = parsed
            .tree
            .as_ref()
            .is_some_and(|tree| tree.version().is_none() && tree.language == Language::V5);
        if variant.has_holes() && lacks_version && options.wanted.any_language {
            // The unknown version may be 1.1, so only a mistake in both languages is certain.
            let classic = check(text, &options.clone().kind(Kind::Classic));
            let key = |diagnostic: &Diagnostic| (diagnostic.code(), diagnostic.span());
            parsed.diagnostics.retain(|own| classic.diagnostics.iter().any(|other| key(other) == key(own)));
        }
        let is_explained =
            |diagnostic: &Diagnostic| variant.lacks_an_element && diagnostic.code() == Code::MissingElement;
        parsed.diagnostics.retain(|diagnostic| variant.is_read && !is_explained(diagnostic));
        outward::diagnostics(&mut parsed.diagnostics, &variant.text, source);
        parsed.diagnostics.extend(diagnostics_of(&variant.findings, &options));
        for diagnostic in &mut parsed.diagnostics {
            if self.is_sensitive {
                diagnostic.conceal();
            }
            if let Some(origin) = &self.origin {
                diagnostic.name_origin(origin);
            }
        }
        parsed
    }

    /// Returns the policy's kind, or `None` if neither its place nor its text tells.
    pub fn kind(&self) -> Option<Kind> {
        let first = &self.variants[0];
        *self.detected_kind.get_or_init(|| {
            if !self.is_read() || (first.implied.kind.is_some() && !first.implied.is_guess) {
                return first.implied.kind;
            }
            self.kind_and_language(&self.options).map(|(kind, _)| kind)
        })
    }

    /// What the policy is read as, even if it has errors.
    pub(crate) fn kind_and_language(&self, options: &Options) -> Option<(Kind, Language)> {
        let variant = self.variants.iter().find(|variant| variant.is_read).unwrap_or(&self.variants[0]);
        let options = self.options_for(variant, options);
        let requested = options.wanted.kind.map(|kind| (kind, kind.language()));
        kind_and_language(variant.text.as_str(), &options).or(requested)
    }

    /// `options`, adjusted for the policy's place and for the comments above it.
    fn options_for(&self, variant: &Variant, options: &Options) -> Options {
        let mut options = options.clone();
        for &code in &self.allowed {
            options = options.level(code, Level::Allow);
        }
        options.wanted.has_holes = variant.has_holes();
        match variant.implied {
            Implied { kind: None, .. } if self.is_whole_file => options,
            Implied { kind: None, .. } => options.any_language(true),
            Implied { kind, is_guess, format, .. } => {
                Options { bucket_format: format, ..options.kind(kind).any_language(is_guess) }
            }
        }
    }
}
