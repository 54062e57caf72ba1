//! Arithmetic, comparison and logic.

use std::cmp::Ordering;

use crate::symbolic::{Assumption, Encode, Hole};
use crate::terraform::syntax::Operator;
use crate::terraform::value::{Computed, Data, Number, Stop, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Not,
    Negative,
    Binary(Operator),
}

impl Encode for Operation {
    fn encode(&self, bytes: &mut Vec<u8>) {
        match *self {
            Self::Not => 0_u64.encode(bytes),
            Self::Negative => 1_u64.encode(bytes),
            Self::Binary(operator) => (2_u64, operator as usize).encode(bytes),
        }
    }
}

impl Operation {
    /// `choose` gives the truth of an operand of `&&` or `||`.
    pub(super) fn apply(
        self,
        operands: &[Value],
        mut choose: impl FnMut(&Value) -> Computed<bool>,
    ) -> Computed<Data> {
        use Operator::*;
        let left = &operands[0];
        let right = &operands[operands.len() - 1];
        let computed = |compute: fn(Number, Number) -> Option<Number>| {
            compute(left.number()?, right.number()?).map(Data::from).ok_or(Stop::Unsupported)
        };
        let compared = |holds: fn(Ordering) -> bool| {
            left.number()?
                .compare(right.number()?)
                .map(|ordering| Data::Bool(holds(ordering)))
                .ok_or(Stop::Unsupported)
        };
        match self {
            Self::Not => Ok(Data::Bool(!left.boolean()?)),
            Self::Negative => computed(|only, _| only.negated()),
            Self::Binary(operator @ (Or | And)) => {
                let decisive = operator == Or;
                let is_decided = operands.iter().any(|operand| operand.boolean() == Ok(decisive))
                    || choose(left)? == decisive
                    || choose(right)? == decisive;
                if operands.iter().any(Value::is_refused) {
                    Err(Stop::Unknown)
                } else {
                    Ok(Data::Bool(is_decided == decisive))
                }
            }
            Self::Binary(operator @ (Equal | NotEqual)) => {
                Ok(Data::Bool(left.equals(right)? == (operator == Equal)))
            }
            Self::Binary(Less) => compared(Ordering::is_lt),
            Self::Binary(LessOrEqual) => compared(Ordering::is_le),
            Self::Binary(Greater) => compared(Ordering::is_gt),
            Self::Binary(GreaterOrEqual) => compared(Ordering::is_ge),
            Self::Binary(Plus) => computed(Number::plus),
            Self::Binary(Minus) => computed(Number::minus),
            Self::Binary(Times) => computed(Number::times),
            Self::Binary(Over) => computed(Number::over),
            Self::Binary(Remainder) => computed(Number::remainder),
        }
    }

    /// Records what an unknown comparison means, so that `x == "a"`, `x != "a"` and `x == "b"` get consistent
    /// outcomes.
    pub(super) fn with_claim(self, result: Value, operands: &[Value]) -> Value {
        let claim = match (self, operands) {
            (Self::Not, [Value { data: Data::Hole(inner), .. }]) => Some(inner.as_condition().negated()),
            (Self::Binary(operator @ (Operator::Equal | Operator::NotEqual)), [left, right]) => {
                [(left, right), (right, left)].into_iter().find(|(_, operand)| operand.hole().is_none()).map(
                    |(subject, known)| {
                        let holds = operator == Operator::Equal;
                        match (&subject.data, &known.data) {
                            // `x == false` is not `!x`, because `x` may be null.
                            (Data::Hole(hole), Data::Bool(true)) if hole.is_bool => {
                                Assumption { holds, ..hole.as_condition() }
                            }
                            _ => Assumption {
                                subject: subject.identity(),
                                equals: Some(known.identity()),
                                holds,
                            },
                        }
                    },
                )
            }
            _ => None,
        };
        match &result.data {
            Data::Hole(hole) if claim.is_some() => {
                Value { data: Hole { claim, ..Hole::clone(hole) }.into(), ..result }
            }
            _ => result,
        }
    }
}
