//! "Is this allowed?" and "What does this change grant?"

use hwpolicy::access::{Answer, Citation, Decision, Doubt, Request};
use hwpolicy::questions::{Expectation, InForce, Obstacle, Reply};
use hwpolicy::review::{Gain, Outcome, Side};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::text::Text;

#[derive(Deserialize)]
pub(crate) struct Question {
    policy: Option<String>,
    action: String,
    resource: Option<String>,
    principal: Option<String>,
    context: Vec<(String, String)>,
    is_any: bool,
}

fn shown(request: &Request) -> String {
    let names = [Some(request.action()), request.resource(), request.principal()]
        .into_iter()
        .flatten()
        .map(String::from);
    names
        .chain(request.context().map(|(key, values)| format!("{key}={}", values.join(","))))
        .collect::<Vec<_>>()
        .join("  ")
}

pub(crate) fn ask(text: &Text<'_>, question: &Question) -> Value {
    let refused = |why: Vec<String>| json!({"decision": "refused", "why": why});
    let (inventory, lang) = (text.inventory(), text.lang);
    let policies = Vec::from_iter(
        inventory.policies().filter(|it| question.policy.as_ref().is_none_or(|name| it.name() == name)),
    );
    if policies.is_empty() {
        return json!({"decision": "empty", "why": []});
    }
    let in_force = match InForce::new(&[policies], lang) {
        Ok(in_force) => in_force,
        Err(Obstacle::Errors(_, all)) => {
            return refused(all.iter().take(5).map(|it| it.1.message().into()).collect());
        }
        Err(Obstacle::Refused(refusal)) => return refused(vec![refusal.in_lang(lang)]),
    };
    let request = question.resource.iter().fold(Request::new(&question.action), Request::on);
    let request = question.principal.iter().fold(request, Request::by);
    let request = question.context.iter().fold(request, |request, (key, value)| request.with(key, [value]));
    let answered = match in_force.answer(request, question.is_any.then_some(Expectation::Never)) {
        Ok(answered) => answered,
        Err(refusal) => return refused(vec![refusal.in_lang(lang)]),
    };
    let ranges = |all: &[Citation]| {
        Vec::from_iter(all.iter().map(|it| text.range(in_force.readings()[it.policy].0.locate(it.span).span)))
    };
    let why = |doubts: &[Doubt]| Vec::from_iter(doubts.iter().map(|it| it.in_lang(lang)));
    let mut answer = match &answered.reply {
        Reply::Decided(it) => json!({
            "decision": it.decision.name(),
            "why": why(&it.open_rules),
            "statements": ranges(it.nearest.as_ref().map_or(&it.statements, |it| std::slice::from_ref(&it.0))),
            "missingKeys": it.missing_keys,
            "lacksResource": it.lacks_resource,
        }),
        Reply::Searched(Answer::Yes(it)) => {
            json!({"decision": Decision::Allow.name(), "why": [], "statements": ranges(&it.allowed_by), "example": shown(&it.request)})
        }
        Reply::Searched(Answer::No) => json!({"decision": Expectation::Never.name(), "why": []}),
        Reply::Searched(Answer::Unknown(doubts)) => {
            json!({"decision": Decision::Unknown.name(), "why": why(doubts)})
        }
    };
    answer["meant"] = json!(answered.meant);
    answer
}

pub(crate) fn review(old: &Text<'_>, new: &Text<'_>) -> Value {
    let texts = [old, new];
    let sides = texts.map(Text::inventory);
    let review = hwpolicy::review::review(&sides[0], &sides[1], new.lang);
    let gain = |it: &Gain<'_>| {
        json!({
            "actions": it.actions,
            "isNegated": it.is_negated,
            "isLifted": it.is_lifted,
            "isOld": it.side == Side::Old,
            "range": texts[it.side as usize].range(it.place.span),
            "example": shown(&it.example.request),
        })
    };
    let result = |it: &Outcome<'_>| {
        json!({
            "name": it.origin.as_ref().map(|_| &it.name),
            "why": Vec::from_iter(it.why.iter().map(|it| &it.text)),
            "gains": Vec::from_iter(it.gains.iter().map(gain)),
            "losses": Vec::from_iter(it.losses.iter().map(gain)),
        })
    };
    json!({"grantsMore": review.grants_more().name(), "results": Vec::from_iter(review.results.iter().map(result))})
}
