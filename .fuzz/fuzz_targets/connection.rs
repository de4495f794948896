//! Feeds arbitrary bytes to what reads connection strings, service files and password files.
//! Nothing is connected to.

#![no_main]

use pginvariant::parsers::{Settings, find_password, find_service, parse_conninfo};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    find_service(bytes, "shop");
    let Ok(text) = std::str::from_utf8(bytes) else { return };
    find_password(text, ["db", "5432", "shop", "me"]);
    if let Ok(settings) = Settings::exactly(text) {
        assert!(!settings.hosts.is_empty());
    }

    // Any password comes back whole from each way of writing it.
    let escaped =
        |special: &str| text.replace('\\', r"\\").replace(special, &format!(r"\{special}"));
    let encoded: String = bytes.iter().map(|byte| format!("%{byte:02x}")).collect();
    for written in
        [format!("password='{}' user=me", escaped("'")), format!("postgres://me:{encoded}@db/shop")]
    {
        assert_eq!(parse_conninfo(&written).unwrap()["password"], text);
    }
    if !text.contains('\n') {
        let found = find_password(&format!("*:*:*:*:{}", escaped(":")), [""; 4]);
        assert_eq!(found.unwrap(), text);
    }
});
