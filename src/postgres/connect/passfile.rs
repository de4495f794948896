//! `~/.pgpass`, read at each login so that a changed password needs no restart.

use std::os::unix::fs::PermissionsExt;

use super::{Host, Settings};

pub fn look_up(settings: &Settings, host: &Host) -> Option<String> {
    let path = settings.passfile.as_ref()?;
    if path.metadata().ok()?.permissions().mode() & 0o077 != 0 {
        tracing::warn!(file = ?path, "ignoring a password file that others can read; \
             chmod it to 0600");
        return None;
    }
    let bytes = std::fs::read(path)
        .inspect_err(|error| tracing::warn!(file = ?path, %error, "cannot read the password file"))
        .ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let find =
        |name: &str| find(&text, [name, &host.port.to_string(), &settings.dbname, &settings.user]);
    find(&host.name).or_else(|| find("localhost").filter(|_| host.is_unix()))
}

pub fn find(file: &str, wanted: [&str; 4]) -> Option<String> {
    file.lines().filter(|line| !line.starts_with('#')).find_map(|line| {
        let mut fields = fields(line).into_iter();
        let matches = wanted
            .iter()
            .all(|wanted| fields.next().is_some_and(|field| field == "*" || field == *wanted));
        fields.next().filter(|_| matches)
    })
}

fn fields(line: &str) -> Vec<String> {
    let mut done = Vec::new();
    let mut field = String::new();
    let mut chars = line.chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' => field.push(chars.next().unwrap_or(c)),
            ':' => done.push(std::mem::take(&mut field)),
            _ => field.push(c),
        }
    }
    done.push(field);
    done
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_matching_line_gives_its_unescaped_password() {
        let file = "# *:*:*:*:no\nother:*:*:*:no\n\\:\\:1:5432:*:me:a\\:b\\\\\n*:*:*:*:later";
        assert_eq!(super::find(file, ["::1", "5432", "shop", "me"]).as_deref(), Some("a:b\\"));
    }
}
