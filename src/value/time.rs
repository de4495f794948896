//! Dates and timestamps in the ISO style, as bytes that sort by time.
//!
//! Postgres's years run to 5,874,897, past what the date crates take, so days are counted here.

/// Microseconds from an arbitrary origin. A date is its midnight, and an offset is applied.
pub fn instant(text: &str) -> Option<[u8; 16]> {
    let micros = match text {
        "infinity" => i128::MAX,
        "-infinity" => i128::MIN,
        _ => {
            let (text, bc) = text.strip_suffix(" BC").map_or((text, false), |rest| (rest, true));
            let (date, time) = text.split_once(' ').unwrap_or((text, "00"));
            let (time, offset) = match time.find(['+', '-']) {
                Some(sign) if time[sign..].starts_with('-') => {
                    (&time[..sign], -clock(&time[sign + 1..])?)
                }
                Some(sign) => (&time[..sign], clock(&time[sign + 1..])?),
                None => (time, 0),
            };
            days(date, bc)? * 86_400_000_000 + clock(time)? - offset
        }
    };
    Some((micros ^ i128::MIN).to_be_bytes())
}

fn days(date: &str, bc: bool) -> Option<i128> {
    let mut parts = date.splitn(3, '-').map(|part| part.parse::<u32>().ok().map(i64::from));
    let year = parts.next()??;
    let month = parts.next()??;
    let day = parts.next()??;
    let year = if bc { 1 - year } else { year };
    // With March as the first month, the leap day ends its year.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    Some((year * 365 + leap_days + (153 * month + 2) / 5 + day).into())
}

/// `HH[:MM[:SS[.ffffff]]]` in microseconds.
fn clock(text: &str) -> Option<i128> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let scale = 10i128.pow(6u32.checked_sub(fraction.len().try_into().ok()?)?);
    let mut micros = i128::from(fraction.parse::<u32>().ok()?) * scale;
    for (part, seconds) in whole.splitn(3, ':').zip([3600, 60, 1]) {
        micros += i128::from(part.parse::<u8>().ok()?) * seconds * 1_000_000;
    }
    Some(micros)
}
