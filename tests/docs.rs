//! Runs every example in the README, the docs and `help`.
//!
//! The `maude` blocks of a page are one session. A `text` block after one is what that block prints. In a `console`
//! block, each line `$ glints …` is run and followed by what it prints. A line `...` stands for any lines.

mod common;

use std::fs;
use std::path::Path;

use common::{files, root, run, run_in, transcript};

fn agrees(expected: &str, actual: &str) -> bool {
    // The docs show the branches as a UTF-8 terminal does.
    let expected = expected.replace(['│', '├'], "|").replace('└', "`").replace('─', "-");
    let mut rest = format!("\n{}\n", actual.trim_matches('\n'));
    let pieces: Vec<String> =
        format!("\n{}\n", expected.trim_matches('\n')).split("\n...\n").map(String::from).collect();
    pieces.iter().enumerate().all(|(index, piece)| match rest.find(piece.as_str()) {
        Some(at)
            if (index > 0 || at == 0)
                && (index + 1 < pieces.len() || piece.is_empty() || rest.ends_with(piece.as_str())) =>
        {
            rest = rest[at + piece.len()..].into();
            true
        }
        _ => false,
    })
}

fn check_page(page: &Path) -> usize {
    let (text, folder) = (fs::read_to_string(page).unwrap(), tempfile::tempdir().unwrap());
    let (mut script, mut printed, mut latest, mut examples) = (String::new(), String::new(), String::new(), 0);
    for (language, body) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        match language {
            "maude" => {
                script += body;
                let all = run_in(folder.path(), &[], script.as_bytes()).ok();
                latest = all[printed.len()..].into();
                printed = all;
            }
            "text" => assert!(agrees(body, &latest), "{}:\n{body}\nis not\n{latest}", page.display()),
            "console" => {
                for (call, shown) in body.split("$ glints ").skip(1).filter_map(|part| part.split_once('\n')) {
                    let words = call.split('\'').enumerate().flat_map(|(index, part)| {
                        if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
                    });
                    let actual = transcript(&root(), &words.collect::<Vec<_>>());
                    assert!(agrees(shown, &actual), "{}: {call}\n{actual}", page.display());
                }
            }
            _ => continue,
        }
        examples += 1;
    }
    examples
}

#[test]
fn the_pages_show_what_the_program_prints() {
    let examples: usize =
        files("docs", "md").into_iter().chain([root().join("README.md")]).map(|page| check_page(&page)).sum();
    assert!(examples > 10);
}

#[test]
fn every_command_has_help_with_an_example_that_runs() {
    let (overview, folder) = (run("help").ok(), tempfile::tempdir().unwrap());
    let manual = fs::read_to_string(root().join("docs/commands.md")).unwrap();
    for form in overview.lines().filter_map(|line| line.strip_prefix("  ")) {
        let words =
            form.split(' ').skip_while(|word| word.starts_with('[')).map(|word| word.split('|').next().unwrap());
        let topic: Vec<&str> =
            words.take_while(|word| word.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')).collect();
        let help = run(&format!("help {}", topic.join(" "))).ok();
        let (description, example) = help.split_once("Example:\n").unwrap();
        assert!(description.contains(form) && manual.contains(topic[0]), "{form}");
        let outcome = run_in(folder.path(), &[], example.as_bytes());
        assert!(outcome.status == Some(0) && outcome.err.is_empty() != example.contains("--- warns"), "{example}");
    }
}
