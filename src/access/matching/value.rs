//! Numbers, times and booleans, as a policy or a request writes them.

use std::cmp::Ordering;

use jiff::tz::Offset;
use jiff::{Timestamp, civil};

/// An exact decimal number, as the `Number` operators compare it.
// The value is `0.digits × 10^exponent`, with no zero at either end of `digits`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    is_negative: bool,
    exponent: i64,
    digits: String,
}

impl Decimal {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        /// This is beyond the range of a float, and still short enough to be written out.
        const LARGEST_POWER: i64 = 400;
        let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let power = power.parse().ok().filter(|power| (-LARGEST_POWER..=LARGEST_POWER).contains(power))?;
        let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let all = [whole, fraction].concat();
        if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let leading_zeros = all.len() - all.trim_start_matches('0').len();
        let digits = all.trim_matches('0').to_owned();
        let exponent = if digits.is_empty() { 0 } else { power + whole.len() as i64 - leading_zeros as i64 };
        Some(Self { is_negative: mantissa.starts_with('-') && !digits.is_empty(), exponent, digits })
    }

    /// The number of digits after the decimal point.
    pub(in crate::access) fn places(&self) -> usize {
        (self.digits.len() as i64 - self.exponent).max(0) as usize
    }

    /// Writes the number without an exponent and with `places` digits after the point. `places` must be large enough.
    pub(in crate::access) fn written(&self, places: usize) -> String {
        let zeros = (1 - self.exponent).max(0) as usize;
        let whole = self.exponent.max(1) as usize;
        let all = format!("{:0<1$}", "0".repeat(zeros) + &self.digits, whole + places);
        let sign = if self.is_negative { "-" } else { "" };
        let point = if places > 0 { "." } else { "" };
        format!("{sign}{}{point}{}", &all[..whole], &all[whole..])
    }
}

impl From<i64> for Decimal {
    fn from(number: i64) -> Self {
        Self::parse(&number.to_string()).unwrap_or(Self {
            is_negative: false,
            exponent: 0,
            digits: String::new(),
        })
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.written(self.places()))
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let size = |number: &Self| (!number.digits.is_empty(), number.exponent);
        let magnitude = size(self).cmp(&size(other)).then_with(|| self.digits.cmp(&other.digits));
        other.is_negative.cmp(&self.is_negative).then(if self.is_negative {
            magnitude.reverse()
        } else {
            magnitude
        })
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub(crate) fn boolean(text: &str) -> Option<bool> {
    [true, false].into_iter().find(|&value| text.eq_ignore_ascii_case(if value { "true" } else { "false" }))
}

/// A time without a zone is in UTC.
pub(crate) fn instant(text: &str) -> Option<Timestamp> {
    // jiff also reads forms that are not ISO 8601, and bare digits, which are more likely an epoch time.
    if text.as_bytes().get(4) != Some(&b'-') || text.bytes().any(|byte| byte == b' ' || byte == b'[') {
        return None;
    }
    let clamped = |time: civil::DateTime| Offset::UTC.to_timestamp(time).unwrap_or(Timestamp::MAX);
    text.parse().ok().or_else(|| text.parse().ok().map(clamped))
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    #[test]
    fn decimals_are_exact_and_can_be_written_again() {
        let rising =
            ["-12", "-1.5", "-0.05", "0", "0.001", "0.1", "1", "9007199254740992", "9007199254740993"];
        let numbers = rising.map(|text| Decimal::parse(text).unwrap());
        assert!(numbers.is_sorted_by(|a, b| a < b));
        assert_eq!(numbers.map(|number| number.written(number.places())), rising);
        assert_eq!(["+1.50e1", "015", "15."].map(Decimal::parse), ["15"; 3].map(Decimal::parse));
        assert_eq!(["", ".", "1e", "NaN", "0x1", "1e999"].map(Decimal::parse), [const { None }; 6]);
    }
}
