//! What optimized programs cost, by counts that have no noise.

use garter_driver::Compilation;
use garter_ir::machine::{Counts, Ending, Limits};
use garter_ir::{Arenas, Header, Language, Program, anf};
use garterc::on_large_stack;

use crate::support::{Folder, can_link, files_below};

fn compiled<T: Send>(text: &str, pass: &str, look: impl Fn(&Compilation) -> T + Sync) -> T {
    on_large_stack(|| {
        let arena = Arenas::default();
        let mut compilation =
            Compilation::new(&arena, Header::new(Language::Garter, "p.gtr", text));
        compilation.run_through(pass).unwrap_or_else(|failure| panic!("{failure}"));
        look(&compilation)
    })
}

/// The work of the assembly on each of two inputs.
fn counts(text: &str, inputs: [u32; 2]) -> [Counts; 2] {
    compiled(text, "emit", |compilation| {
        inputs.map(|input| {
            let (input, output) = (input.to_string(), &mut std::io::sink());
            let (program, header) = (compilation.program(), compilation.header());
            let outcome = program.run(header, &mut input.as_bytes(), output, Limits::default());
            assert_eq!(outcome.ending, Ending::Finished);
            outcome.counts
        })
    })
}

fn in_anf<T: Send>(text: &str, pass: &str, look: fn(&anf::Block) -> T) -> T {
    compiled(text, pass, |compilation| match compilation.program().closed() {
        Some(Program::Anf(program)) => look(&program.main),
        _ => panic!("`{pass}` writes Anf"),
    })
}

fn each(count: usize, between: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(between)
}

#[test]
fn a_match_allocates_nothing() {
    for code in [
        "match (i % 3, xs): case (0, [x, ..._]): x case (1, []) | (2, _): 1 case _: 2 end",
        "match ((i, i > 4), xs): case ((n, true), [x]) if x > n: x case ((_, b), _): if b: 1 else: 2 end",
        "let (a, b) = if i > 5: (i, 1) else: (2, i) in a - b",
        "match find(lambda(x): x > i, xs): case Some(x): x case None: 0 end",
        "match (if i > 5: Some((i, xs)) else: None): case Some((n, _)): n case None: 0 end",
    ] {
        let text = format!(
            "def go(i, xs, s): if i == 0: s else: go(i - 1, xs, s + ({code})) in go(input(), range(0, 9), 0)"
        );
        let [few, many] = counts(&text, [1, 100]);
        assert_eq!(few.bytes, many.bytes, "{code}");
    }
}

#[test]
fn plain_matches_are_well_within_the_budget_of_cover() {
    let in_turn = each(4000, " ", |it| format!("case ({it}, _): 0 case (_, {it}): 1"));
    let columns = each(40, "", |_| "(true | false, ".into()) + "_" + &")".repeat(40);
    for cases in [in_turn + " case _: 2", format!("case {columns}: 0")] {
        compiled(&format!("lambda(p): match p: {cases} end"), "cover", |_| ());
    }
}

#[test]
fn choosing_among_a_thousand_takes_at_most_twelve_tests() {
    /// The most tests on any path through a function.
    fn tests(block: &anf::Block) -> usize {
        let joins = block.statements.iter().map(|statement| match statement {
            anf::Statement::Join(_, _, body) => tests(body),
            anf::Statement::Functions(group) => tests(&group[0].body),
            _ => 0,
        });
        joins.sum::<usize>()
            + match block.tail {
                anf::Tail::If(_, yes, no, _) => 1 + tests(yes).max(tests(no)),
                _ => 0,
            }
    }
    // The cases are not in the order of their keys.
    let shuffled = |index| index * 389 % 1000;
    let variant =
        |it: usize, field| format!("C{it}{}", if it.is_multiple_of(3) { field } else { "" });
    let constructors = format!(
        "type T = {} in lambda(t): match t: {} end",
        each(1000, " | ", |it| variant(it, "(Int)")),
        each(1000, " ", |it| format!("case {}: print({it})", variant(shuffled(it), "(_)")))
    );
    let integers = each(1000, " ", |it| format!("case {}: print({it})", 7 * shuffled(it)));
    for text in [constructors, format!("lambda(n): match n: {integers} case _: 0 end")] {
        assert!((10..=12).contains(&in_anf(&text, "lift", tests)), "{}", &text[..20]);
    }
}

