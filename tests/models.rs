//! Each model in `tests/models` loads without a warning, and says in its first comments what must follow: `run:` a
//! command, `want:` text that the output has, `not:` text that it has not.

mod common;

use common::{files, root, run_in};

fn directives<'a>(model: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    model.lines().filter_map(move |line| line.strip_prefix("// ")?.strip_prefix(key)?.strip_prefix(": "))
}

#[test]
fn models_give_what_they_say() {
    for path in files("tests/models", "spthy") {
        let model = std::fs::read_to_string(&path).unwrap();
        let name = path.to_str().unwrap();
        let mut arguments = vec![name];
        for command in directives(&model, "run") {
            arguments.extend(["-e", command]);
        }
        let run = run_in(&root(), &arguments, b"");
        assert_eq!(run.err, "", "{name}");
        let out = run.ok();
        assert!(directives(&model, "want").next().is_some(), "{name} wants nothing");
        for wanted in directives(&model, "want") {
            assert!(out.contains(wanted), "{name} lacks {wanted}:\n{out}");
        }
        for unwanted in directives(&model, "not") {
            assert!(!out.contains(unwanted), "{name} has {unwanted}:\n{out}");
        }
    }
}
