//! Tests `garter-course` through its command line. All builds share one workshop.

#![cfg(unix)]

mod assignments;
mod bundle;
mod grading;
mod skeletons;
mod support;
