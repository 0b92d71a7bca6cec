//! Times whole runs of the program, beside Maude if that is installed. `docs/performance.md` has the results.
//!
//! `cargo bench` runs the quick rows of `rows.tsv` and the other sections. `cargo bench -- --all` adds the slow rows,
//! which take Maude about half an hour, and `cargo bench -- WORD` runs the rows or the section with that in the name.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const GLINTS: &[&str] = &[env!("CARGO_BIN_EXE_glints"), "--batch"];
/// Maude overflows the usual stack on the largest Fibonacci row.
const MAUDE: &[&str] =
    &["sh", "-c", "ulimit -s $(ulimit -Hs); exec maude -no-banner -no-advise -no-wrap -batch \"$@\"", "maude"];
const TIME: &str = "/usr/bin/time";
const ROWS: &str = include_str!("rows.tsv");

struct Run {
    seconds: f64,
    /// Zero without GNU time.
    megabytes: f64,
    output: String,
}

struct Bench {
    folder: tempfile::TempDir,
    has_maude: bool,
}

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).expect("the file is part of the project")
}

/// The theory and the command of a row.
fn row_script(name: &str) -> String {
    let row: Vec<&str> = ROWS
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>())
        .find(|row| row[0] == name)
        .expect("the row exists");
    format!("{}\n{}\n", read(&format!("benches/theories/{}", row[3])), row[4])
}

impl Bench {
    /// The median of up to five runs, or of as many as fit in a second.
    fn time(&self, program: &[&str], script: &str) -> Run {
        let [input, output, memory] = ["input.maude", "output", "memory"].map(|name| self.folder.path().join(name));
        fs::write(&input, script).expect("the folder is writable");
        let measured = [TIME, "-f", "%M", "-o", memory.to_str().expect("the path is text")];
        let words =
            [if cfg!(target_os = "linux") && Path::new(TIME).exists() { &measured[..] } else { &[] }, program].concat();
        let mut times: Vec<f64> = Vec::new();
        while times.len() < 5 && times.iter().sum::<f64>() < 1.0 {
            let (sink, start) = (File::create(&output).expect("the folder is writable"), Instant::now());
            let status = Command::new(words[0])
                .args(&words[1..])
                .arg(&input)
                .stdin(Stdio::null())
                .stdout(sink)
                .stderr(Stdio::null())
                .status();
            times.push(start.elapsed().as_secs_f64());
            assert!(status.is_ok_and(|status| status.success()), "{} failed", program[0]);
        }
        times.sort_by(f64::total_cmp);
        let kilobytes = fs::read_to_string(memory).ok().and_then(|text| text.trim().parse::<f64>().ok());
        Run {
            seconds: times[times.len() / 2],
            megabytes: kilobytes.unwrap_or(0.0) / 1024.0,
            output: fs::read_to_string(output).expect("the output is text"),
        }
    }

    fn race(&self, name: &str, group: &str, script: &str) {
        let (ours, variants) = (self.time(GLINTS, script), |run: &Run| run.output.matches("\nVariant ").count());
        print!("{name:16}{:9}{:10.4}{:9.0}", variants(&ours), ours.seconds, ours.megabytes);
        // The hard rows are beyond Maude in a bench's time, so their peer is an earlier release.
        if self.has_maude && group != "hard" {
            let theirs = self.time(MAUDE, script);
            print!("{:10.3}{:9.0}{:9.1}", theirs.seconds, theirs.megabytes, theirs.seconds / ours.seconds);
            assert_eq!(variants(&ours), variants(&theirs), "the numbers of variants differ");
            let is_solved = |run: &Run| run.output.contains("\nSolution ");
            assert_eq!(is_solved(&ours), is_solved(&theirs), "only one of the searches has a solution");
        }
        println!();
    }

    fn scaling(&self) {
        for (row, from, sizes) in [
            ("xor-50", "[50]", [50, 500]),
            ("flip-500", "[500]", [500, 5000]),
            ("parser-10000", "[10000]", [10_000, 100_000]),
        ] {
            let [small, large] =
                sizes.map(|size| self.time(GLINTS, &row_script(row).replace(from, &format!("[{size}]"))));
            let [before, after] = [&small, &large].map(|run| run.seconds * 1e9 / run.output.len() as f64);
            println!(
                "{row:16}{before:8.1} ns per byte; at ten times the size {after:.1} ns, in {:.3} s",
                large.seconds
            );
        }
    }

