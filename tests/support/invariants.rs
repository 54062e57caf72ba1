//! What must hold for any input. The property tests and the fuzz target share it.

use hwpolicy::ast::{List, Piece, Policy, Scope, Statement, Text};
#[allow(deprecated)]
use hwpolicy::embedded::{Contents, classify};
use hwpolicy::hosts::{Document, Host, Naming};
use hwpolicy::{
    Applicability, Code, Diagnostic, Layout, Options, Parsed, Renderer, Severity, Source, Span, assist,
};

#[allow(deprecated)]
pub(crate) fn hold_for(bytes: &[u8]) {
    let options = Options::new();
    let parsed = hwpolicy::check_bytes(bytes, &options);
    hold_for_diagnostics(&parsed);
    let source = Source::from_bytes(bytes);
    let Some(text) = source.text() else { return };
    assert_eq!(source.encode(text), bytes);
    agrees_with_serde(text, &parsed);
    formatting_settles(text, &parsed);
    for risk in [Applicability::Safe, Applicability::Unsafe] {
        let fixed = hwpolicy::fix(text, &options, risk);
        assert_eq!(hwpolicy::fix(fixed.text(), &options, risk).count(), 0, "fixes do not settle: {text:?}");
        if risk == Applicability::Safe && fixed.count() > 0 {
            let left = hwpolicy::check(fixed.text(), &options);
            let is_broken =
                |code: Code| (code.is_syntax() && code != Code::Comment) || code == Code::NotAPolicy;
            assert!(
                !left.diagnostics().iter().any(|it| is_broken(it.code())),
                "safe fixes leave it broken: {text:?}"
            );
            assert!(parsed.policy().is_none(), "a valid policy was changed: {text:?}");
        }
    }
    if let Contents::Container(container) = classify(text) {
        container.policies().iter().for_each(|policy| hold_for_diagnostics(&policy.check(&options)));
    }
}

/// The same bytes as each sort of host.
pub(crate) fn hold_for_hosts(bytes: &[u8]) {
    let source = &Source::from_bytes(bytes);
    let names = ["a.json", "a.tf.json", "a.tfvars.json", "a.tftpl", "a.tf", "a.md", "a.go"];
    for host in names.into_iter().filter_map(|name| Host::of_path(name.as_ref())) {
        let document = Document::new(source, host, Naming::Named, &Options::new());
        let report = document.check();
        hold_for_words_and_spans(document.source(), &report.diagnostics);
        // Any offset may be asked about, even one inside a character.
        for offset in
            report.diagnostics.iter().take(1).map(|it| it.span().start() + 1).chain([bytes.len() / 2])
        {
            let spans = assist::complete(&document, offset).into_iter().map(|it| it.span);
            for span in spans.chain(assist::hover(&document, offset).map(|it| it.span)) {
                assert!(document.source().get(span.range()).is_some(), "{offset} in {:?}", document.source());
            }
        }
        let fixed = document.fix(Applicability::Unsafe);
        if host != Host::Json && !document.is_policy() && fixed.count() > 0 {
            let after = Source::from_bytes(fixed.text().as_bytes());
            let policies = Document::new(&after, host, Naming::Named, &Options::new()).policies().len();
            assert_eq!(policies, document.policies().len(), "a fix lost a policy: {:?}", document.source());
        }
    }
}

fn hold_for_words_and_spans(source: &str, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        let edits = diagnostic.fix().map_or(&[][..], |fix| fix.edits());
        let related = diagnostic.related().iter().map(|related| related.span());
        for span in related.chain(edits.iter().map(|edit| edit.span())).chain([diagnostic.span()]) {
            assert!(source.get(span.range()).is_some(), "{diagnostic:?} in {source:?}");
        }
        assert!(
            edits.windows(2).all(|pair| pair[0].span().end() <= pair[1].span().start()),
            "{diagnostic:?} in {source:?}"
        );
        for words in [diagnostic.message(), diagnostic.help()] {
            assert!(!words.is_empty() && hwpolicy::printable(words) == words, "{diagnostic:?}");
        }
    }
    assert!(diagnostics.is_sorted_by_key(|diagnostic| diagnostic.span().start()));
    let mut rendered = Vec::new();
    Renderer::new("a\u{1b}.json", source).write(&mut rendered, diagnostics, false).unwrap();
    assert!(
        String::from_utf8(rendered).unwrap().split('\n').all(|line| hwpolicy::printable(line) == line),
        "{source:?}"
    );
}

pub(crate) fn hold_for_diagnostics(parsed: &Parsed) {
    let source = parsed.source();
    hold_for_words_and_spans(source, parsed.diagnostics());
    let has_error = parsed.diagnostics().iter().any(|diagnostic| diagnostic.severity() == Severity::Error);
    assert_eq!(parsed.policy().is_none(), has_error, "{source:?}");
    assert!(
        parsed.policy().is_none_or(|policy| policy.statements().all(Statement::is_complete)),
        "{source:?}"
    );

    if let Some(policy) = parsed.best_effort_policy() {
        children_lie_inside_parents(policy);
    }
}

