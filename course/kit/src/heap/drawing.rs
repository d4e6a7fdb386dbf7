//! A heap as people write it: the roots, and then an object a line.
//!
//! ```text
//! roots(a, 7)
//! a = pair(b, b)
//! b = closure(a, true)
//! ```
//!
//! An object is a `pair`, a `cell`, a `record` or a `closure`. A value is an object's name, a number,
//! `true`, `false`, `[]`, `static` for a closure outside the heap, or `&a` for the `Int` whose bits
//! are the address of `a`.

use std::fmt;

use garter_ir::x86::layout::{self, CELL_TAG, CLOSURE_TAG, PAIR_TAG, RECORD_TAG, int};
use garter_ir::{MAX_INT, MIN_INT, OrderedMap, OrderedSet};

use super::{Heap, WORD};

const TOP: i64 = 0x800_0000;
const STATICS: i64 = 0x40_0000;
/// A function has its closures' size, its arity, its code, and a closure that captures nothing.
const FUNCTION_WORDS: i64 = 4;
const KINDS: [(&str, i64); 4] =
    [("pair", PAIR_TAG), ("cell", CELL_TAG), ("record", RECORD_TAG), ("closure", CLOSURE_TAG)];

#[derive(Clone)]
pub struct Drawing<'t> {
    pub roots: Vec<&'t str>,
    /// The first is allocated first, and so lies highest.
    pub objects: OrderedMap<&'t str, Object<'t>>,
}

#[derive(Clone)]
pub struct Object<'t> {
    kind: &'t str,
    pub tag: i64,
    pub fields: Vec<&'t str>,
    pub address: i64,
}

impl Object<'_> {
    /// The word before its fields, if it has one.
    pub fn header(&self) -> Option<i64> {
        match self.tag {
            RECORD_TAG => Some(layout::header(layout::FIRST_RANK, self.fields.len())),
            CLOSURE_TAG => Some(code(self.fields.len())),
            _ => None,
        }
    }

    /// In words.
    pub fn size(&self) -> usize {
        self.header().iter().len() + self.fields.len()
    }
}

/// The address of the code of the function whose closures capture so many values.
fn code(captures: usize) -> i64 {
    STATICS + WORD * (FUNCTION_WORDS * captures as i64 + 2)
}

impl<'t> Drawing<'t> {
    pub fn read(text: &'t str) -> Result<Self, String> {
        let lines = text.lines().map(|line| line.split("//").next().unwrap_or_default().trim());
        let mut lines = lines.filter(|line| !line.is_empty());
        let Some(("roots", roots)) = lines.next().and_then(applied) else {
            return Err("a heap starts with a line such as `roots(a, 7)`".into());
        };
        let (mut drawing, mut address) = (Drawing { roots, objects: OrderedMap::default() }, TOP);
        for line in lines {
            let (name, mut object) = object(line).ok_or_else(|| {
                format!("`{line}` is no object, such as `a = pair(1, b)` or `b = record(1, 2, 3)`")
            })?;
            address -= WORD * object.size() as i64;
            object.address = address;
            if drawing.word(name).is_some() {
                return Err(format!("`{name}` has a meaning already"));
            }
            drawing.objects.insert(name, object);
        }
        let fields = drawing.objects.values().flat_map(|it| &it.fields);
        match drawing.roots.iter().chain(fields).find(|it| drawing.word(it).is_none()) {
            Some(value) => Err(format!("`{value}` is no value, and no object's name")),
            None if drawing.objects.is_empty() => Err("the heap has no object".into()),
            None => Ok(drawing),
        }
    }

    /// The word that a value is before the collection.
    pub fn word(&self, value: &str) -> Option<i64> {
        Some(match value {
            "true" => layout::TRUE,
            "false" => layout::FALSE,
            "[]" => layout::EMPTY,
            "static" => code(0) + WORD + CLOSURE_TAG,
            _ if let Some(name) = value.strip_prefix('&') => self.objects.get(name)?.address,
            _ if let Ok(number @ MIN_INT..=MAX_INT) = value.parse() => int(number),
            _ => self.objects.get(value).map(|object| object.address + object.tag)?,
        })
    }

