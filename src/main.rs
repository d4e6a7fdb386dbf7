//! The `garterc` command. All of it is in the library.

fn main() -> std::process::ExitCode {
    garterc::main()
}
