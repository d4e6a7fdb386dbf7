//! Pictures of the stack and the heap of a small run: before and after each collection, and at the end.
//!
//! It only looks on. An object is known from the step that makes it, and is found again after a
//! collection by following the same roots and fields as led to it before.

use std::io::{self, Read};

use serde::Serialize;

use super::{Code, Machine, Roots, Step, load};
use crate::machine::memory::{Word, function_at};
use crate::machine::{Ending, Limit, Limits, Stop, World};
use crate::x86::layout::{CLOSURE_TAG, PAIR_TAG, RECORD_TAG, TAG_MASK, fields_in};
use crate::x86::{Location, Op, Operand, Register};
use crate::{Header, Map, Name, Place, framed};

/// Past any of these the run is no longer small, and is stopped.
const LIMITS: Limits = Limits { steps: 200_000, stack: 1 << 16, heap: 1 << 20, output: 1 << 20 };
const MOST_COLLECTIONS: usize = 30;
const MOST_OBJECTS: usize = 200;
const MOST_FRAMES: usize = 100;
/// A value that is not in the heap is shown if its text has at most so many bytes.
const LONGEST_TEXT: u64 = 24;

/// What [`framed::Program::film`] saw. It is for a page to draw, and so can only be serialized.
#[derive(Default, Serialize)]
pub struct Film {
    /// Each collection that had an object to look at: before it, and after.
    collections: Vec<[Picture; 2]>,
    /// As the result is returned.
    end: Option<Picture>,
    /// Why there is no end.
    stopped: Option<String>,
}

#[derive(Serialize)]
struct Picture {
    /// The running one first.
    frames: Vec<Frame>,
    /// From the highest address down, which is the way that the heap grows.
    objects: Vec<Object>,
}

#[derive(Serialize)]
struct Frame {
    function: Name,
    /// The allocation or the call that it has come to.
    place: Place,
    roots: Vec<(String, Value)>,
}

#[derive(Serialize)]
struct Object {
    #[serde(flatten)]
    birth: Birth,
    kind: String,
    fields: Vec<Value>,
}

/// What stays the same when an object moves.
#[derive(Clone, Copy, Serialize)]
struct Birth {
    number: u64,
    place: Place,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Value {
    /// The number of an object.
    Pointer(u64),
    Text(String),
}

impl framed::Program {
    /// Runs a program that has passed its checker for as long as its heap is small enough to draw.
    #[doc(hidden)]
    pub fn film(&self, header: &Header, input: &mut dyn Read) -> Film {
        let mut camera = Camera::default();
        let outcome =
            crate::machine::run(header, input, &mut io::sink(), LIMITS, &|| false, |world| {
                let watch = |machine: &_, code: &_, world: &World| {
                    camera.watch(View { machine, code, world })
                };
                load::framed(self).run_watched(&self.symbols, world, watch)
            });
        let Camera { mut film, .. } = camera;
        film.stopped = film.stopped.or(match outcome.ending {
            Ending::Limit(Limit::Steps) => Some(too_many(LIMITS.steps as usize, "steps")),
            Ending::Limit(Limit::Stack) => Some(too_many(LIMITS.stack, "bytes of stack")),
            ending => ending.message(),
        });
        film
    }
}

fn too_many(limit: usize, things: &str) -> String {
    format!("The run is followed only up to {limit} {things}.")
}

#[derive(Default)]
struct Camera {
    film: Film,
    /// The objects in the heap, by the values that point to them.
    objects: Map<Word, Birth>,
    /// The picture of a heap that the last step has collected, and that step.
    before: Option<(Picture, usize)>,
}

impl Camera {
    /// Looks at the machine just before a step.
    fn watch(&mut self, view: View) -> Result<(), Stop> {
        if let Some((before, step)) = self.before.take() {
            self.objects = view.survivors(&before, step);
            self.film.collections.push([before, view.picture(step, &self.objects)]);
        }
        let (step, memory) = (view.machine.next, &view.world.memory);
        match view.code.steps[step] {
            Step::Let(_, Op::Object(offset)) => {
                let (number, place) = (view.world.counts.allocations + 1, view.code.places[step]);
                self.objects.insert(memory.pointer + Word::from(offset), Birth { number, place });
                self.keep_within(self.objects.len(), MOST_OBJECTS, "objects in the heap")?;
            }
            Step::Reserve(bytes, _)
                if memory.pointer - Word::from(bytes) < memory.limit()
                    && !self.objects.is_empty() =>
            {
                let before = view.picture(step, &self.objects);
                self.keep_within(self.film.collections.len() + 1, MOST_COLLECTIONS, "collections")?;
                self.keep_within(before.frames.len(), MOST_FRAMES, "frames")?;
                self.before = Some((before, step));
            }
            Step::Return(_) if view.machine.base == 0 => {
                self.film.end = Some(view.picture(step, &self.objects));
            }
            _ => {}
        }
        Ok(())
    }

