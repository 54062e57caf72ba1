//! Condition values: whether they are what their operator compares.

use super::{CheckContext, strings};
use crate::access::Network;
use crate::access::value::{Decimal, boolean, instant};
use crate::ast::{BaseOperator, ConditionValue, KeyTest, Operator, Piece};
use crate::diagnostic::Check;
use crate::text::{has_hole, quoted};
use crate::vocabulary::ValueType;

/// `operator_suits` is false if the operator has been reported. That finding explains the values too.
pub(super) fn check(cx: &mut CheckContext, operator: Operator, test: KeyTest<'_>, operator_suits: bool) {
    let base = operator.base();
    for value in test.values() {
        let is_literal = strings::inspect(cx, value.text(), strings::StringRole::Value);
        match base.compares() {
            // No source says what value `IsNull` and the related operators take.
            _ if !operator_suits || (base.compares().is_none() && base != BaseOperator::Null) => {}
            Some(ValueType::String)
                if matches!(base, BaseOperator::StringMatch | BaseOperator::StringNotMatch) => {}
            Some(ValueType::String) => literal_wildcard(cx, base, value),
            compared if is_literal => format(cx, compared.unwrap_or(ValueType::Boolean), value),
            _ => {}
        }
    }
    strings::duplicates(cx, test.values(), ConditionValue::text);
}

fn literal_wildcard(cx: &mut CheckContext, base: BaseOperator, value: ConditionValue<'_>) {
    let written = value.text().as_str();
    // A hole may hold the start of `${*}`.
    if !written.as_bytes().contains(&b'*') || (has_hole(written) && written.contains("*}")) {
        return;
    }
    let star = value.pieces().find_map(|piece| {
        let Piece::Literal(text) = piece else { return None };
        text.as_str().find('*').map(|at| text.part(at..at + 1).span())
    });
    let Some(star) = star else { return };
    cx.sink.raise(Check::LiteralWildcard(base).at(star));
}

fn format(cx: &mut CheckContext, compared: ValueType, value: ConditionValue<'_>) {
    let text = value.text().as_str();
    let valid = match compared {
        ValueType::Number => Decimal::parse(text).is_some(),
        ValueType::Date => instant(text).is_some(),
        ValueType::Boolean => boolean(text).is_some(),
        ValueType::IpAddress => Network::parse(text).is_some(),
        ValueType::String => true,
    };
    if !valid {
        cx.sink
            .raise(Check::UnreadableValue { value: quoted(text), wanted: compared }.at(value.text().span()));
    }
}
