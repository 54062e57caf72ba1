//! What a provider sends, where that is not the text that it was given.

use std::ops::Range;

use crate::diagnostic::{Applicability, Cause, Code, Finding, Input};
use crate::json::{Json, first_misfit};
use crate::lexer::{Lexer, Symbol};
use crate::model::{Variant, outward};
use crate::pipeline::syntax_findings;
use crate::symbolic::{Hole, Note, Text};
use crate::terraform::{Data, Value};
use crate::text::{Notation, Origin, Span, has_hole, quoted};

use crate::vocabulary::members::{POLICY, STATEMENT};
use crate::vocabulary::{Element, ElementSet, nearest_element};

/// The fields of the provider's structs. The first two of each are required.
const POLICY_FIELDS: [Element; 2] = [Element::Version, Element::Statement];
const STATEMENT_FIELDS: [Element; 4] =
    [Element::Effect, Element::Action, Element::Resource, Element::Condition];

/// White space is not sent, so it does not count.
pub(super) const ACCEPTED_IF_REWRITTEN: Code = Code::TooLargeAsWritten;

struct Rewriter<'t> {
    text: &'t Text,
    edits: Vec<(Range<usize>, Text)>,
    variant: Variant,
}

/// Reads the policy as Go reads JSON into a struct: keys match in any letter case, and nulls and unknown keys are
/// dropped.
pub(super) fn rewritten(variant: Variant) -> Variant {
    let text = variant.text.clone();
    if first_misfit(Lexer::new(text.as_str())).is_some() {
        return variant;
    }
    let mut rewriter = Rewriter { text: &text, edits: Vec::new(), variant };
    rewriter.object(Json::root(text.as_str()), &POLICY_FIELDS, POLICY.known);
    rewriter.edits.sort_by_key(|(range, _)| range.start);
    Variant { text: text.replaced(&rewriter.edits).into(), ..rewriter.variant }
}

impl Rewriter<'_> {
    fn object(&mut self, object: Json<'_>, fields: &[Element], elements: ElementSet) {
        let (members, mut last_kept): (Vec<_>, _) = (object.entries().collect(), None);
        for (index, &(key, value)) in members.iter().enumerate() {
            let name = key.string().unwrap_or_default();
            let span = key.token.span;
            let field = fields.iter().copied().find(|element| element.name().eq_ignore_ascii_case(&name));
            if has_hole(&name) || (field.is_some() && !value.is(Symbol::Null)) {
                last_kept = Some(index);
                self.keep(span, field.filter(|element| element.name() != name));
                if field == Some(Element::Statement) {
                    for statement in value.items() {
                        self.object(statement, &STATEMENT_FIELDS, STATEMENT.known);
                    }
                }
                continue;
            }
            let end = members.get(index + 1).map_or(value.span().end(), |(next, _)| next.token.span.start());
            self.edits.push((span.start()..end, Text::default()));
            let meant = Element::from_name(&name).or_else(|| nearest_element(&name, elements));
            let says_nothing = value.is(Symbol::Null)
                || matches!(meant, Some(Element::Sid | Element::Id))
                || (meant == Some(Element::Depends)
                    && value.is(Symbol::OpenBracket)
                    && value.items().next().is_none());
            if !says_nothing {
                self.report(&name, span, meant, fields);
            }
        }
        if let Some((kept, next)) =
            last_kept.and_then(|index| Some((members[index].1, members.get(index + 1)?.0)))
        {
            self.edits.push((kept.span().end()..next.token.span.start(), Text::default()));
        }
    }

    fn keep(&mut self, key: Span, respelt: Option<Element>) {
        let origin = Origin::made(self.text.outward(key), self.text.notation_at(key));
        self.edits.extend(respelt.map(|field| (key.range(), Text::of(&format!("\"{field}\""), origin))));
    }

    fn report(&mut self, name: &str, key: Span, meant: Option<Element>, fields: &[Element]) {
        let field = meant.filter(|element| fields.contains(element));
        self.variant.lacks_an_element |=
            meant.is_some_and(|element| fields[..2].contains(&element.positive()));
        let finding = Input::Dropped { key: quoted(name), meant }.at(key).rename(field.map(Element::name));
        let mut finding = outward::finding(finding, self.text);
        if let Some(fix) = &mut finding.fix {
            fix.applicability = Applicability::Unsafe;
        }
        self.variant.findings.push(finding);
    }
}

/// The Version 1.1 policy that is made of `statement` blocks, and the mistakes of their conditions' JSON.
pub(super) fn of_blocks(blocks: &Value) -> (Text, Vec<Finding>) {
    let mut text = Text::default();
    let mut findings = Vec::new();
    let make =
        |text: &mut Text, words: &str, place: Span| text.push(words, Origin::made(place, Notation::Blocks));
    let append = |text: &mut Text, more: &Text| text.append(more, 0..more.len());
    let statements = blocks.items().unwrap_or_else(|_| vec![blocks.clone()]);
    make(
        &mut text,
        r#"{"Version":"1.1","Statement":["#,
        statements.first().map_or(blocks.place, |first| first.place),
    );
    for (index, block) in statements.iter().enumerate() {
        make(&mut text, if index > 0 { "," } else { "" }, block.place);
        let Data::Map(arguments) = &block.data else {
            append(&mut text, &block.to_json());
            continue;
        };
        let start = text.len();
        let mut separator = "";
        make(&mut text, "{", block.place);
        for element in STATEMENT_FIELDS {
            let Some(member) = arguments.members.get(&element.name().to_lowercase()) else { continue };
            let value = member.value.clone().marked_as(block);
            // The provider leaves out what is not set.
            if value.is_null() || (value.is_empty() && element != Element::Action) {
                continue;
            }
            make(&mut text, &format!("{separator}\"{element}\":"), member.key.place);
            let json = if element == Element::Condition {
                condition(&value, &mut findings)
            } else {
                value.to_json()
            };
            append(&mut text, &json);
            separator = ",";
        }
        let end = text.outward(Span::at(text.len()));
        make(&mut text, "}", end);
        if let Some(identity) = block.repeats {
            text.note(start, Note::Repeated(identity));
        }
    }
    make(&mut text, "]}", Span::at(blocks.place.end()));
    (text, findings)
}

/// A condition with broken JSON becomes a hole, so that error recovery cannot affect the text around it.
fn condition(value: &Value, findings: &mut Vec<Finding>) -> Text {
    let mut text = Text::default();
    if value.write_to(&mut text).is_err() {
        findings.push(Input::NotText.at(value.place));
        return value.to_json();
    }
    let mistakes = if text.is_known() { syntax_findings(text.as_str()) } else { Vec::new() };
    if mistakes.is_empty() {
        return text;
    }
    findings.extend(mistakes.into_iter().map(|finding| outward::finding(finding, &text)));
    Text::of_hole(Hole::new(text.identity(), "condition", Cause::Broken, value.place).into(), value.place)
}
