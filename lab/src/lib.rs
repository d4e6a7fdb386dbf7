//! Tools that watch the passes of the Garter compiler.
