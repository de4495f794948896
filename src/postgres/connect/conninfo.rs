//! The two spellings of a connection string, read into keywords. No error repeats a value, because
//! a misplaced password could be any of them.

use std::collections::HashMap;

use percent_encoding::percent_decode_str;

pub type Keywords = HashMap<String, String>;

/// Takes a URL, `keyword=value` pairs, or the bare name of a database.
pub fn parse(text: &str) -> Result<Keywords, &'static str> {
    if let Some(rest) =
        text.strip_prefix("postgresql://").or_else(|| text.strip_prefix("postgres://"))
    {
        url(rest)
    } else if text.contains("://") && !text.split("://").next().unwrap_or_default().contains('=') {
        Err("a URL must begin with postgres:// or postgresql://")
    } else if text.contains('=') {
        pairs(text)
    } else {
        Ok(Keywords::from([("dbname".into(), text.into())]))
    }
}

fn url(text: &str) -> Result<Keywords, &'static str> {
    let decode = |part: &str| match percent_decode_str(part).decode_utf8() {
        Ok(decoded) => Ok(decoded.into_owned()),
        Err(_) => Err("a percent-escape in the URL is not UTF-8"),
    };
    let mut keywords = Keywords::new();
    let mut rest = text;
    if let Some(at) = text.find(['@', '/']).filter(|&at| text[at..].starts_with('@')) {
        let (user, password) = text[..at].split_once(':').unwrap_or((&text[..at], ""));
        keywords.extend([("user".into(), decode(user)?), ("password".into(), decode(password)?)]);
        rest = &text[at + 1..];
    }
    let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
    let (authority, dbname) = rest.split_once('/').unwrap_or((rest, ""));
    if authority.contains('@') {
        return Err("an @ in a URL's password must be written %40");
    }

    let mut hosts = Vec::new();
    let mut ports = Vec::new();
    for address in authority.split(',') {
        let (host, port) = match address.strip_prefix('[') {
            Some(bracketed) => {
                let (host, port) =
                    bracketed.split_once(']').ok_or("an IPv6 address in the URL lacks its ]")?;
                (host, port.trim_start_matches(':'))
            }
            None => address.split_once(':').unwrap_or((address, "")),
        };
        hosts.push(decode(host)?);
        ports.push(decode(port)?);
    }
    keywords.extend([
        ("host".into(), hosts.join(",")),
        ("port".into(), ports.join(",")),
        ("dbname".into(), decode(dbname)?),
    ]);

    for pair in query.split_terminator('&') {
        match pair.split_once('=').ok_or("a parameter in the URL lacks its =")? {
            ("ssl", "true") => keywords.insert("sslmode".into(), "require".into()),
            (keyword, value) => keywords.insert(decode(keyword)?, decode(value)?),
        };
    }
    Ok(keywords)
}

fn pairs(text: &str) -> Result<Keywords, &'static str> {
    let mut keywords = Keywords::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let (keyword, tail) =
            rest.split_once('=').ok_or("a keyword lacks its =; quote a value that has spaces")?;
        if keyword.trim_end().contains(char::is_whitespace) {
            return Err("a keyword lacks its =; quote a value that has spaces");
        }
        let tail = tail.trim_start();
        let quoted = tail.starts_with('\'');
        let mut chars = tail[usize::from(quoted)..].chars();
        let mut value = String::new();
        loop {
            match chars.next() {
                Some('\\') => value.extend(chars.next()),
                Some('\'') if quoted => break,
                Some(c) if quoted || !c.is_whitespace() => value.push(c),
                None if quoted => return Err("a quoted value does not end"),
                _ => break,
            }
        }
        keywords.insert(keyword.trim_end().into(), value);
        rest = chars.as_str().trim_start();
    }
    Ok(keywords)
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn a_url_has_escapes_several_hosts_and_parameters() {
        let keywords =
            parse("postgres://a%40b:p%2Fw%3A?@[::1]:5433,other/my%20db?sslmode=require").unwrap();
        let values = ["user", "password", "host", "port", "dbname", "sslmode"]
            .map(|key| keywords[key].as_str());
        assert_eq!(values, ["a@b", "p/w:?", "::1,other", "5433,", "my db", "require"]);
    }

    #[test]
    fn keyword_values_may_be_quoted_and_escaped() {
        let keywords = parse(r"host = /tmp password='it\'s a \\ b' dbname=a\ b").unwrap();
        assert_eq!(
            ["host", "password", "dbname"].map(|key| keywords[key].as_str()),
            ["/tmp", r"it's a \ b", "a b"]
        );
    }

    #[test]
    fn errors_do_not_repeat_the_text() {
        for bad in [
            "password='hunter2",
            "password=a hunter2 user=b",
            "postgres://u:a@hunter2@host/db",
            "mysql://u:hunter2@h",
        ] {
            assert!(!parse(bad).unwrap_err().contains("hunter2"));
        }
    }
}
