//! Exact decimal numbers. Terraform computes with 512 bits, so a result that Terraform would round is not computed
//! here.

use std::cmp::Ordering;
use std::fmt;

use crate::symbolic::Encode;

/// `digits × 10^power`, with no zero at the end of `digits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Number {
    digits: i128,
    power: i32,
}

impl Encode for Number {
    fn encode(&self, bytes: &mut Vec<u8>) {
        (self.digits, self.power).encode(bytes);
    }
}

impl Number {
    fn new(mut digits: i128, mut power: i32) -> Option<Self> {
        while digits != 0 && digits % 10 == 0 {
            digits /= 10;
            power += 1;
        }
        (power.abs() <= 100).then_some(Self { digits, power: if digits == 0 { 0 } else { power } })
    }

    pub(crate) fn whole(count: usize) -> Self {
        Self::new(count as i128, 0).unwrap_or(Self { digits: 0, power: 0 })
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: i128 = [whole, fraction].concat().parse().ok()?;
        let power = i32::from(power.parse::<i16>().ok()?) - i32::from(i16::try_from(fraction.len()).ok()?);
        // Terraform keeps the sign of a zero.
        Self::new(digits, power).filter(|_| digits != 0 || !text.starts_with('-'))
    }

    pub(crate) fn as_integer(self) -> Option<i128> {
        self.digits.checked_mul(10_i128.checked_pow(self.power.try_into().ok()?)?)
    }

    pub(crate) fn is_zero(self) -> bool {
        self.digits == 0
    }

    /// Returns the number if a binary fraction can represent it exactly.
    fn exact(self) -> Option<Self> {
        (self.power >= 0 || self.digits % 5_i128.checked_pow(self.power.unsigned_abs())? == 0).then_some(self)
    }

    /// Both numbers as multiples of the same power of ten.
    fn aligned(self, other: Self) -> Option<(i128, i128, i32)> {
        let power = self.power.min(other.power);
        let scaled = |number: Self| Self { power: number.power - power, ..number }.as_integer();
        Some((scaled(self)?, scaled(other)?, power))
    }

    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        self.aligned(other).map(|(ours, theirs, _)| ours.cmp(&theirs))
    }

    pub(crate) fn negated(self) -> Option<Self> {
        Some(Self { digits: self.digits.checked_neg()?, ..self }).filter(|_| !self.is_zero())
    }

    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        let (ours, theirs, power) = self.exact()?.aligned(other.exact()?)?;
        Self::new(ours.checked_add(theirs)?, power)
    }

    pub(crate) fn minus(self, other: Self) -> Option<Self> {
        self.plus(Self { digits: other.digits.checked_neg()?, ..other })
    }

    pub(crate) fn times(self, other: Self) -> Option<Self> {
        let digits = self.exact()?.digits.checked_mul(other.exact()?.digits)?;
        Self::new(digits, self.power + other.power)
            .filter(|_| digits != 0 || self.digits.min(other.digits) >= 0)
    }

    pub(crate) fn over(self, other: Self) -> Option<Self> {
        const PLACES: i32 = 12;
        let (ours, theirs, _) = self.exact()?.aligned(other.exact()?)?;
        let scaled = ours.checked_mul(10_i128.pow(PLACES as u32)).filter(|_| ours != 0 || theirs > 0)?;
        (scaled.checked_rem(theirs)? == 0).then(|| Self::new(scaled / theirs, -PLACES))??.exact()
    }

    pub(crate) fn remainder(self, other: Self) -> Option<Self> {
        let ours = self.as_integer()?;
        let theirs = other.as_integer()?;
        Self::new(ours.checked_rem(theirs)?, 0)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.digits < 0 { "-" } else { "" };
        let places = self.power.unsigned_abs() as usize;
        let digits = self.digits.unsigned_abs();
        if self.power >= 0 {
            return write!(f, "{sign}{digits}{}", "0".repeat(places));
        }
        let all = format!("{digits:0>0$}", places + 1);
        let (whole, fraction) = all.split_at(all.len() - places);
        write!(f, "{sign}{whole}.{fraction}")
    }
}

#[cfg(test)]
mod tests {
    use super::Number;

    #[test]
    fn a_number_is_printed_in_full_and_computed_only_where_nothing_is_rounded() {
        let number = |text| Number::parse(text).unwrap();
        let printed = ["1.10", "1e3", "007", "25e-4", "-0.50"].map(|text| number(text).to_string());
        assert_eq!(printed, ["1.1", "1000", "7", "0.0025", "-0.5"]);
        assert_eq!(number("3").over(number("4")), Some(number("0.75")));
        assert_eq!([number("1").over(number("3")), number("0.1").times(number("3"))], [None; 2]);
    }
}
