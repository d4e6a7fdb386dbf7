//! Cuts the solution out of a pass's source. Two comments mark it:
//!
//! ```text
//! fn double(n: i64) -> i64 {                   #[allow(unused)]
//!     // hole double: add it to itself         fn double(n: i64) -> i64 {
//!     sum(n, n)                                    todo!("hole double: add it to itself")
//! }                                      =>    }
//!
//! // only for double
//! fn sum(a: i64, b: i64) -> i64 { .. }
//! ```
//!
//! A hole takes the rest of its block. A helper goes when all the holes that it is for are open.
//! The source is as rustfmt leaves it, so indentation shows where a block or an item ends.

use std::{iter, path::Path};

use crate::Result;
use crate::files::{self, Files};

/// A pass's source with some holes cut.
#[derive(Default)]
pub struct Cut {
    /// By their paths below `src/`.
    pub files: Files,
    /// Every hole that was met, open or not.
    pub holes: Vec<Hole>,
    /// The helpers that went with the open holes.
    pub helpers: Vec<Helper>,
}

pub struct Hole {
    pub name: String,
    pub file: String,
    /// What was cut out, if the hole is open.
    pub code: String,
}

pub struct Helper {
    pub holes: Vec<String>,
    pub file: String,
    /// An item that can stand at the end of the file.
    pub code: String,
}

/// Cuts `lib.rs` and each module that it leads to. The modules are read from `source`.
pub fn cut(library: &str, source: &Path, open: &[String]) -> Result<Cut> {
    let mut cut = Cut::default();
    let mut pending = vec![("lib.rs".to_owned(), library.to_owned())];
    while let Some((file, text)) = pending.pop() {
        let text = cut.take_from(&file, &text, open);
        let is_root = file == "lib.rs" || file.ends_with("/mod.rs");
        let folder = match is_root {
            true => file[..file.rfind('/').map_or(0, |slash| slash + 1)].to_owned(),
            false => file.replace(".rs", "/"),
        };
        for module in text.lines().filter_map(declared_module) {
            let [plain, nested] = [".rs", "/mod.rs"].map(|end| format!("{folder}{module}{end}"));
            let path = if source.join(&nested).exists() { nested } else { plain };
            pending.push((path.clone(), files::read(&source.join(path))?));
        }
        cut.files.insert(file, text);
    }
    Ok(cut)
}

fn declared_module(line: &str) -> Option<&str> {
    let (visibility, name) = line.strip_suffix(';')?.split_once("mod ")?;
    (visibility.is_empty() || visibility.starts_with("pub")).then_some(name)
}

impl Cut {
    /// The text without the open holes, their helpers and its own tests.
    fn take_from(&mut self, file: &str, text: &str, open: &[String]) -> String {
        let is_open = |name: &str| open.iter().any(|hole| hole == name);
        let mut kept = Vec::<String>::new();
        let mut lines = text.lines().peekable();
        while let Some(line) = lines.next() {
            let (depth, words) = (indentation(line), line.trim_start());
            let hole = words.strip_prefix("// hole ").and_then(|rest| rest.split_once(": "));
            let helped = words.strip_prefix("// only for ");
            if let Some((name, hint)) = hole {
                let is_inside = |line: &&str| line.is_empty() || indentation(line) >= depth;
                let code = iter::from_fn(|| lines.next_if(|line| is_open(name) && is_inside(line)));
                let code = Vec::from_iter(code).join("\n");
                self.holes.push(Hole { name: name.into(), file: file.into(), code });
                if is_open(name) {
                    allow_unused(&mut kept, depth);
                    let hint = hint.replace('{', "{{").replace('}', "}}");
                    let hint = hint.replace('\\', "\\\\").replace('"', "\\\"");
                    kept.push(format!("{:depth$}todo!(\"hole {name}: {hint}\")", ""));
                }
            } else if words == "#[cfg(test)]"
                || helped.is_some_and(|it| it.split(", ").all(is_open))
            {
                if lines.peek().is_some_and(is_module_doc) {
                    while lines.next_if(is_module_doc).is_some() {}
                    continue;
                }
                let mut code = take_item(&mut lines, depth);
                if let Some(around) = kept.iter().rfind(|it| depth > 0 && it.starts_with("impl")) {
                    code = format!("{around}\n{code}}}");
                }
                let holes = helped.map(|it| it.split(", ").map(String::from).collect());
                self.helpers.extend(holes.map(|holes| Helper { holes, file: file.into(), code }));
                // The item had a blank line on one side, if not on both.
                if kept.last().is_none_or(|line| line.is_empty() || line.ends_with('{')) {
                    let is_last = lines.next_if(|line| line.is_empty()).is_none();
                    kept.pop_if(|line| is_last && line.is_empty());
                }
            } else if helped.is_none() {
                kept.push(line.into());
            }
        }
        kept.join("\n") + "\n"
    }
}

/// The lines up to the end of the item that starts at this depth.
fn take_item<'t>(lines: &mut impl Iterator<Item = &'t str>, depth: usize) -> String {
    let mut item = String::new();
    for line in lines {
        item += &format!("{line}\n");
        let is_code = !line.trim_start().starts_with("//");
        if is_code && indentation(line) == depth && line.ends_with([';', '}', ',']) {
            break;
        }
    }
    item
}

/// Excuses the function around a hole, whose parameters have lost their uses.
fn allow_unused(kept: &mut Vec<String>, depth: usize) {
    const EXCUSE: &str = "#[allow(unused)]";
    let starts_function = |line: &String| {
        let is_code = !line.trim_start().starts_with("//");
        is_code && indentation(line) < depth && line.split(' ').any(|word| word == "fn")
    };
    if let Some(at) = kept.iter().rposition(starts_function)
        && !kept[..at].last().is_some_and(|line| line.ends_with(EXCUSE))
    {
        kept.insert(at, " ".repeat(indentation(&kept[at])) + EXCUSE);
    }
}

fn is_module_doc(line: &&str) -> bool {
    line.starts_with("//!")
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

#[cfg(test)]
mod tests {
    const SOURCE: &str = "\
fn one(a: u8) -> u8 {
    // hole one: use \"{a}\"
    let b = secret(a);

    b
}

// only for one, two
/// Not for students;
fn secret(
    a: u8,
) -> u8 {
    a
}

fn two() -> u8 {
    // hole two: any
    secret(2)
}
";

    fn cut(open: &[&str]) -> String {
        let open = Vec::from_iter(open.iter().map(|hole| hole.to_string()));
        super::Cut::default().take_from("lib.rs", SOURCE, &open)
    }

    #[test]
    fn a_hole_takes_the_rest_of_its_block_and_its_helpers() {
        let expected = r#"#[allow(unused)]
fn one(a: u8) -> u8 {
    todo!("hole one: use \"{{a}}\"")
}

#[allow(unused)]
fn two() -> u8 {
    todo!("hole two: any")
}
"#;
        assert_eq!(cut(&["one", "two"]), expected);
    }

    #[test]
    fn a_helper_stays_while_a_closed_hole_needs_it() {
        let text = cut(&["one"]);
        assert!(text.contains("fn secret(") && text.contains("secret(2)"));
        assert!(!text.contains("secret(a)") && !text.contains("only for"));
    }
}
