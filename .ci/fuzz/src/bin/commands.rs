//! Whole scripts: the reader, the command grammar, modules, and all that follows from them.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(text) = glints_fuzz::harmless(bytes) {
        drop(glints_fuzz::session().run(text));
    }
});