    fn keep_within(&mut self, count: usize, limit: usize, things: &str) -> Result<(), Stop> {
        if count > limit {
            self.film.stopped = Some(too_many(limit, things));
            return Err(Stop::Limit(Limit::Steps));
        }
        Ok(())
    }
}

/// A place, and its word if it is set.
type Root = (Location, Option<Word>);

#[derive(Clone, Copy)]
struct View<'v, 'w> {
    machine: &'v Machine,
    code: &'v Code,
    world: &'v World<'w>,
}

impl View<'_, '_> {
    fn picture(self, step: usize, objects: &Map<Word, Birth>) -> Picture {
        let value = |word: Option<Word>| match word.map(|word| (word, objects.get(&word))) {
            Some((_, Some(birth))) => Value::Pointer(birth.number),
            Some((word, None)) => Value::Text(self.text(word)),
            None => Value::Text("not set".into()),
        };
        let frames = self.frames(step).into_iter().map(|(step, roots)| Frame {
            function: self.code.function_of(step).name,
            place: self.code.places[step],
            roots: roots.into_iter().map(|(at, word)| (at.to_string(), value(word))).collect(),
        });
        let mut in_order = Vec::from_iter(objects);
        in_order.sort_by_key(|&(&pointer, _)| std::cmp::Reverse(pointer));
        let objects = in_order.into_iter().map(|(&pointer, &birth)| {
            let (kind, fields) = self.object(pointer);
            Object { birth, kind, fields: fields.into_iter().map(value).collect() }
        });
        Picture { frames: frames.collect(), objects: objects.collect() }
    }

    /// Where the objects of a picture are now, if its roots reached them.
    fn survivors(self, before: &Picture, step: usize) -> Map<Word, Birth> {
        let numbered = Map::from_iter(before.objects.iter().map(|it| (it.birth.number, it)));
        let then = before.frames.iter().flat_map(|frame| &frame.roots).map(|(_, value)| value);
        let now = self.frames(step).into_iter().flat_map(|(_, roots)| roots).map(|(_, word)| word);
        let (mut pending, mut found) = (Vec::from_iter(then.zip(now)), Map::default());
        while let Some(both) = pending.pop() {
            if let (Value::Pointer(number), Some(pointer)) = both
                && found.insert(pointer, numbered[number].birth).is_none()
            {
                pending.extend(numbered[number].fields.iter().zip(self.object(pointer).1));
            }
        }
        found
    }

    /// The step that each frame has come to, and what is in the places that its root map lists.
    fn frames(self, mut step: usize) -> Vec<(usize, Vec<Root>)> {
        let result: Roots = Some([Location::Register(Register::RESULT)].into());
        let (mut frames, mut base) = (vec![], self.machine.base);
        loop {
            let roots = match &self.code.steps[step] {
                Step::Reserve(_, roots) | Step::Call(_, _, roots) => roots,
                _ => &result,
            };
            let read = |&root| match root {
                Location::Slot(index) => {
                    (root, self.machine.stack.get(base + index as usize).copied())
                }
                _ => (root, self.machine.read(Operand::Var(root)).ok()),
            };
            frames.push((step, roots.iter().flatten().map(read).collect()));
            let Some(caller) = self.machine.caller(base, self.code) else { return frames };
            (step, base) = (caller.next - 1, caller.base);
        }
    }

    /// What an object is called, and its fields. A record's header and a closure's code are its name.
    fn object(self, pointer: Word) -> (String, Vec<Option<Word>>) {
        let World { memory, console, .. } = self.world;
        let (kind, fields) = match (pointer & TAG_MASK, self.function(pointer)) {
            (_, Some((name, captures))) => (format!("closure {name}"), 1..1 + captures),
            (RECORD_TAG, _) => {
                let name = console.vocabulary.constructor(pointer, memory).unwrap_or("record");
                (name.into(), 1..1 + memory.word(pointer, 0).map_or(0, fields_in))
            }
            (PAIR_TAG, _) => ("pair".into(), 0..2),
            _ => ("cell".into(), 0..2),
        };
        (kind, fields.take(MOST_OBJECTS).map(|index| memory.word(pointer, index).ok()).collect())
    }

    /// The function of a closure, and how many values it captures.
    fn function(self, value: Word) -> Option<(Name, usize)> {
        let code =
            self.world.memory.word(value, 0).ok().filter(|_| value & TAG_MASK == CLOSURE_TAG)?;
        let function = self.code.functions.get(function_at(code))?;
        Some((function.name, function.descriptor?.captures as usize))
    }

    fn text(self, value: Word) -> String {
        match self.function(value) {
            Some((name, _)) => name.to_string(),
            None => self
                .world
                .console
                .show(value, &self.world.memory, LONGEST_TEXT)
                .unwrap_or("…".into()),
        }
    }
}