    pub fn heap(&self) -> Heap {
        let word = |value: &&str| self.word(value).expect("it has been read");
        let objects = self.objects.values().rev();
        let words =
            objects.flat_map(|it| it.header().into_iter().chain(it.fields.iter().map(word)));
        let words = Vec::from_iter(words);
        let closures = self.objects.values().filter(|object| object.tag == CLOSURE_TAG);
        let functions = 0..=closures.map(|object| object.fields.len()).max().unwrap_or(0);
        let statics = |n: usize| [layout::closure_size(n as u32).into(), int(1), 0, code(n)];
        Heap {
            roots: self.roots.iter().map(word).collect(),
            bottom: TOP - WORD * words.len() as i64,
            words,
            statics_bottom: STATICS,
            statics: functions.flat_map(statics).collect(),
        }
    }

    /// Without its garbage.
    pub fn alive(&self) -> Self {
        let (mut reached, mut done) = (OrderedSet::from_iter(self.roots.iter().copied()), 0);
        while let Some(&value) = reached.get_index(done) {
            reached.extend(self.objects.get(value).into_iter().flat_map(|it| &it.fields));
            done += 1;
        }
        let mut alive = self.clone();
        alive.objects.retain(|name, _| reached.contains(name));
        alive
    }

    /// Drawings that are a little simpler, the boldest first. Some may be no heaps.
    pub fn smaller(&self) -> Vec<Self> {
        let mut all = Vec::from_iter(Some(self.alive()).filter(|it| it.len() < self.len()));
        for name in self.objects.keys() {
            let mut without = self.clone();
            without.objects.shift_remove(name);
            let values = without.lists().into_iter().flatten();
            values.filter(|it| it.trim_start_matches('&') == *name).for_each(|it| *it = "0");
            all.push(without);
        }
        for (list, values) in self.clone().lists().iter().enumerate() {
            for (index, &value) in values.iter().enumerate() {
                let (mut shorter, mut plainer) = (self.clone(), self.clone());
                shorter.lists()[list].remove(index);
                plainer.lists()[list][index] = "0";
                all.extend([shorter].into_iter().chain((value != "0").then_some(plainer)));
            }
        }
        all
    }

    fn len(&self) -> usize {
        self.objects.len()
    }

    /// The roots, and each object's fields.
    fn lists(&mut self) -> Vec<&mut Vec<&'t str>> {
        let fields = self.objects.values_mut().map(|object| &mut object.fields);
        [&mut self.roots].into_iter().chain(fields).collect()
    }
}

/// Reads `name = kind(values)`.
fn object(line: &str) -> Option<(&str, Object<'_>)> {
    let (name, rest) = line.split_once('=')?;
    let (name, (kind, fields)) = (name.trim(), applied(rest)?);
    let &(_, tag) = KINDS.iter().find(|it| it.0 == kind)?;
    let object = Object { kind, tag, fields, address: 0 };
    let is_name = name.starts_with(char::is_alphabetic) && name.chars().all(char::is_alphanumeric);
    (is_name && (object.header().is_some() || object.size() == 2)).then_some((name, object))
}

/// Reads `word(values)`.
fn applied(text: &str) -> Option<(&str, Vec<&str>)> {
    let (word, values) = text.strip_suffix(')')?.split_once('(')?;
    Some((word.trim(), values.trim().split_terminator(',').map(str::trim).collect()))
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "roots({})", self.roots.join(", "))?;
        self.objects.iter().try_for_each(|(name, Object { kind, fields, .. })| {
            writeln!(f, "{name} = {kind}({})", fields.join(", "))
        })
    }
}
