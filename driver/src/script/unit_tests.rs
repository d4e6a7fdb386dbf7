//! Runs the unit tests of a nano-ML or Typed uScheme file. Each is a small program of its own, which
//! is type checked and interpreted, so an executable never has to catch an error.

use garter_infer::Settings;
use garter_ir::machine::{Ending, Limits};
use garter_ir::syntax::{Binder, Binding, Expr, Kind};
use garter_ir::types::{Namer, Type};
use garter_ir::{
    AnyProgram, Arenas, Datum, Diagnostic, Header, Language, Name, Notation, Place, Prim, Program,
};
use garter_parse::{Claim, Script, UnitTest};

use crate::{Failure, quote::elided, script};

/// Parts what the definitions print, what the test prints, and its value. No source has a NUL.
const DIVIDER: &str = "\0divider\0";
/// A test may print so many bytes.
const MAX_TEST_OUTPUT: u64 = 64 << 20;

/// Whether the sources of `header` have any unit test.
pub fn has_unit_tests(header: &Header) -> bool {
    garter_ir::with_own_names(|| UnitTests::of(&Arenas::default(), header).is_some())
}

/// Runs the unit tests, if there are any. It prints what they print, and how many have passed.
///
/// The `limits` and `stop` are for each test, as for [`crate::run()`].
pub fn run_unit_tests(
    header: &Header,
    limits: Limits,
    stop: &dyn Fn() -> bool,
    print: &mut dyn FnMut(&str) -> Result<(), Failure>,
) -> Result<(), Failure> {
    crate::answer(|| {
        let arena = Arenas::default();
        let Some(all) = &UnitTests::of(&arena, header) else { return Ok(()) };
        let mut failures = vec![];
        for test in &all.script.tests {
            let (printed, failure) = all.run(test, &mut |program, output| {
                program
                    .run_until(&all.header, &mut &[][..], output, for_a_test(limits), stop)
                    .ending
            });
            failures.extend(failure);
            print(&printed)?;
        }
        print(&tally(all.script.tests.len(), failures.len()))?;
        if failures.is_empty() { Ok(()) } else { Err(Failure::refused(header, failures)) }
    })
}

/// Two values, or if they are long, their parts around the first difference.
fn where_they_differ(values: [&str; 2]) -> [String; 2] {
    const AROUND: usize = 60;
    let alike =
        values[0].chars().zip(values[1].chars()).take_while(|(this, that)| this == that).count();
    values.map(|value| {
        let (start, rest) =
            value.split_at(value.char_indices().nth(alike).map_or(value.len(), |it| it.0));
        elided(start, AROUND / 3, AROUND) + &elided(rest, AROUND, AROUND / 3)
    })
}

/// The limits of one test.
pub(crate) fn for_a_test(limits: Limits) -> Limits {
    Limits { output: limits.output.min(MAX_TEST_OUTPUT), ..limits }
}

/// The line that follows the tests.
pub(crate) fn tally(count: usize, failed: usize) -> String {
    let tests = if count == 1 { "test" } else { "tests" };
    format!("{} of {count} {tests} passed.\n", count - failed)
}

/// The unit tests of one program.
pub(crate) struct UnitTests<'a> {
    pub header: Header,
    pub script: Script<'a>,
    /// At a prompt, the earlier definitions are assumed.
    pub settings: Settings<'a>,
}

/// Runs a program, and keeps what it prints.
type Machine<'m> = &'m mut dyn FnMut(&AnyProgram, &mut Vec<u8>) -> Ending;

/// Why a test fails.
type Verdict<T = ()> = Result<T, Box<Diagnostic>>;

impl<'a> UnitTests<'a> {
    /// The tests in the sources of `header`, if there are any.
    fn of(arena: &'a Arenas<'a>, header: &Header) -> Option<Self> {
        let script = script::read(arena, header)?;
        let mut header = header.clone();
        header.options.untyped = false;
        (!script.tests.is_empty()).then_some(UnitTests {
            header,
            script,
            settings: Settings::default(),
        })
    }

    /// Gives what one of the tests prints, and why it fails, if it does.
    pub fn run(&self, test: &UnitTest, machine: Machine) -> (String, Option<Diagnostic>) {
        let arena = &Arenas::default();
        let mut trial = Trial { arena, all: self, test, machine, printed: String::new() };
        let failure = trial.verdict().err().map(|failure| *failure);
        (trial.printed, failure)
    }
}

/// One test as it runs.
struct Trial<'a, 's, 'm> {
    /// Its own, so that memory does not grow with the number of tests.
    arena: &'a Arenas<'a>,
    all: &'a UnitTests<'s>,
    test: &'a UnitTest<'a>,
    machine: Machine<'m>,
    printed: String,
}