    fn explorer(&self) {
        let tree = row_script("parser-10000").replace("get variants [10000]", "explore") + "expand variants 10000 .\n";
        let growing = self.time(GLINTS, &tree).seconds;
        for command in ["show tree .", "show tree depth 100 .", "query (? | _ | _) .", "export json ."] {
            println!(
                "{command:24}{:8.3} s on 10,000 nodes",
                (self.time(GLINTS, &format!("{tree}{command}")).seconds - growing).max(0.0)
            );
        }
    }

    fn verdicts(&self) {
        for theory in ["xor", "diffie-hellman", "integers", "fibonacci"] {
            let run = self.time(GLINTS, &(read(&format!("benches/theories/{theory}.maude")) + "check fvp ."));
            println!(
                "{theory:16}{:8.3} s  {}",
                run.seconds,
                run.output.lines().find(|line| line.starts_with("FVP")).unwrap_or_default()
            );
        }
    }

    /// A long file in which nine modules in ten need what we lack.
    fn loading(&self) {
        let module = |index: usize| {
            let import = if index.is_multiple_of(10) { "NAT" } else { "META-LEVEL" };
            let body: String = (0..49)
                .map(|op| {
                    format!("  op f{op} : Nat Nat -> Nat .\n  eq f{op}(N:Nat, s M:Nat) = f{op}(N:Nat + 1, M:Nat) .\n")
                })
                .collect();
            format!("fmod M{index} is protecting {import} .\n{body}endfm\n")
        };
        let file: String = (0..300).map(module).collect();
        println!("{} lines in {:.3} s", file.lines().count(), self.time(GLINTS, &file).seconds);
    }

    /// Requests over pipes, one at a time, as Tamarin makes them.
    fn requests(&self) {
        let opening = [
            "set show command off .",
            "set show timing off .",
            "set show stats off .",
            &read("benches/theories/diffie-hellman.maude"),
        ];
        let requests = [
            ("reduce exp(exp(g,x0:Msg),inv(x0:Msg)) .", 5000),
            ("unify x0:Msg * a =? x1:Msg * b .", 5000),
            ("get variants pair(exp(x0:Msg,a),inv(x1:Msg)) .", 300),
        ];
        for (request, count) in requests {
            print!("{request:50}");
            for program in [GLINTS, MAUDE].into_iter().take(1 + usize::from(self.has_maude)) {
                let mut command = Command::new(program[0]);
                let mut child = command
                    .args(&program[1..])
                    .args(["-interactive", "-no-tecla"])
                    .stdin(Stdio::piped())
                    .stdout(Stdio::piped())
                    .spawn()
                    .expect("it starts");
                let (mut input, mut output) = child.stdin.take().zip(child.stdout.take()).expect("both are pipes");
                let mut chunk = vec![0; 1 << 16];
                let mut ask = |text: &str| {
                    input.write_all(text.as_bytes()).expect("it reads");
                    let mut reply = Vec::new();
                    while !reply.ends_with(b"Maude> ") {
                        let length = output.read(&mut chunk).ok().filter(|&length| length > 0).expect("it answers");
                        reply.extend_from_slice(&chunk[..length]);
                    }
                };
                ask("");
                opening.iter().for_each(|line| ask(&format!("{}\n", line.trim_end())));
                let (start, line) = (Instant::now(), format!("{request}\n"));
                (0..count).for_each(|_| ask(&line));
                print!("{:9.0} µs", start.elapsed().as_secs_f64() * 1e6 / f64::from(count));
                child.kill().and_then(|()| child.wait()).expect("it ends");
            }
            println!();
        }
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let word = arguments.iter().find(|argument| !argument.starts_with('-'));
    let wanted = |name: &str, by_default: bool| {
        word.map_or(by_default || arguments.iter().any(|flag| flag == "--all"), |word| name.contains(word))
    };
    let has_maude = Command::new("maude").arg("--version").output().is_ok();
    let bench = Bench { folder: tempfile::tempdir().expect("there is a temporary folder"), has_maude };
    println!(
        "{:16}{:>9}{:>10}{:>9}{:>10}{:>9}{:>9}",
        "row", "variants", "seconds", "MB", "Maude s", "Maude MB", "ratio"
    );
    for row in ROWS
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect::<Vec<_>>())
        .filter(|row| wanted(row[0], row[2] == "quick"))
    {
        bench.race(row[0], row[1], &row_script(row[0]));
    }
    type Section = (&'static str, fn(&Bench));
    let sections: [Section; 5] = [
        ("scaling", Bench::scaling),
        ("explorer", Bench::explorer),
        ("verdicts", Bench::verdicts),
        ("loading", Bench::loading),
        ("requests", Bench::requests),
    ];
    for (name, section) in sections.into_iter().filter(|(name, _)| wanted(name, true)) {
        println!("\n{name}");
        section(&bench);
    }
}
