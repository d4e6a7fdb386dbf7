//! The tests that need the whole compiler, a module a topic. The cases have their own runner.

mod algorithms;
mod blame;
mod checkers;
mod closed;
mod commands;
mod costs;
mod diagnostics;
mod docs;
mod dumps;
mod elsa;
mod executables;
mod explain;
mod explorer;
#[cfg(unix)]
mod explorer_truths;
mod files;
mod floods;
mod handouts;
mod homework;
mod imports;
mod interpreters;
mod intrinsics;
mod lectures;
mod patterns;
mod places;
mod reduction;
#[cfg(unix)]
mod repl;
#[cfg(unix)]
mod replacements;
#[cfg(unix)]
mod server;
mod slides;
mod support;
mod system_f;
mod terms;
mod types;
mod unification;
mod watching;

#[test]
#[cfg(not(unix))]
fn the_tests_of_files_and_replacements_are_skipped() {
    support::skip("a Unix shell");
}
