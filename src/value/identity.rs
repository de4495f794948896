//! A result row's key, in one spelling for all that are equal.

use std::sync::Arc;

use chrono::{DateTime, SecondsFormat};

const DATE_AND_HOUR: usize = "2000-01-01T00".len();

/// Takes the key as JSON. 1.0 and 1.00 are one value, and so is an instant in any time zone.
pub fn identity(key: &Arc<str>) -> Arc<str> {
    let key = in_utc(key).map_or_else(|| key.clone(), Arc::from);
    if key.contains('.') { without_scale(&key).into() } else { key }
}

/// `None` if it has no time with an offset, whether by itself or as the bound of a range.
fn in_utc(key: &str) -> Option<String> {
    let mut converted = String::new();
    let mut copied = 0;
    for (colon, _) in key.match_indices(':') {
        let Some(start) = colon.checked_sub(DATE_AND_HOUR).filter(|start| *start >= copied) else {
            continue;
        };
        let format = match key.as_bytes()[colon - 3] {
            b'T' => "%Y-%m-%dT%H:%M:%S%.f%#z",
            b' ' if key.as_bytes()[colon - 1].is_ascii_digit() => "%Y-%m-%d %H:%M:%S%.f%#z",
            _ => continue,
        };
        let length = key[colon..].find(|c: char| !c.is_ascii_digit() && !":.+-".contains(c));
        let end = length.map_or(key.len(), |length| colon + length);
        if let Some(Ok(time)) = key.get(start..end).map(|own| DateTime::parse_from_str(own, format))
        {
            converted += &key[copied..start];
            converted += &time.to_utc().to_rfc3339_opts(SecondsFormat::AutoSi, true);
            copied = end;
        }
    }
    (copied > 0).then(|| converted + &key[copied..])
}

fn without_scale(key: &str) -> String {
    let mut trimmed = String::new();
    let mut in_string = false;
    let mut in_fraction = false;
    let mut is_escaped = false;
    for c in key.chars() {
        if in_fraction && !c.is_ascii_digit() {
            trimmed.truncate(trimmed.trim_end_matches('0').trim_end_matches('.').len());
        }
        in_fraction = !in_string && (c == '.' || (in_fraction && c.is_ascii_digit()));
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        trimmed.push(c);
    }
    trimmed
}

#[cfg(test)]
mod tests {
    fn are_same(a: &str, b: &str) -> bool {
        super::identity(&a.into()) == super::identity(&b.into())
    }

    #[test]
    fn the_scale_of_a_number_is_not_part_of_a_key_but_a_string_s_text_is() {
        assert!(are_same(r#"{"a": 10.00, "b": 1.50}"#, r#"{"a": 10, "b": 1.5}"#));
        assert!(!are_same(r#"{"a": "\"1.0"}"#, r#"{"a": "\"1.00"}"#));
    }

    #[test]
    fn the_time_zone_of_an_instant_is_not_part_of_a_key() {
        let utc = r#"{"é": "2020-01-01T00:00:00.5+00:00", "b": "[\"2020-01-01 01:00:00+00\",)"}"#;
        let own = r#"{"é": "2020-01-01T05:30:00.5+05:30", "b": "[\"2019-12-31 20:00:00-05\",)"}"#;
        assert!(are_same(utc, own));
        assert!(!are_same(utc, &own.replace("+05:30", "+05:00")));
        assert!(!are_same(r#"["2020-01-01T00:00:00"]"#, r#"["2020-01-01T00:00:00+00:00"]"#));
    }
}