#[test]
fn the_library_is_linear_and_sorts_in_n_log_n() {
    let linear = [
        "length(map(abs, filter(lambda(x): x > 0, reverse(xs)))) + foldr(max, 0, xs) + sum(xs)",
        "(concat(map(lambda(x): [x, x], xs)), (append(take(n, xs), drop(1, xs)), zip(xs, xs)))",
        "(all(lambda(x): x < n, xs), (find(lambda(x): x == n, xs), (contains(n, xs), lookup(n, zip(xs, xs)))))",
        "(show(xs), join(\", \", map(lambda(_): \"ab\" ++ \"c\", xs)) ++ fromChars(xs))",
        "(map(Some, xs) == map(Some, xs), compare(zip(xs, xs), zip(xs, xs)))",
        "compare(foldl(Link, End, xs), foldl(Link, End, xs))",
    ];
    let sorted = "sort(map(lambda(x): x * 389 % 1009, xs))";
    for (code, most) in linear.map(|it| (it, 11)).into_iter().chain([(sorted, 16)]) {
        let text = format!(
            "type Chain = End | Link(Chain, Int) in let n = input(), xs = range(0, n) in {code}"
        );
        let [short, long] = counts(&text, [100, 1000]);
        assert!(long.steps <= most * short.steps, "{code}: {short:?} {long:?}");
    }
}

#[test]
fn ten_megabytes_of_text_can_be_read() {
    if can_link() {
        let folder =
            Folder::with("p.gtr", "length(filter(lambda(c): c == 10, chars(inputText())))");
        folder.write("input", "123456789\n".repeat(1_000_000));
        assert_eq!(folder.shell("garterc run p.gtr < input").succeeds(), "1000000\n");
    }
}

#[test]
fn what_fits_in_its_memory_unoptimized_fits_at_every_level() {
    let files = files_below(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/space").as_ref());
    for file in files.iter().filter(|_| can_link()) {
        let text = std::fs::read_to_string(file).unwrap();
        let [env, input, output] = ["// env: ", "// stdin: ", "// out: "]
            .map(|key| text.lines().find_map(|line| line.strip_prefix(key)).unwrap());
        let folder = Folder::with("p.gtr", &text);
        for level in 0..=2 {
            let ran = folder.shell(&format!("echo {input} | {env} garterc run p.gtr -O{level}"));
            assert_eq!(ran.succeeds().trim(), output, "{} at -O{level}", file.display());
        }
    }
}

#[test]
fn inline_grows_a_program_by_a_bounded_factor() {
    fn size(main: &anf::Block) -> usize {
        let mut size = 0;
        main.walk(&mut |block| size += block.statements.len() + 1);
        size
    }
    let member = |i| {
        let (even, odd) = ((i + 1) % 100, (i * 7 + 3) % 100);
        format!("f{i}(x): if x < 1: k else: if x % 2 == 0: f{even}(x - 1) else: f{odd}(x - 2)")
    };
    let text = format!("let k = input() in def {} in f0(k)", each(100, " and ", member));
    let [before, after] = ["loops", "prune-3"].map(|pass| in_anf(&text, pass, size));
    assert!(after <= before * 27 / 8 + 2400, "{before} became {after}");
}

fn captures(&main: &anf::Block) -> usize {
    anf::Program { main }.free_variables().values().map(|it| it.len()).sum()
}

/// Each continuation needs all the values before it, which flat closures would copy at each step.
fn continuations(count: usize) -> String {
    let steps = each(count, "", |it| format!("then({it}, lambda(v{it}): "));
    let sum = each(count, " + ", |it| format!("v{it} * {it}"));
    format!("def then(x, k): if x < 0: then(-x, k) + 1 else: k(x + 1) in {steps}{sum}")
        + &")".repeat(count)
}

#[test]
fn nested_functions_capture_in_proportion_to_their_number() {
    let [few, many] = [100, 1000].map(|count| in_anf(&continuations(count), "relay", captures));
    assert!(many <= 10 * few, "{few} became {many}");
}

#[test]
fn inlining_does_not_nest_a_chain_of_functions() {
    let [few, many] = [100, 1000].map(|count| {
        let link = |it| {
            format!(
                "let v{it} = input() in def f{}(x): if x > v{it}: f{0}(x - 1) else: f{it}(x) in ",
                it + 1
            )
        };
        let text = format!("def f0(x): x in {}f{count}(input())", each(count, "", link));
        in_anf(&text, "prune-3", captures)
    });
    assert!(many <= 15 * few, "{few} became {many}");
}
