//! Random files that import one another must do what a plain model of `import` says.

use std::path::{Component, Path, PathBuf};

use argh::FromArgs;
use fastrand::Rng;
use garter_driver::{Host, Request};
use garter_ir::{Map, Set, machine::Limits};

/// The first is the program, and the last is never there.
const PATHS: [&str; 6] = ["main.gtr", "a.gtr", "b.gtr", "lib/a.gtr", "lib/c.gtr", "lib/gone.gtr"];
/// The first is predefined too.
const NAMES: [&str; 12] = ["abs", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p"];

/// Runs random sets of files that import one another.
#[derive(FromArgs)]
#[argh(subcommand, name = "imports")]
pub struct Imports {
    /// how many (10000 by default)
    #[argh(option, default = "10_000")]
    count: u64,
    /// the seed of the first (0 by default)
    #[argh(option, default = "0")]
    seed: u64,
}

#[derive(Debug, Default)]
pub struct Report {
    refused: u64,
    pub failures: u64,
}

enum Item {
    /// A file, and the path that is written for it.
    Import(usize, String),
    /// A function that adds a number to what another gives. It is printed at -1.
    Define(&'static str, i64, &'static str),
}

struct Files(Vec<Vec<Item>>);

impl Imports {
    pub fn run(&self) -> Report {
        let mut report = Report::default();
        for seed in (self.seed..).take(self.count as usize) {
            let files = Files::random(&mut Rng::with_seed(seed));
            let mut model = Model::default();
            model.take_in(&files, 0);
            report.refused += u64::from(!model.faults.is_empty());
            let came = files.run();
            let is_right = match &came {
                Ok(output) => model.faults.is_empty() && *output == model.output + "0\n",
                Err(message) => model.faults.iter().any(|fault| message.contains(fault)),
            };
            if !is_right {
                report.failures += 1;
                println!("seed {seed} gives {came:?}, and its faults are {:?}", model.faults);
                (0..files.0.len()).for_each(|it| println!("// {}\n{}", PATHS[it], files.text(it)));
            }
        }
        let (count, Report { refused, failures }) = (self.count, &report);
        println!("{count} sets of files: {refused} were to be refused, {failures} failed");
        report
    }
}

impl Files {
    fn random(rng: &mut Rng) -> Files {
        let mut item = |file: usize| {
            if rng.bool() {
                let own = rng.usize(..NAMES.len());
                let used = if rng.u32(..12) == 0 { rng.usize(..NAMES.len()) } else { 0 };
                let used = if used == own { "sub1" } else { NAMES[used] };
                return Some(Item::Define(NAMES[own], rng.i64(2..100), used));
            }
            let is_any = rng.u32(..20) == 0;
            let other =
                rng.choice(if is_any { 0..PATHS.len() } else { file + 1..PATHS.len() - 1 })?;
            let up = if PATHS[file].contains('/') { "../" } else { "" };
            let detour = rng.choice(["", "", "./", "lib/../"])?;
            Some(Item::Import(other, format!("{up}{detour}{}", PATHS[other])))
        };
        Files(
            (0..PATHS.len() - 1).map(|file| (0..3).filter_map(|_| item(file)).collect()).collect(),
        )
    }

    fn text(&self, file: usize) -> String {
        let items = self.0[file].iter().map(|item| match item {
            Item::Import(_, path) => format!("import \"{path}\" in\n"),
            Item::Define(name, more, used) => {
                format!("def {name}(x): {more} + {used}(x) in let _ = print({name}(-1)) in\n")
            }
        });
        String::from_iter(items) + if file == 0 { "0" } else { "print(unbound)" }
    }

    fn run(&self) -> Result<String, String> {
        let mut output = vec![];
        let ran = Request::new(self, PATHS[0], self.text(0).as_bytes()).and_then(|request| {
            let (input, limits) = (&mut &b""[..], Limits::default());
            garter_driver::run(&request, Some("label"), input, &mut output, limits, &|| false)
        });
        ran.map(|_| String::from_utf8_lossy(&output).into()).map_err(|failure| failure.to_string())
    }
}

impl Host for Files {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        let mut found = PathBuf::new();
        for part in path.components().filter(|part| *part != Component::CurDir) {
            if part == Component::ParentDir { _ = found.pop() } else { found.push(part) }
        }
        self.read(&found, 0).map(|_| found)
    }

    fn read(&self, file: &Path, _: usize) -> Option<Vec<u8>> {
        let index = (0..self.0.len()).find(|&index| file == Path::new(PATHS[index]))?;
        Some(self.text(index).into())
    }
}

/// What each name in scope gives for -1.
type Scope = Map<&'static str, i64>;

#[derive(Default)]
struct Model {
    /// What each file that has been begun leaves in scope, once it is done.
    scopes: Map<usize, Option<Scope>>,
    defined: Set<&'static str>,
    output: String,
    faults: Vec<&'static str>,
}

impl Model {
    fn take_in(&mut self, files: &Files, file: usize) -> Scope {
        if let Some(begun) = self.scopes.get(&file) {
            self.faults.extend(begun.is_none().then_some("Import cycle"));
            return begun.clone().unwrap_or_default();
        }
        self.scopes.insert(file, None);
        self.faults.extend((file >= files.0.len()).then_some("Cannot import"));
        let mut scope = Scope::default();
        for item in files.0.get(file).into_iter().flatten() {
            match *item {
                Item::Import(other, _) => scope.extend(self.take_in(files, other)),
                Item::Define(name, more, used) => {
                    let predefined = [("abs", 1), ("sub1", -2)].into_iter().find(|it| it.0 == used);
                    let value = scope.get(used).copied().or(predefined.map(|it| it.1));
                    self.faults.extend(value.is_none().then_some("Unbound"));
                    self.faults.extend((!self.defined.insert(name)).then_some("Shadow binding"));
                    scope.insert(name, more + value.unwrap_or(0));
                    self.output += &format!("{}\n", scope[name]);
                }
            }
        }
        self.scopes.insert(file, Some(scope.clone()));
        scope
    }
}

#[test]
fn the_first_files_do_as_the_model_does() {
    let report = garterc::on_large_stack(|| Imports { count: 60, seed: 0 }.run());
    assert_eq!(report.failures, 0);
    assert!((15..50).contains(&report.refused), "{report:?}");
}
