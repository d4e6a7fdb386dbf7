//! The tests that need the whole compiler, a module a topic. The cases have their own runner.

mod docs;
mod support;
