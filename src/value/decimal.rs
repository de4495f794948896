//! Postgres's `numeric`, with its rules for the scale of a result.

use std::{cmp::Ordering, fmt};

use num_bigint::{BigInt, Sign};

/// A number that is longer than this is left to Postgres.
const MAX_DIGITS: usize = 1_000;
/// A quotient has at least so many significant digits.
const QUOTIENT_DIGITS: i64 = 16;

/// The variants are in Postgres's order, in which `NaN` equals itself.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Number {
    MinusInfinity,
    Finite(Decimal),
    Infinity,
    NaN,
}

/// `1.50` has the digits 150 and the scale 2. It equals `1.5`, and prints otherwise.
#[derive(Clone, Debug, Default)]
pub struct Decimal {
    digits: BigInt,
    scale: u32,
}

impl Number {
    pub fn parse(text: &str) -> Option<Self> {
        Some(match text {
            "-Infinity" => Self::MinusInfinity,
            "Infinity" => Self::Infinity,
            "NaN" => Self::NaN,
            _ => Self::Finite(Decimal::parse(text)?),
        })
    }
}

impl From<i64> for Decimal {
    fn from(whole: i64) -> Self {
        Self { digits: whole.into(), scale: 0 }
    }
}

impl Decimal {
    fn parse(text: &str) -> Option<Self> {
        if let Ok(whole) = text.parse::<i64>() {
            return Some(whole.into());
        }
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = [whole, fraction].concat();
        let is_plain = digits.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        if !is_plain || digits.len() > MAX_DIGITS {
            return None;
        }
        Some(Self { digits: digits.parse().ok()?, scale: fraction.len() as u32 })
    }

    pub fn scale(&self) -> u32 {
        self.scale
    }

    /// How many digits it has in all.
    pub fn precision(&self) -> u32 {
        self.digits.magnitude().to_string().trim_start_matches('0').len() as u32
    }

    pub fn is_too_long(&self) -> bool {
        self.digits.bits() > 4 * MAX_DIGITS as u64 || self.scale as usize > MAX_DIGITS
    }

    pub fn heap_bytes(&self) -> usize {
        self.digits.bits().div_ceil(64) as usize * 8
    }

    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(&self.digits).ok().filter(|_| self.scale == 0)
    }

    /// A half goes away from zero.
    pub fn rounded(&self, scale: u32) -> Self {
        let digits = match scale.cmp(&self.scale) {
            Ordering::Equal => self.digits.clone(),
            Ordering::Greater => &self.digits * power_of_ten(scale - self.scale),
            Ordering::Less => divide_rounding(&self.digits, &power_of_ten(self.scale - scale)),
        };
        Self { digits, scale }
    }

    pub fn plus(&self, other: &Self) -> Self {
        if self.scale == other.scale {
            return Self { digits: &self.digits + &other.digits, scale: self.scale };
        }
        let scale = self.scale.max(other.scale);
        Self { digits: self.rounded(scale).digits + other.rounded(scale).digits, scale }
    }

    pub fn negated(&self) -> Self {
        Self { digits: -&self.digits, scale: self.scale }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self { digits: &self.digits * &other.digits, scale: self.scale + other.scale }
    }

    /// `None` for a division by zero. Postgres chooses the scale from the first four-digit group of
    /// each number.
    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        if divisor.digits.sign() == Sign::NoSign {
            return None;
        }
        let (weight, first) = self.first_group();
        let (divisor_weight, divisor_first) = divisor.first_group();
        let weight = weight - divisor_weight - i64::from(first <= divisor_first);
        let scale = (QUOTIENT_DIGITS - 4 * weight).max(self.scale.max(divisor.scale).into());
        let scale = scale.min(MAX_DIGITS as i64) as u32;
        let dividend = &self.digits * power_of_ten(scale + divisor.scale);
        let digits = divide_rounding(&dividend, &(&divisor.digits * power_of_ten(self.scale)));
        Some(Self { digits, scale })
    }

    /// The place and the value of its first digit in base 10,000.
    fn first_group(&self) -> (i64, u32) {
        if self.digits.sign() == Sign::NoSign {
            return (0, 0);
        }
        let digits = self.digits.magnitude().to_radix_be(10);
        let exponent = digits.len() as i64 - 1 - i64::from(self.scale);
        let length = exponent.rem_euclid(4) as usize + 1;
        let group = digits.into_iter().chain(std::iter::repeat(0)).take(length);
        (exponent.div_euclid(4), group.fold(0, |value, digit| 10 * value + u32::from(digit)))
    }
}

fn power_of_ten(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

fn divide_rounding(dividend: &BigInt, divisor: &BigInt) -> BigInt {
    let magnitude =
        (dividend.magnitude() * 2u8 + divisor.magnitude()) / (divisor.magnitude() * 2u8);
    BigInt::from_biguint(dividend.sign() * divisor.sign(), magnitude)
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        match self.scale.cmp(&other.scale) {
            Ordering::Equal => self.digits.cmp(&other.digits),
            Ordering::Less => self.rounded(other.scale).digits.cmp(&other.digits),
            Ordering::Greater => self.digits.cmp(&other.rounded(self.scale).digits),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Decimal { digits, scale } = match self {
            Self::MinusInfinity => return f.write_str("-Infinity"),
            Self::Infinity => return f.write_str("Infinity"),
            Self::NaN => return f.write_str("NaN"),
            Self::Finite(decimal) => decimal,
        };
        let sign = if digits.sign() == Sign::Minus { "-" } else { "" };
        let padded = format!("{:0>1$}", digits.magnitude(), *scale as usize + 1);
        let (whole, fraction) = padded.split_at(padded.len() - *scale as usize);
        write!(f, "{sign}{whole}{}{fraction}", if *scale == 0 { "" } else { "." })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(operation: fn(&Decimal, &Decimal) -> Decimal, a: &str, b: &str) -> String {
        let [a, b] = [a, b].map(|text| Decimal::parse(text).unwrap());
        Number::Finite(operation(&a, &b)).to_string()
    }

    /// The expected values are what Postgres prints.
    #[test]
    fn results_have_the_scale_that_postgres_gives_them() {
        let divide = |a: &Decimal, b: &Decimal| a.divided_by(b).unwrap();
        assert_eq!(printed(Decimal::plus, "1.50", "-1.5"), "0.00");
        assert_eq!(printed(Decimal::plus, "-0.05", "0"), "-0.05");
        assert_eq!(printed(Decimal::times, "1.0", "2.50"), "2.500");
        assert_eq!(printed(divide, "1", "3"), "0.33333333333333333333");
        assert_eq!(printed(divide, "10", "4"), "2.5000000000000000");
        assert_eq!(printed(divide, "-20000", "3"), "-6666.6666666666666667");
        assert_eq!(printed(divide, "100000", "3"), "33333.333333333333");
        assert_eq!(printed(divide, "0", "7"), "0.00000000000000000000");
    }
}
