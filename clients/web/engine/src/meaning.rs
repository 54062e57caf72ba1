//! Answers the playground's questions: whether a request is allowed, who can make it, and what a change grants.

use hwpolicy::access::{Answer, Citation, Decision, Doubt, Request};
use hwpolicy::hosts::{Coverage, Snapshot};
use hwpolicy::questions::{Blocker, Expectation, Inquiry, Reply, Topic, Who};
use hwpolicy::review::{Judgment, NewAccess, Side, Uncertainty, assess};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::text::IndexedText;

const MOST_MISTAKES: usize = 5;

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

fn refused(why: Vec<String>) -> Value {
    json!({"decision": "refused", "why": why})
}

pub(crate) fn ask(text: &IndexedText<'_>, question: &Question) -> Value {
    let lang = text.lang;
    let [snapshot, deployments] =
        [Coverage::Defaults, Coverage::EveryDeployment].map(|coverage| text.project().load(coverage));
    if snapshot.is_empty() {
        return json!({"decision": "empty", "why": []});
    }
    if snapshot.foreign_policies() > 0 && question.policy.is_none() {
        return json!({"decision": "refused", "why": [], "cause": "unreadPolicy"});
    }
    let mut topic = Topic::new(&snapshot);
    topic.deployments = &deployments;
    topic.policies.extend(question.policy.clone());
    let inquiry = match Inquiry::new(&topic, lang) {
        Ok(inquiry) => inquiry,
        Err(Blocker::Errors(snapshot, _, mistakes)) => {
            let diagnostics = mistakes.iter().take(MOST_MISTAKES).map(|mistake| snapshot.diagnostic(mistake));
            return refused(
                diagnostics
                    .map(|diagnostic| format!("{}: {}", text.line(diagnostic.span()), diagnostic.message()))
                    .collect(),
            );
        }
        Err(_) => return json!({"decision": "empty", "why": []}),
    };
    let request = question.resource.iter().fold(Request::new(&question.action), Request::on);
    let request = question.principal.iter().fold(request, Request::by);
    let request = question.context.iter().fold(request, |request, (key, value)| request.with(key, [value]));
    let ruling = match inquiry.answer(request, question.is_any.then_some(Expectation::Never)) {
        Ok(ruling) => ruling,
        Err(refusal) => {
            let is_about_many = refusal.aspect().is_none() && snapshot.policies().nth(1).is_some();
            let cause = is_about_many.then_some("pickOne");
            return json!({"decision": "refused", "why": [refusal.in_lang(lang)], "cause": cause});
        }
    };
    let ranges = |all: &[Citation]| {
        Vec::from_iter(
            all.iter()
                .map(|citation| text.range(ruling.policies[citation.policy].locate(citation.span).span)),
        )
    };
    let why = |doubts: &[Doubt]| {
        Vec::from_iter(
            doubts
                .iter()
                .map(|doubt| doubt.in_lang(lang).into())
                .chain(ruling.unknown.iter().chain(&ruling.warnings).cloned()),
        )
    };
    let mut answer = match &ruling.answered.reply {
        Reply::Decided(verdict) => json!({
            "decision": verdict.decision.name(),
            "why": why(&verdict.open_rules),
            "statements": ranges(verdict.nearest.as_ref().map_or(&verdict.statements, |nearest| std::slice::from_ref(&nearest.0))),
            "missingKeys": verdict.missing_keys,
            "lacksResource": verdict.lacks_resource,
        }),
        Reply::Searched(Answer::Yes(example)) => json!({
            "decision": Decision::Allow.name(),
            "why": why(&[]),
            "statements": ranges(&example.allowed_by),
            "example": (!ruling.is_sensitive).then(|| shown(&example.request)),
        }),
        Reply::Searched(Answer::No) => json!({"decision": Expectation::Never.name(), "why": why(&[])}),
        Reply::Searched(Answer::Unknown(doubts)) => {
            json!({"decision": Decision::Unknown.name(), "why": why(doubts)})
        }
    };
    answer["meant"] = json!(ruling.answered.meant);
    answer["holders"] = json!(ruling.holders);
    answer["assumesFullAccess"] = json!(ruling.assumes_full_access);
    answer["ignoresPrincipal"] =
        json!(question.principal.is_some() && !ruling.names_principals && !ruling.answered.is_unknown());
    answer["addsUp"] = json!(ruling.adds_up);
    answer
}

/// With no action, lists every principal.
pub(crate) fn who(text: &IndexedText<'_>, action: &str, is_admin: bool) -> Value {
    let snapshot: Snapshot = text.project().load(Coverage::EveryDeployment);
    let question = match action {
        _ if is_admin => Who::Administers,
        "" => Who::Everyone,
        _ => Who::Can(Request::new(action)),
    };
    let roster = match hwpolicy::questions::who(&snapshot, &question, &[], text.lang) {
        Ok(roster) => roster,
        Err(refusal) => return json!({"refusal": refusal.in_lang(text.lang), "principals": [], "unread": []}),
    };
    let principals = roster.principals.iter().map(|holder| {
        let holds = holder.holds.iter().map(|held| {
            let range = text.range(snapshot.place(held.location).span);
            json!({"policy": held.policy, "via": held.via, "remarks": held.remarks, "range": range})
        });
        let steps = holder
            .steps
            .iter()
            .map(|step| json!({"text": step.text, "action": step.action, "isInferred": step.is_inferred}));
        json!({
            "name": holder.name,
            "can": holder.can.name(),
            "holds": Vec::from_iter(holds),
            "steps": Vec::from_iter(steps),
        })
    });
    json!({"refusal": null, "principals": Vec::from_iter(principals), "unread": roster.unread})
}

pub(crate) fn review(old: &IndexedText<'_>, new: &IndexedText<'_>) -> Value {
    let texts = [old, new];
    let assessment = assess(&old.project(), &new.project(), new.lang);
    let gain = |gain: &NewAccess| {
        json!({
            "actions": gain.actions,
            "isNegated": gain.is_negated,
            "isLifted": gain.is_lifted,
            "isLimit": gain.is_lifted && gain.example.denied_by.is_empty(),
            "isPartial": gain.is_partial,
            "isOld": gain.site.side == Side::Old,
            "range": texts[gain.site.side as usize].range(assessment.place(gain.site).span),
            "example": shown(&gain.example.request),
        })
    };
    let result = |result: &Judgment| {
        let reason = |reason: &Uncertainty| {
            let site = reason.site.unwrap_or(result.site);
            let line = texts[site.side as usize].line(assessment.place(site).span);
            json!({"text": reason.text, "nextStep": reason.next_step, "isOld": site.side == Side::Old, "line": line, "isMistake": reason.doubt == Doubt::Errors})
        };
        let consequences = result.consequences.iter().map(|consequence| {
            let access = Vec::from_iter(consequence.access.iter().map(gain));
            json!({"holders": consequence.holders, "gain": consequence.gain, "access": access})
        });
        json!({
            "holders": result.holders,
            "isAttachment": result.is_attachment,
            "name": result.summary.as_ref().or(Some(&result.name).filter(|name| **name != assessment.place(result.site).file)),
            "why": Vec::from_iter(result.why.iter().map(reason)),
            "consequences": Vec::from_iter(consequences),
            "gains": Vec::from_iter(result.gains.iter().map(gain)),
            "losses": Vec::from_iter(result.losses.iter().map(gain)),
        })
    };
    json!({"grantsMore": assessment.grants_more().name(), "results": Vec::from_iter(assessment.results.iter().map(result)), "notes": assessment.notes})
}
