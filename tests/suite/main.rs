//! The tests that need the whole compiler, a module a topic. The cases have their own runner.

mod checkers;
mod commands;
mod diagnostics;
mod docs;
mod dumps;
mod files;
mod interpreters;
mod replacements;
mod support;
