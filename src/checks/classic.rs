//! The checks that apply only to Version 1.1.

use super::CheckContext;
use crate::access::Coverage;
use crate::ast::{Piece, Policy, Resource};
use crate::diagnostic::{Check, Label};
use crate::text::{Span, quoted};
use crate::vocabulary::classic::{Counted, reach_of};

pub(super) fn check(cx: &mut CheckContext, policy: &Policy<'_>, statements: &[Coverage]) {
    count(cx, Counted::Statements, policy.statements().map(|statement| statement.span()));
    for &Coverage { statement, actions, .. } in statements {
        let resources = || statement.resources().into_iter().flat_map(|scope| scope.listed());
        let names_agencies = resources().any(|resource| resource.agency().is_some());
        count(cx, Counted::Actions, actions.listed().iter().map(|action| action.span));
        count(
            cx,
            if names_agencies { Counted::Agencies } else { Counted::Resources },
            resources().map(|resource| resource.text().span()),
        );
        count(cx, Counted::Conditions, statement.tests().map(|(_, test)| test.key().text().span()));
        if let Some(condition) =
            statement.condition().filter(|condition| names_agencies && !condition.is_empty())
        {
            cx.sink.raise(Check::ConditionOnAgencies.at(condition.key_span()));
        }
        for resource in resources() {
            variables_before_the_path(cx, resource);
        }
    }
    mixed_scopes(cx, statements);
}

fn count(cx: &mut CheckContext, counted: Counted, mut items: impl Iterator<Item = Span>) {
    if let Some(first_too_many) = items.nth(counted.most()) {
        cx.sink.raise(Check::PartnerLimit(counted).at(first_too_many));
    }
}

fn variables_before_the_path(cx: &mut CheckContext, resource: Resource<'_>) {
    let Some(urn) = resource.text().scan().any(|bytes| bytes.is(b'$')).then(|| resource.urn()).flatten()
    else {
        return;
    };
    for piece in resource.pieces() {
        match piece {
            Piece::Variable(variable) if variable.span().start() < urn.path().span().start() => {
                cx.sink.raise(Check::VariableBeforePath(quoted(variable.text().as_str())).at(variable.span()))
            }
            _ => {}
        }
    }
}

fn mixed_scopes(cx: &mut CheckContext, statements: &[Coverage]) {
    let actions = statements.iter().flat_map(|statement| statement.actions.listed());
    let reach = |action: &str| reach_of(&action[..action.bytes().position(|byte| byte == b':')?]);
    let mut known = actions.filter_map(|action| Some((action, reach(action.text)?)));
    let Some((first, first_reach)) = known.next() else { return };
    if let Some((other, reach)) = known.find(|&(_, reach)| reach != first_reach) {
        let problem = Check::MixedScopes { action: quoted(other.text), reach };
        cx.sink.raise(problem.at(other.span).related(first.span, Label::OtherScope));
    }
}
