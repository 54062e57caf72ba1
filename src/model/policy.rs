//! One policy: its name, its text in each variant, and how much of it was read.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::principal::Declaration;
use super::{outward, shaping};
use crate::access::Prepared;
use crate::ast::compact_size;
use crate::diagnostic::{Cause, Code, Finding, Level};
use crate::pipeline::Options;
use crate::sources::{Location, SourceMap};
use crate::symbolic::{Assumption, Hole, Identity, Text};
use crate::text::{Span, is_hole};
use crate::vocabulary::Kind;
use crate::vocabulary::bucket::Format;

/// A policy that was loaded from a file. Parts of its text may be unknown.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    pub(crate) name: String,
    /// The field or attribute that holds the policy.
    pub(crate) origin: Option<Arc<str>>,
    /// What to call the policy within its file or root: a Terraform address, or a heading.
    pub(crate) title: Option<Arc<str>>,
    pub(crate) declaration: Option<Declaration>,
    /// Tells the policies of one resource apart.
    pub(crate) argument: &'static str,
    /// The name that the cloud shows, if the files give one.
    pub(crate) display_name: Option<String>,
    /// What the cloud knows the policy by: its name, or the bucket that it is attached to.
    pub(crate) cloud_key: Option<Identity>,
    /// The ID that a state or an export gives the policy.
    pub(crate) cloud_id: Option<String>,
    /// The ID that a saved response gives the policy.
    pub(crate) saved_id: Option<Identity>,
    /// The bucket or other object that the policy is attached to.
    pub(crate) target: Option<Identity>,
    /// For an ACL, what `target` is for the policy of the same bucket.
    pub(crate) acl_of: Option<Identity>,
    pub(crate) provenance: Provenance,
    pub(crate) span: Span,
    /// Added to a span to make it a location in the source map.
    pub(crate) base: usize,
    /// Never empty.
    pub(crate) variants: Vec<Variant>,
    /// If there are too many variants to list, one variant with holes in place of their differences.
    pub(crate) general_variant: Option<Variant>,
    /// The text as Terraform passes it to the provider.
    pub(crate) document: Option<Arc<Text>>,
    pub(crate) standing: Standing,
    /// The codes that do not apply in the policy's place.
    pub(crate) allowed: Vec<Code>,
    /// The codes that a comment allows.
    pub(crate) suppressed: Vec<Code>,
    pub(crate) options: Options,
    pub(crate) is_whole_file: bool,
    pub(crate) is_sensitive: bool,
    /// Only a Huawei policy is valid in its place, so another cloud's policy there is a mistake.
    pub(crate) is_surely_huawei: bool,
    /// The bucket's public access block keeps the public out, whatever the policy says.
    pub(crate) blocks_the_public: bool,
    /// A dry-run SCP limits nothing.
    pub(crate) is_dry_run: bool,
    /// A version of a policy that is not its default version has no effect.
    pub(crate) is_superseded: bool,
    /// Removing the argument leaves the policy in place.
    pub(crate) outlives_its_argument: bool,
    /// Another deployment has the same policy with another text, and that one is counted.
    pub(crate) is_repeat: bool,
    /// False if the user named other files of its module.
    pub(crate) is_selected: bool,
    pub(crate) detected_kind: OnceLock<Option<Kind>>,
}

/// The text of a policy under some assumptions about unknown conditions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Variant {
    /// The text as the service receives it.
    pub(crate) text: Arc<Text>,
    pub(crate) assumed: Vec<Assumption>,
    pub(crate) implied: Implied,
    /// Mistakes in the way that the host writes the policy.
    pub(crate) findings: Vec<Finding>,
    /// False if the whole text is a hole.
    pub(crate) is_read: bool,
    /// A required element is missing, and one of `findings` says why.
    pub(crate) lacks_an_element: bool,
    /// The cached meaning, which is `None` if the text has errors.
    pub(crate) prepared: OnceLock<Option<Prepared>>,
}

/// Where the text of a policy comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Provenance {
    #[default]
    Written,
    /// The bucket policy that an ACL is equal to.
    Acl,
    /// A system policy whose contents are documented or were supplied.
    KnownSystem,
    /// A system policy that is known only by name. It is taken to have no Deny.
    NamedSystem,
    /// A name or ID that the files do not declare.
    Unidentified,
    /// Whatever a looked-up principal holds.
    LookedUp,
    /// A custom policy that the files only refer to, with the text that an export has.
    Exported,
}