/// The differences are deliberate: serde_json refuses a byte-order mark, a number beyond a float's range
/// and the 128th level of nesting.
fn agrees_with_serde(text: &str, parsed: &Parsed) {
    let verdict = serde_json::from_str::<serde_json::Value>(text.strip_prefix('\u{feff}').unwrap_or(text));
    if verdict.as_ref().is_err_and(|error| {
        ["number out of range", "recursion limit"].iter().any(|it| error.to_string().starts_with(it))
    }) {
        return;
    }
    // A hundred other errors before it may have crowded it out.
    let has_syntax_code = parsed.diagnostics().iter().any(|diagnostic| diagnostic.code().is_syntax());
    let is_named = parsed.diagnostics().iter().any(|diagnostic| diagnostic.code() == Code::NotAPolicy);
    assert!(
        is_named || has_syntax_code == verdict.is_err() || (parsed.is_truncated() && !has_syntax_code),
        "{text:?}"
    );
}

fn formatting_settles(text: &str, parsed: &Parsed) {
    for layout in [Layout::Pretty, Layout::Minified] {
        let Ok(formatted) = hwpolicy::format(text, layout) else {
            let explains =
                |code: Code| code.is_syntax() || matches!(code, Code::DuplicateKey | Code::NotAPolicy);
            return assert!(
                parsed.is_truncated() || parsed.diagnostics().iter().any(|it| explains(it.code())),
                "{text:?}"
            );
        };
        assert_eq!(hwpolicy::format(&formatted, layout).unwrap(), formatted);
        assert_eq!(
            hwpolicy::check(&formatted, &Options::new()).best_effort_policy(),
            parsed.best_effort_policy()
        );
    }
}

fn children_lie_inside_parents(policy: &Policy) {
    let source = policy.source();
    let inside = |parent: Span, child: Span| {
        assert!(
            parent.contains(child) && source.get(child.range()).is_some(),
            "{child:?} in {parent:?} of {source:?}"
        );
    };
    let part = |parent: Text, part: Text| {
        inside(parent.span(), part.span());
        let written = &source[part.span().range()];
        assert!(
            written.contains('\\') || written == part.as_str() || part.span() == parent.span(),
            "{part:?} of {source:?}"
        );
    };
    let piece = |parent: Text, piece: Piece| match piece {
        Piece::Variable(variable) => {
            inside(parent.span(), variable.span());
            inside(variable.span(), variable.key().text().span());
        }
        Piece::Literal(text) | Piece::Escaped(text) | Piece::Malformed(text) => part(parent, text),
        _ => {}
    };
    for statement in policy.statements() {
        let span = statement.span();
        inside(policy.span(), span);
        inside(span, statement.effect_span());
        statement.sid().inspect(|sid| inside(span, sid.span()));
        for action in items(span, listed(statement.actions()), |it| it.text().span()) {
            [action.service(), action.resource_type(), action.operation()]
                .into_iter()
                .flatten()
                .for_each(|it| part(action.text(), it));
        }
        for resource in
            statement.resources().into_iter().flat_map(|it| items(span, listed(it), |it| it.text().span()))
        {
            let parts = resource
                .urn()
                .map(|urn| [urn.service(), urn.region(), urn.account(), urn.resource_type(), urn.path()]);
            parts.into_iter().flatten().for_each(|it| part(resource.text(), it));
            resource.pieces().for_each(|it| piece(resource.text(), it));
        }
        if let Some(groups) = statement.principal().and_then(|it| listed(it).groups()) {
            items(span, groups, |group| group.names().span())
                .for_each(|group| _ = items(groups.span(), group.names(), Text::span));
        }
        for clause in statement.condition().into_iter().flat_map(|it| items(span, it, |it| it.tests().span()))
        {
            let parts = [clause.qualifier_span(), Some(clause.base_span()), clause.if_exists_span()];
            parts.into_iter().flatten().for_each(|it| inside(clause.name().span(), it));
            for test in items(span, clause.tests(), |it| it.key().text().span()) {
                let key = test.key();
                [key.prefix(), key.name()].into_iter().chain(key.tag()).for_each(|it| part(key.text(), it));
                for value in items(clause.tests().span(), test.values(), |it| it.text().span()) {
                    value.pieces().for_each(|it| piece(value.text(), it));
                }
            }
        }
    }
}

fn listed<T>(scope: Scope<T>) -> T {
    let (Scope::Only(listed) | Scope::AllExcept(listed)) = scope;
    listed
}

/// The items of `list`, once it is known to lie inside `parent` and they inside it.
fn items<'p, T>(
    parent: Span,
    list: List<'p, T>,
    span_of: impl Fn(T) -> Span,
) -> hwpolicy::ast::ListIter<'p, T> {
    assert!(parent.contains(list.key_span()) && parent.contains(list.span()));
    assert!(list.iter().all(|item| list.span().contains(span_of(item))));
    list.iter()
}