impl<'a> Trial<'a, '_, '_> {
    fn verdict(&mut self) -> Verdict {
        let arena = self.arena;
        match self.test.claim {
            Claim::Equal(actual, expected) => self.equal(actual, expected),
            Claim::Error(expr) => match self.type_of(expr).and_then(|_| self.value_of(expr))? {
                Ok(value) => self.fail(format!("expected an error, but got {value}")),
                Err(_) => Ok(()),
            },
            Claim::Type(expr, claimed) | Claim::PrincipalType(expr, claimed) => {
                let found = self.type_of(expr)?;
                let holds = match self.test.claim {
                    _ if self.all.header.language == Language::TypedUscheme => {
                        found.equals(arena, claimed)
                    }
                    Claim::PrincipalType(..) => garter_infer::same_scheme(arena, found, claimed),
                    _ => self
                        .type_of(self.node(Kind::Annotate(arena.node(expr), arena.node(claimed))))
                        .is_ok(),
                };
                let show = |type_| Namer::new(arena, Notation::Scheme, &[]).show(type_);
                match holds {
                    true => Ok(()),
                    false => self.fail(format!(
                        "expected the type {}, but it is {}",
                        show(claimed),
                        show(found)
                    )),
                }
            }
            Claim::TypeError(expr) if self.type_of(expr).is_ok() => {
                self.fail("expected a type error, but it is well typed")
            }
            Claim::TypeError(_) | Claim::Holds => Ok(()),
            Claim::Fails(ref fault) => Err(self.because(fault)),
        }
    }

    /// Two values of one type are equal just when they print alike, unless a function is in them.
    fn equal(&mut self, actual: Expr<'a>, expected: Expr<'a>) -> Verdict {
        let [test, then, otherwise] =
            [self.node(Kind::Bool(true)), expected, actual].map(|expr| self.arena.node(expr));
        self.type_of(self.node(Kind::If(test, then, otherwise)))?;
        let function = self.all.header.language.spelling().function;
        match (self.value_of(actual)?, self.value_of(expected)?) {
            (Err(error), _) | (_, Err(error)) => self.fail(format!("it stopped with {error}")),
            (Ok(actual), Ok(_)) if actual.contains(function) => {
                self.fail("functions cannot be compared")
            }
            (Ok(actual), Ok(expected)) if actual == expected => Ok(()),
            (Ok(actual), Ok(expected)) => {
                let [expected, actual] = where_they_differ([&expected, &actual]);
                self.fail(format!("expected {expected}, but got {actual}"))
            }
        }
    }

    fn type_of(&self, expr: Expr<'a>) -> Verdict<Type<'a>> {
        let (arena, UnitTests { header, script, settings }) = (self.arena, self.all);
        let typing = script
            .around(arena, self.test, expr)
            .and_then(|program| script::type_of(arena, &program, header, settings));
        typing.map(|typing| typing.type_).map_err(|faults| self.because(&faults[0]))
    }

    /// The value as it prints, or the error. The definitions run again, but are not heard.
    fn value_of(&mut self, expr: Expr<'a>) -> Verdict<Result<String, String>> {
        let (arena, UnitTests { header, script, settings }) = (self.arena, self.all);
        let write = |kind| self.node(Kind::Prim(Prim::Write, arena.list([self.node(kind)])));
        let bind = |name, value| {
            Binding::Value(
                Binder { place: Place::START, name: Name::new(name), annotation: None },
                value,
            )
        };
        let divide = bind("(divider)", write(Kind::Datum(Datum::Symbol(Name::new(DIVIDER)))));
        let steps = arena.list([divide, bind("(value)", expr), divide]);
        let main = self.node(Kind::Let(steps, arena.node(write(Kind::Var(Name::new("(value)"))))));
        let core = script
            .around(arena, self.test, main)
            .and_then(|program| script::label(arena, &program, header, settings));
        let core = core.map_err(|faults| self.because(&faults[0]))?;

        let (program, mut output) = (AnyProgram::from(Program::Core(core)), vec![]);
        let ending = (self.machine)(&program, &mut output);
        let output = String::from_utf8_lossy(&output);
        let parts: Vec<_> = output.splitn(3, DIVIDER).collect();
        self.printed.extend(parts.get(1).copied());
        match (ending.message(), &parts[..]) {
            (None, [_, _, value]) => Ok(Ok(value.to_string())),
            (Some(error), [_, _, ..]) => Ok(Err(error)),
            (error, _) => {
                self.fail(format!("a definition stopped with {}", error.unwrap_or_default()))
            }
        }
    }

    fn fail<T>(&self, why: impl std::fmt::Display) -> Verdict<T> {
        Err(Box::new(Diagnostic::new(self.test.place, format!("Test failed: {why}"))))
    }

    /// The failure of a test that has a static `fault`.
    fn because(&self, fault: &Diagnostic) -> Box<Diagnostic> {
        Box::new(Diagnostic { message: format!("Test failed: {}", fault.message), ..fault.clone() })
    }

    fn node(&self, kind: Kind<'a>) -> Expr<'a> {
        Expr { place: self.test.place, kind }
    }
}
