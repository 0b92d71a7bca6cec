//! `restore session`. The input makes edits to a saved session, whose checksum is then put right, so that the damage
//! reaches the checks behind it. A session that is accepted must be usable.
#![no_main]

use serde_json::Value;

const SAVED: &str = include_str!("../../../../tests/fixtures/session-1.json");
const USE: &str = "set timeout 0.05 .\nset memory 200 .\nshow trees .\nshow tree .\nshow node 1 .\nshow path 2 .\nshow folded 0 .\n\
    export json .\nexport meta .\nshow resultants .\nshow stats .\nquery ? .\ncompare 0 1 .\nexpand .\nshow tree .";

fn leaves<'a>(value: &'a mut Value, found: &mut Vec<&'a mut Value>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| leaves(item, found)),
        Value::Object(fields) => fields.values_mut().for_each(|field| leaves(field, found)),
        leaf => found.push(leaf),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut file: Value = serde_json::from_str(SAVED).expect("the fixture is JSON");
    let mut found = Vec::new();
    leaves(&mut file["session"], &mut found);
    for edit in bytes.chunks_exact(3).take(8) {
        let place = usize::from(u16::from_le_bytes([edit[0], edit[1]])) % found.len();
        *found[place] = match (&*found[place], edit[2]) {
            (Value::Bool(flag), _) => Value::Bool(!flag),
            (Value::String(text), at) => text
                .chars()
                .enumerate()
                .filter(|&(index, _)| index != usize::from(at))
                .map(|(_, c)| c)
                .collect::<String>()
                .into(),
            (_, 255) => Value::Null,
            (_, 254) => u64::MAX.into(),
            (_, number) => number.into(),
        };
    }
    let hash = file["session"]
        .to_string()
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    file["checksum"] = format!("{hash:016x}").into();
    let (path, mut session) = (glints_fuzz::scratch_file("json", file.to_string().as_bytes()), glints_fuzz::session());
    if session.run(&format!("restore session {} .", path.display())).is_ok() {
        for tree in 1..=4 {
            drop(session.run(&format!("select tree {tree} .\n{USE}")));
        }
    }
});
