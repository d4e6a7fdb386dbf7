//! The optimizations of the Garter compiler.
