//! Asks the driver its three questions as a host with no operating system would.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use garter_driver::{Detail, Failure, Host, Inference, NoHost, Request};
use garter_driver::{analyse, explore, run, run_unit_tests};
use garter_ir::machine::{Ending, Limit, Limits};

fn request(path: &str, text: &str) -> Request<'static> {
    Request::new(&NoHost, path, text.as_bytes()).unwrap()
}

fn output(request: &Request, input: &str) -> Result<String, Failure> {
    let (mut output, limits) = (vec![], Limits::default());
    let ran = run(request, None, &mut input.as_bytes(), &mut output, limits, &|| false)?;
    run_unit_tests(&ran.header, limits, &|| false, &mut |text| {
        output.extend(text.bytes());
        Ok(())
    })?;
    Ok(String::from_utf8(output).unwrap())
}

#[test]
fn a_run_reads_its_input_and_can_be_stopped_in_every_machine() {
    assert_eq!(output(&request("p.gtr", "input() * 2"), "21").unwrap(), "42\n");
    let long = request("p.gtr", "def f(n): if n == 0: 0 else: f(n - 1) in f(10000000)");
    for pass in ["parse", "anf", "regalloc", "emit"] {
        let asked = Cell::new(0);
        let stop = || asked.replace(asked.get() + 1) == 2;
        let ran = run(&long, Some(pass), &mut &[][..], &mut vec![], Limits::default(), &stop);
        assert_eq!((ran.unwrap().outcome.ending, asked.get()), (Ending::Limit(Limit::Steps), 3));
    }
}

#[test]
fn a_program_at_fault_is_explored_as_far_as_it_goes() {
    let explored = explore(&request("p.gtr", "1 + true"), "", b"").unwrap();
    assert_eq!(explored.outcome.unwrap_err().status(), 1);
    let data: serde_json::Value = explored.data.parse().unwrap();
    let outcomes = data["stages"].as_array().unwrap().iter().map(|stage| &stage["outcome"]);
    assert!(outcomes.take(4).eq(["changed", "changed", "failed", "unreached"].iter()));
}

#[test]
fn files_and_commands_come_from_the_host_alone() {
    struct OneFile;
    impl Host for OneFile {
        fn find(&self, path: &Path) -> Option<PathBuf> {
            path.ends_with("lib.nml").then(|| "it".into())
        }
        fn read(&self, file: &Path, _: usize) -> Option<Vec<u8>> {
            (file == "it").then(|| b"(val x 2)".into())
        }
    }
    let text = "(use lib.nml) (use again/lib.nml) (check-expect x 2)";
    let mut hosted = Request::new(&OneFile, "p.nml", text.as_bytes()).unwrap();
    assert_eq!(output(&hosted, "").unwrap(), "2 : int\n2 : int\n1 of 1 test passed.\n");
    let refusal = |request: Request| output(&request, "").unwrap_err().to_string();
    assert!(refusal(request("p.nml", text)).contains("cannot use `lib.nml`"));
    hosted.with.push(("anf".into(), "cat".into()));
    assert!(refusal(hosted).contains("no command can be run here"));
}

/// Each round has names, numbers and faults of its own, which would be kept if any were.
#[test]
fn ten_thousand_questions_leave_not_a_byte_behind() {
    let round = |n: usize, in_full: bool| {
        let garter = format!("def f{n}(x{n}): x{n} * 8 + {n} in f{n}(input())");
        let script = format!("(val s{n} 'symbol{n}) (check-expect s{n} 'symbol{n})");
        let surface = format!("type T{n} = C{n}(Int) in match C{n}(1): case C{n}(k): abs(k) end");
        let unbound = format!("unbound{n}");
        let texts = [("p.gtr", garter), ("p.nml", script), ("p.gtr", surface), ("p.gtr", unbound)];
        let (path, text) = &texts[n % texts.len()];
        let (request, is_legal) = (request(path, text), !text.starts_with("unbound"));
        let analysis = analyse(&request, &Inference::default(), Detail::Places);
        assert_eq!(analysis.summary.is_ok(), is_legal);
        if in_full {
            assert_eq!(output(&request, "1").is_ok(), is_legal);
            assert_eq!(explore(&request, "", b"").unwrap().outcome.is_ok(), is_legal);
        }
    };
    // The library and the bases are read once, and egg interns the names of its rules once.
    (0..4).for_each(|n| round(n, true));
    let allocated =
        allocation_counter::measure(|| (4..10_000).for_each(|n| round(n, n % 401 == 0)));
    assert!(allocated.count_total > 10_000, "the allocations are not counted");
    assert_eq!(allocated.bytes_current, 0);
}
