//! The x86-64 back end of the Garter compiler.
