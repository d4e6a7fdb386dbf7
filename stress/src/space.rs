//! The optimizer is safe for space: a program needs no more heap or stack for being optimized,
//! beyond a constant factor.
//!
//! The measure is the least limit under which the interpreter of Framed finishes. Its collector sees
//! only the root maps, and its frames are the executable's.

use argh::FromArgs;
use fastrand::Rng;
use garter_ir::machine::{Ending, Limit, Limits};
use garter_ir::{Arenas, Header, Language, Options};
use garterc::Compilation;

use crate::programs;

const AMPLE: Limits = Limits { steps: 1 << 21, stack: 1 << 22, heap: 1 << 22, output: 1 << 18 };
/// A closure may capture the variables of a function that was inlined into it.
const HEAP_FACTOR: usize = 3;
/// A frame of one word may gain sixteen.
const STACK_FACTOR: usize = 17;
/// Bytes that do not count, such as the main program's frame.
const SLACK: usize = 2048;

/// Compares the peak live data and the stack's depth of random programs between levels.
#[derive(FromArgs)]
#[argh(subcommand, name = "space")]
pub struct Space {
    /// how many (1000 by default)
    #[argh(option, default = "1000")]
    count: u64,
    /// the seed of the first (0 by default)
    #[argh(option, default = "0")]
    seed: u64,
    /// a pass to leave out, to see that it is needed
    #[argh(option)]
    without: Vec<String>,
}

impl Space {
    /// Gives the number of failures.
    pub fn run(&self) -> u64 {
        let mut failures = 0;
        for seed in (self.seed..).take(self.count as usize) {
            let (text, input) = match seed % 4 {
                3 => (programs::program(seed).text(), programs::program(seed).input(seed)),
                _ => (recursion(&mut Rng::with_seed(seed)), "60".into()),
            };
            if let Err(fault) = self.compare(&text, &input) {
                println!("seed {seed}: {fault}\n// stdin: {input}\n{text}");
                failures += 1;
            }
        }
        println!("{} programs: {failures} failed", self.count);
        failures
    }

    fn compare(&self, text: &str, input: &str) -> Result<(), String> {
        let (arena, mut allowed) = (Arenas::default(), AMPLE);
        for level in 0..=2 {
            let options = Options { level, without: self.without.clone(), ..Options::default() };
            let header = Header { options, ..Header::new(Language::Garter, "random.gtr", text) };
            let mut compilation = Compilation::new(&arena, header);
            compilation.run_through("frame").map_err(|failure| failure.to_string())?;
            let run = |limits| {
                let (program, output) = (compilation.program(), &mut std::io::sink());
                program.run(compilation.header(), &mut input.as_bytes(), output, limits).ending
            };
            match run(allowed) {
                Ending::Limit(_) if level == 0 => return Ok(()),
                Ending::Limit(limit @ (Limit::Heap | Limit::Stack)) => {
                    return Err(format!(
                        "-O{level} passes the limit on its {limit:?}: {allowed:?}"
                    ));
                }
                _ if level == 0 => {
                    let heap = least(|heap| run(Limits { heap, ..AMPLE }));
                    let stack = least(|stack| run(Limits { stack, ..AMPLE }));
                    allowed.heap = HEAP_FACTOR * heap + SLACK;
                    allowed.stack = STACK_FACTOR * stack + SLACK;
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// The least number of bytes that is enough, to within a half.
fn least(run: impl Fn(usize) -> Ending) -> usize {
    let mut bytes = 128;
    while matches!(run(bytes), Ending::Limit(Limit::Heap | Limit::Stack)) {
        bytes += bytes / 2;
    }
    bytes
}

/// A deep recursion, each level of which makes a list and is done with it before it goes on. On its
/// way the list goes through closures, pairs and groups, any of which could keep it alive.
fn recursion(rng: &mut Rng) -> String {
    let depth = rng.usize(1..=3);
    let mut code = format!("let n = count(x{depth}, 0) in level(d{depth} - 1) + d{depth} + n");
    for inner in (1..=depth).rev() {
        let way = rng.choice(WAYS).expect("there are some");
        let named = way.replace('#', &inner.to_string()).replace('@', &(inner - 1).to_string());
        code = named.replace("REST", &format!("({code})"));
    }
    let values =
        Vec::from_iter((0..rng.choice([1, 6, 100]).unwrap_or(1)).map(|it| format!("v{it}")));
    let made =
        values.iter().map(|name| format!("{name} = again(k)")).collect::<Vec<_>>().join(", ");
    format!(
        "def hide(v): match reverse([v]): case [w]: w case _: v end in
def count(xs, n): match xs: case []: n case [_, ...rest]: count(rest, n + 1) end in
def again(k): if k < 1: 0 else: hide(again)(k - 1) + 1 in
def base(k): let {made} in {} in
def level(d0): if d0 == 0: base(d0) else: let x0 = range(0, 20) in\n{code}\nin level(input())",
        values.join(" + ")
    )
}

/// Ways to get from `x@` and `d@` to `x#` and `d#`.
const WAYS: [&str; 8] = [
    "def f#(x#, d#): REST in f#(x@, d@)",
    "def f#(x#, d#): REST in hide(lambda(): f#(x@, d@))()",
    "def f#(p#): let x# = p#[0], d# = p#[1] in REST in hide(lambda(): f#((x@, d@)))()",
    "def f#(x#, d#): REST in hide(lambda(a#): lambda(b#): f#(b#, a#))(d@)(x@)",
    "match (if d@ > 0: Some((x@, d@)) else: None): case Some((x#, d#)): REST case None: 0 end",
    "def f#(i#, x#, d#): if i# == 0: REST else: f#(i# - 1, x#, d#) in hide(lambda(): f#(2, x@, d@))()",
    "def f#(g#, x#, d#): g#(d#) + REST in hide(lambda(): f#(lambda(y#): y# + count(x@, 0), x@, d@))()",
    "def a#(j#): if j# == 0: count(x@, 0) else: 1 + a#(j# - 1)
and b#(y#): if y# == 0: d@ else: 1 + b#(y# - 1) in
let _ = a#(1), keep# = hide(lambda(z#): b#(z#)), x# = x@, d# = d@ in REST + keep#(1)",
];

#[test]
fn the_first_programs_need_no_more_room_when_optimized() {
    let run = |count, without| garterc::on_large_stack(|| Space { count, seed: 0, without }.run());
    assert_eq!(run(16, vec![]), 0);
    assert!(
        run(3, vec!["unpack".into()]) > 0,
        "the programs must keep reaching what they are aimed at"
    );
}
