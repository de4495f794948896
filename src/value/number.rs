//! Numbers as bytes that sort in Postgres's order, where NaN equals itself and is largest.

use smallvec::{SmallVec, smallvec};

/// How many bytes follow, counted away from the middle by the sign, and then those. Most numbers are
/// small, so a key of several fits in a few bytes.
pub fn int(text: &[u8]) -> Option<SmallVec<[u8; 24]>> {
    let value: i64 = std::str::from_utf8(text).ok()?.parse().ok()?;
    let significant_bits =
        i64::BITS - if value < 0 { value.leading_ones() } else { value.leading_zeros() };
    let length = significant_bits.div_ceil(8) as u8;
    let mut bytes: SmallVec<_> = smallvec![if value < 0 { 0x7f - length } else { 0x80 + length }];
    bytes.extend_from_slice(&value.to_be_bytes()[8 - usize::from(length)..]);
    Some(bytes)
}

pub fn float(value: f64) -> [u8; 8] {
    if value.is_nan() {
        return [u8::MAX; 8];
    }
    let bits = (value + 0.0).to_bits(); // adding zero turns -0 into 0
    let sign = 1 << 63;
    (if bits & sign == 0 { bits | sign } else { !bits }).to_be_bytes()
}

/// A class, the exponent, the significant digits and a terminator; the last three inverted for a
/// negative number. No encoding is the beginning of another.
pub fn numeric(text: &[u8]) -> Option<SmallVec<[u8; 24]>> {
    const ZERO: u8 = 2;
    match text {
        b"-Infinity" => return Some(smallvec![ZERO - 2]),
        b"Infinity" => return Some(smallvec![ZERO + 2]),
        b"NaN" => return Some(smallvec![ZERO + 3]),
        _ => {}
    }
    let (negative, text) = text.strip_prefix(b"-").map_or((false, text), |rest| (true, rest));
    let point = text.iter().position(|&b| b == b'.').unwrap_or(text.len());
    let digits = || text[..point].iter().chain(text.iter().skip(point + 1)).copied();
    if digits().next().is_none() || !digits().all(|b| b.is_ascii_digit()) {
        return None;
    }
    let Some(leading_zeros) = digits().position(|b| b != b'0') else {
        return Some(smallvec![ZERO]);
    };
    let exponent = i32::try_from(point).ok()? - i32::try_from(leading_zeros).ok()?;

    let mut bytes: SmallVec<[u8; 24]> = smallvec![if negative { ZERO - 1 } else { ZERO + 1 }];
    bytes.extend_from_slice(&(exponent ^ i32::MIN).to_be_bytes());
    bytes.extend(digits().skip(leading_zeros));
    while bytes.last() == Some(&b'0') {
        bytes.pop();
    }
    bytes.push(0);
    if negative {
        bytes[1..].iter_mut().for_each(|b| *b = !*b);
    }
    Some(bytes)
}
