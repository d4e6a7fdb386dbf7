//! Makes the collector a command. The grader uses its own copy of this file.

fn main() -> std::process::ExitCode {
    garter_kit::serve_heaps(|heap| pass::collect(heap).map_err(|trouble| trouble.to_string()))
}
