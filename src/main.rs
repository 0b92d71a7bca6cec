//! The `glints` program.

fn main() -> std::process::ExitCode {
    glints::main()
}
