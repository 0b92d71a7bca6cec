//! The reader of Tamarin models.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !bytes.windows(2).any(|pair| pair == b"\"/" || pair == b"\"~" || pair == b"..") {
        let path = glints_fuzz::scratch_file("spthy", bytes);
        drop(glints_fuzz::session().run(&format!("load {}\nshow eqs .", path.display())));
    }
});