/// What a policy's place says about how to read the policy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Implied {
    pub(crate) kind: Option<Kind>,
    /// The kind applies only if the policy is written in that kind's language.
    pub(crate) is_guess: bool,
    pub(crate) format: Option<Format>,
    /// The policy limits what other policies grant, whatever its kind.
    pub(crate) is_ceiling: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Standing {
    #[default]
    InForce,
    /// A comment asks that the policy is not checked.
    Skipped,
    /// The policy's block has no instance.
    SwitchedOff,
}

/// How much of a policy was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// The policy has no unknown value.
    Whole,
    /// The policy has unknown values.
    Partly,
    /// The whole policy is unknown.
    Nothing,
}

impl Implied {
    pub(crate) const fn kind(kind: Kind) -> Self {
        Self { kind: Some(kind), is_guess: false, format: None, is_ceiling: false }
    }

    pub(crate) const fn bucket(format: Option<Format>) -> Self {
        Self { format, ..Self::kind(Kind::Bucket) }
    }
}

impl Provenance {
    pub(crate) fn is_system(self) -> bool {
        matches!(self, Self::KnownSystem | Self::NamedSystem)
    }

    pub(crate) fn has_unknown_contents(self) -> bool {
        matches!(self, Self::NamedSystem | Self::Unidentified | Self::LookedUp)
    }
}

impl Variant {
    fn of(text: &Text) -> Self {
        let is_read = text.is_known() || text.as_str().contains('{');
        let (text, findings) = shaping::as_json(text);
        Self { text: text.into(), findings, is_read, ..Self::default() }
    }

    pub(crate) fn has_holes(&self) -> bool {
        !self.text.is_known()
    }

    fn seen_from(self, outer: &Text) -> Self {
        let findings = self.findings.into_iter().map(|finding| outward::finding(finding, outer)).collect();
        Self { text: self.text.through(outer).into(), findings, ..self }
    }
}

impl Policy {
    pub(crate) fn of_file(source: &str) -> Self {
        let span = Span::new(0, source.len());
        let variant =
            Variant { text: Text::verbatim(source, span).into(), is_read: true, ..Variant::default() };
        Self { span, variants: vec![variant], is_whole_file: true, is_selected: true, ..Self::default() }
    }

    /// The policy whose `text` is declared at `span`.
    pub(crate) fn of_text(span: Span, text: Text) -> Self {
        Self {
            span,
            variants: vec![Variant::of(&text)],
            document: Some(text.into()),
            is_selected: true,
            ..Self::default()
        }
    }

    /// A policy of which nothing was read.
    pub(crate) fn of_hole(hole: Hole) -> Self {
        let span = hole.place;
        Self::of_text(span, Text::of_hole(hole.into(), span))
    }

    /// Maps a policy that was found in `outer` back to the file that `outer` was taken from.
    pub(crate) fn seen_from(mut self, outer: &Text) -> Self {
        self.span = outer.outward(self.span);
        self.variants = self.variants.into_iter().map(|variant| variant.seen_from(outer)).collect();
        self.general_variant = self.general_variant.map(|variant| variant.seen_from(outer));
        self.is_whole_file = false;
        self
    }

    /// Returns the policy's Terraform address, or else its file and its place in that file.
    ///
    /// The address starts with the folder of its root module, unless that is the folder that was asked about.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns whether `name` is the policy's name, or the start of that name up to a `.`, `[` or `:`.
    pub fn is_called(&self, name: &str) -> bool {
        const SEPARATORS: [char; 3] = ['.', '[', ':'];
        self.name
            .strip_prefix(name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(SEPARATORS) || name.ends_with(SEPARATORS))
    }

    /// Returns the field or attribute that holds the policy, or `None` if the policy is a whole file.
    pub fn origin(&self) -> Option<&str> {
        self.origin.as_deref()
    }

    /// Returns where the policy is declared.
    pub fn location(&self) -> Location {
        Location(self.span).shifted(self.base)
    }

    /// Returns whether Terraform marks the policy as sensitive, in which case none of its text may be shown.
    pub fn is_sensitive(&self) -> bool {
        self.is_sensitive
    }

