//! Allows that trust more callers than their author is likely to mean.

use super::CheckContext;
use crate::access::{Coverage, covers_ignoring_case, narrows};
use crate::ast::{BaseOperator, Clause, ConditionValue, KeyTest, Principal, PrincipalType, Scope, Text};
use crate::diagnostic::Check;
use crate::text::quoted;

/// The lowercase prefixes of the keys that say who is calling, or from where.
const CALLER_KEYS: &[&str] = &[
    "g:principalurn",
    "g:principalaccount",
    "g:principalorg",
    "g:principalid",
    "g:principalservicename",
    "g:domain",
    "g:userid",
    "g:sourceaccount",
    "g:sourceurn",
    "g:sourcevpc",
    "g:sourceip",
    "sts:externalid",
    "oidc:sub",
    "saml:",
];

pub(super) fn check(cx: &mut CheckContext, allow: &Coverage) {
    match allow.statement.principal() {
        None => {}
        Some(Scope::AllExcept(principal)) => {
            cx.sink.raise(Check::AllowWithNotPrincipal.at(principal.key_span()))
        }
        Some(Scope::Only(_)) if !allow.known.tests => {}
        Some(Scope::Only(principal)) => {
            public_principal(cx, allow, principal);
            oidc_without_subject(cx, allow, principal);
        }
    }
}

pub(super) fn actions(cx: &mut CheckContext, coverage: &Coverage) {
    let Scope::Only(actions) = coverage.actions else { return };
    for action in actions {
        let service = action.text.split(':').next().unwrap_or_default();
        if !covers_ignoring_case(service, "sts", &cx.budget) && cx.budget.spend(0) {
            cx.sink.raise(Check::TrustAction(quoted(action.text)).at(action.span));
        }
    }
}

/// Whether the test rejects every value that it does not list.
fn pins_down(clause: Clause<'_>, test: KeyTest<'_>) -> bool {
    let base = clause.operator().base();
    !base.is_negated() && base != BaseOperator::Null && narrows(clause, test)
}

fn public_principal(cx: &mut CheckContext, allow: &Coverage, principal: Principal<'_>) {
    let is_anyone = |name: &str| name == "*" || name.split(':').nth(2) == Some("*");
    let everyone = principal.groups().is_none().then(|| principal.span());
    let Some(span) =
        everyone.or_else(|| Some(principal.names().find(|(_, name)| is_anyone(name.as_str()))?.1.span()))
    else {
        return;
    };
    let narrows_the_caller = |(clause, test): (Clause<'_>, KeyTest<'_>)| {
        let key = test.key().text().as_str().to_lowercase();
        // Anyone can open an account, and create a user of any name in it.
        let leaves_the_account_open = |value: ConditionValue<'_>| {
            let urn = value.text().as_str();
            urn.split(':').nth(2).unwrap_or(urn).contains(['*', '?'])
        };
        let is_open_urn = key == "g:principalurn"
            && clause.operator().base() == BaseOperator::StringMatch
            && test.values().iter().any(leaves_the_account_open);
        !is_open_urn
            && !clause.operator().if_exists()
            && pins_down(clause, test)
            && CALLER_KEYS.iter().any(|start| key.starts_with(start))
    };
    if !allow.statement.tests().any(narrows_the_caller) {
        cx.sink.raise(Check::TrustsEveryone.at(span));
    }
}

fn oidc_without_subject(cx: &mut CheckContext, allow: &Coverage, principal: Principal<'_>) {
    let Scope::Only(actions) = allow.actions else { return };
    let names_oidc_action =
        actions.iter().any(|action| action.text.eq_ignore_ascii_case("sts:agencies:assumeWithOIDC"));
    let is_oidc_provider = |(principal_type, name): &(PrincipalType, Text<'_>)| {
        matches!(principal_type, PrincipalType::Federated | PrincipalType::IdentityProvider) && {
            let name = name.as_str().to_lowercase();
            name.contains(":oidcprovider:") || (names_oidc_action && !name.contains(":samlprovider:"))
        }
    };
    let Some((_, provider)) = principal.names().find(is_oidc_provider) else { return };
    let pins_subject = |(clause, test): (Clause<'_>, KeyTest<'_>)| {
        test.key().text().as_str().eq_ignore_ascii_case("oidc:sub") && pins_down(clause, test)
    };
    if !allow.statement.tests().any(pins_subject) {
        cx.sink.raise(Check::OidcWithoutSubject.at(provider.span()));
    }
}
