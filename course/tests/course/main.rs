//! Tests `garter-course` through its command line. All builds share two workshops.

#![cfg(unix)]

mod assignments;
mod bundle;
mod classes;
mod exams;
mod failures;
mod grading;
mod skeletons;
mod support;
#[cfg(target_os = "linux")]
mod wall;
