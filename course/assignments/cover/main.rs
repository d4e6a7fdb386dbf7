//! Makes the pass a command for `garterc --with`. The grader uses its own copy of this file.

fn main() -> std::process::ExitCode {
    garter_kit::serve_surface(pass::cover)
}
