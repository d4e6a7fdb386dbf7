//! `garterc lsp`: the language server.

use argh::{ArgsInfo, FromArgs};
use garter_driver::Failure;

use super::Command;

/// Serves an editor, by the Language Server Protocol.
#[derive(FromArgs, ArgsInfo)]
#[argh(help_triggers("-h", "--help"))]
#[argh(example = "{command_name}")]
pub(super) struct Lsp {
    /// talk over standard input and output, as it always does
    #[argh(switch, long = "stdio")]
    _stdio: bool,
}

impl Command for Lsp {
    fn execute(self) -> Result<(), Failure> {
        crate::lsp::serve()
    }
}
