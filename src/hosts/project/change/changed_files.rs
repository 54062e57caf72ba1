//! Gives each changed file the reason for which it passes, unless a result of the review says otherwise.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::accounting::Uncompared;
use super::pair::{FileReason, differs};
use super::{ChangeLoader, is_left_out};
use crate::hosts::configuration::Selection;
use crate::hosts::document::{Document, Naming};
use crate::hosts::host::Host;
use crate::hosts::project::Contents;
use crate::hosts::providers::PROVIDERS;
use crate::json::first_misfit;
use crate::lexer::Lexer;
use crate::model::{Both, Resource, ResourceClass, Unread};
use crate::pipeline::Options;
use crate::symbolic::{Identity, Text};
use crate::terraform::Syntax;
use crate::text::{Source, Span};

impl ChangeLoader<'_, '_> {
    /// The reason of each of `paths` that differs. A file that has none is added to `unread`.
    pub(super) fn reasons(
        &mut self,
        paths: &BTreeSet<PathBuf>,
        unread: &mut Both<Vec<Resource>>,
    ) -> Vec<(PathBuf, FileReason)> {
        let mut reasons = Vec::new();
        for path in paths {
            let contents = self.projects.map(|project| project.contents(path));
            if !contents.differ() && contents.old != Contents::Unreadable {
                continue;
            }
            let reason = self.reason(path, &contents).unwrap_or_else(|why| {
                Uncompared { label: "", sides: unread }.add_file_as(
                    path,
                    &ResourceClass::UnreadFile(why),
                    &mut self.loaders,
                );
                FileReason::Unknown
            });
            reasons.push((path.clone(), reason));
        }
        reasons
    }

    fn reason(&self, path: &Path, contents: &Both<Contents>) -> Result<FileReason, Unread> {
        if is_left_out(self.projects, path) {
            return Ok(FileReason::Configured);
        }
        if contents.iter().any(|side| *side == Contents::Unreadable) {
            return Ok(FileReason::Unknown);
        }
        let sources = contents.as_ref().map(|side| {
            if let Contents::Bytes(bytes) = side { Some(Source::from_bytes(bytes)) } else { None }
        });
        let parsed = sources.as_ref().map(|source| parsed(path, source.as_ref()?.text()?));
        if !differs(self.projects, path) || (parsed.old.is_some() && !parsed.differ()) {
            return Ok(FileReason::Layout);
        }
        let is_compared = self.compared.contains(path);
        if is_terraform(path) {
            return match is_compared {
                true => Ok(FileReason::Compared),
                false if self.may_be_read_by_other_terragrunt_files(path) => Err(Unread::Terragrunt),
                false => Ok(FileReason::NoAccess),
            };
        }
        if is_compared {
            return Ok(FileReason::Compared);
        }
        let policies = sources
            .as_ref()
            .map(|source| source.as_ref().map(|source| policies_in(path, source)).unwrap_or_default());
        if policies.differ() {
            Err(Unread::Policy)
        } else if !is_prose(path) && sources.iter().flatten().any(|source| declares_access(&source.lossy)) {
            Err(Unread::Resource)
        } else {
            Ok(if policies.new.is_empty() { FileReason::Unrelated } else { FileReason::Compared })
        }
    }

    /// Whether the file is, or may be read by, a stack or a unit in JSON. Those are not evaluated.
    fn may_be_read_by_other_terragrunt_files(&self, path: &Path) -> bool {
        let is_other = |path: &Path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name.starts_with("terragrunt.") && name != "terragrunt.hcl" && is_terraform(path)
        };
        let is_included = path.extension().is_some_and(|extension| extension == "hcl")
            && !path.ends_with(".terraform.lock.hcl");
        let mut inputs = self.projects.new.inputs.iter().filter_map(|input| input.path.as_deref());
        is_other(path) || (is_included && inputs.any(is_other))
    }
}

fn is_terraform(path: &Path) -> bool {
    let name = path.to_string_lossy();
    Selection::belongs_to_a_module(path)
        || Selection::gives_values(path)
        || name.ends_with(".hcl")
        || name.ends_with(".hcl.json")
}

fn is_prose(path: &Path) -> bool {
    path.extension().is_some_and(|own| {
        ["md", "markdown", "mdx", "rst", "adoc", "txt", "html"].iter().any(|one| own == *one)
    })
}

/// Covers what a file parses to, if it is valid JSON or HCL.
fn parsed(path: &Path, text: &str) -> Option<Identity> {
    if path.extension()? == "json" {
        let tokens = || Lexer::new(text).map(|token| &text[token.span.range()]).collect::<Vec<_>>();
        return first_misfit(Lexer::new(text)).is_none().then(|| Identity::of(tokens()));
    }
    let text = text.replace("\r\n", "\n");
    let (body, fault) =
        is_terraform(path).then(|| Syntax::Native.parse(&Text::verbatim(&text, Span::new(0, text.len()))))?;
    fault.is_none().then(|| body.fingerprint())
}

/// Covers the Huawei policies in a file that the review does not compare, in their order.
fn policies_in(path: &Path, source: &Source<'_>) -> Vec<Identity> {
    let host = Host::of_path(path).filter(|host| *host != Host::Json).unwrap_or(Host::Text);
    let document = Document::new(source, host, Naming::Walked, &Options::new().any_language(true));
    let mut found: Vec<Identity> =
        document.found.policies.iter().map(|policy| policy.fingerprint()).collect();
    // Outside prose, the text around a policy says what it is for, or builds a part of it.
    let builds_one =
        !document.found.unparsed.is_empty() && crate::hosts::recognize::may_hold_a_policy(&source.lossy);
    if !is_prose(path) && (!found.is_empty() || builds_one) {
        found.push(Identity::of(&*source.lossy));
    }
    found
}

/// Whether a manifest, a script or a program has a line that names both a Huawei tool and a service that affects access.
fn declares_access(text: &str) -> bool {
    const TOOLS: [&str; 2] = ["hcloud", "obsutil"];
    const SUBJECTS: [&str; 9] = [
        "iam",
        "identity",
        "identityv5",
        "identitycenter",
        "organizations",
        "agency",
        "acl",
        "bucketpolicy",
        "kms",
    ];
    let has = |text: &str, is_wanted: &dyn Fn(&str) -> bool| {
        text.split(|c: char| !c.is_ascii_alphanumeric()).any(is_wanted)
    };
    let is_tool = |word: &str| PROVIDERS.contains(&word) || TOOLS.contains(&word);
    let is_subject = |word: &str| SUBJECTS.contains(&word);
    let text = text.to_ascii_lowercase();
    // These frameworks name the provider once, at the top of the file.
    let is_declarative = ["pulumi", "crossplane", "cdktf"].iter().any(|name| text.contains(name));
    let mut lines = text.lines().filter(|line| !line.contains("://"));
    (is_declarative && has(&text, &is_tool) && has(&text, &|word| is_subject(word) || word == "obs"))
        || lines.any(|line| has(line, &is_tool) && has(line, &is_subject))
}