    /// Returns how much of the policy was read.
    pub fn extent(&self) -> Extent {
        let has_one_text =
            self.variants.windows(2).all(|pair| pair[0].text.as_str() == pair[1].text.as_str());
        if !self.is_read() {
            Extent::Nothing
        } else if self.has_holes() || !has_one_text {
            Extent::Partly
        } else {
            Extent::Whole
        }
    }

    /// Returns the text that the provider receives, with each unknown value written as `${expression}`.
    ///
    /// Returns `None` if the policy is sensitive or was not read.
    pub fn document(&self) -> Option<String> {
        if self.is_sensitive || !self.is_read() {
            return None;
        }
        Some(self.document.as_ref().map_or_else(|| self.text().into(), |text| text.shown()))
    }

    /// Returns the size without white space, in the unit of [`Kind::size_limit`]. Unknown values count as empty.
    ///
    /// Returns `None` if the policy is sensitive or was not read.
    pub fn size(&self) -> Option<usize> {
        let kind = self.kind().filter(|_| !self.is_sensitive)?;
        let texts =
            self.variants.iter().filter(|variant| variant.is_read).map(|variant| variant.text.as_str());
        texts.map(|text| compact_size(&text.replace(is_hole, ""), kind)).min()
    }

    /// The name that a reviewer knows the policy by.
    pub(crate) fn shown_name(&self) -> &str {
        self.display_name.as_deref().unwrap_or(&self.name)
    }

    /// Replaces the options, and forgets what was worked out under the old ones.
    pub(crate) fn set_options(&mut self, options: Options) {
        self.options = options;
        self.detected_kind.take();
        for variant in self.variants.iter_mut().chain(&mut self.general_variant) {
            variant.prepared.take();
        }
    }

    pub(crate) fn is_written(&self) -> bool {
        self.provenance == Provenance::Written
    }

    /// The file that the policy's text starts in, whose options apply to it.
    pub(crate) fn path_of_text<'s>(&self, sources: &'s SourceMap) -> &'s Path {
        &sources.file_at(self.base + self.origins().next().unwrap_or(self.span).start()).path
    }

    /// `options`, without the codes that a comment allows.
    pub(crate) fn with_suppressions(&self, options: &Options) -> Options {
        self.suppressed.iter().fold(options.clone(), |options, &code| options.level(code, Level::Allow))
    }

    pub(crate) fn text(&self) -> &str {
        self.variants[0].text.as_str()
    }

    pub(crate) fn is_read(&self) -> bool {
        self.variants.iter().any(|variant| variant.is_read)
    }

    /// Whether the policy exists once the files are applied, and has an effect.
    pub(crate) fn is_effective(&self) -> bool {
        self.standing != Standing::SwitchedOff && !self.is_dry_run && !self.is_superseded
    }

    /// The ranges of the source that the policy's text is written in.
    pub(crate) fn origins(&self) -> impl Iterator<Item = Span> {
        let origins = self.variants.iter().flat_map(|variant| variant.text.origins());
        origins.filter(|origin| !origin.is_made()).map(|origin| origin.span)
    }

    /// Where a range of a variant's text is written.
    pub(crate) fn locate(&self, variant: &Variant, span: Span) -> Location {
        if span.range().is_empty() || self.provenance != Provenance::Written {
            return self.location();
        }
        Location(outward::place(span, &variant.text)).shifted(self.base)
    }

    pub(crate) fn has_holes(&self) -> bool {
        self.variants.iter().any(Variant::has_holes)
            || self.document.as_ref().is_some_and(|text| !text.is_known())
    }

    /// Whether a hole could be a whole statement, action or document.
    pub(crate) fn is_read_in_part(&self) -> bool {
        let is_in_part =
            |variant: &Variant| variant.has_holes() && shaping::may_hide_a_statement(variant.text.as_str());
        self.general_variant.is_some() || self.variants.iter().any(is_in_part)
    }

    /// The distinct causes of the policy's holes.
    pub(crate) fn causes(&self) -> Vec<Cause> {
        const MOST_CAUSES: usize = 20;
        let texts = self.document.iter().chain(self.variants.iter().map(|variant| &variant.text));
        let mut causes = Vec::new();
        for (_, hole) in texts.flat_map(|text| text.holes()) {
            if causes.len() < MOST_CAUSES && !causes.contains(&hole.cause) {
                causes.push(hole.cause.clone());
            }
        }
        causes
    }
}
