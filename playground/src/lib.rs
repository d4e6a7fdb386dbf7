//! The compiler's side of the playground: it takes a question as JSON, and asks the driver.
//!
//! | file | job |
//! |---|---|
//! | `lib.rs` | The questions. `page/questions.d.ts` describes them from the page's side. |
//! | `run.rs` | Runs a program, and hands on its output as it comes. |
//! | `lessons.rs` | `explain`, `reduce`, `unify` and `apply`. |
//! | `browser.rs` | What WebAssembly exports and imports. |
//!
//! ```
//! let question = r#"{"kind": "analyse", "program": {"name": "p.gtr", "text": "1 < 2"}}"#;
//! assert!(garter_playground::answer(question, &|_| {}).contains(r#""summary":"Bool\n""#));
//! ```

#[cfg(target_arch = "wasm32")]
mod browser;
mod lessons;
mod run;

use garter_driver::{Detail, Failure, Inference, NoHost, Request, analyse, explore};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Question {
    /// The text of a file, in whatever encoding it was saved.
    Decode {
        name: String,
        bytes: Vec<u8>,
    },
    Analyse {
        program: Program,
    },
    Explore {
        program: Program,
    },
    /// With no limit of steps it may run for ever.
    Run {
        program: Program,
        after: String,
        steps: Option<u64>,
    },
    Explain(lessons::Explain),
    Reduce {
        program: Program,
        order: String,
    },
    Unify {
        equations: Vec<[String; 2]>,
    },
    Apply {
        substitution: String,
        to: String,
    },
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Program {
    /// Its ending tells the language.
    name: String,
    text: String,
    level: Option<u8>,
    untyped: bool,
    input: String,
}

impl Program {
    fn request(&self) -> Result<Request<'static>, Failure> {
        let mut request = Request::new(&NoHost, &self.name, self.text.as_bytes())?;
        (request.level, request.untyped) = (self.level, self.untyped);
        Ok(request)
    }
}

/// The answer to a question: `{"value": ...}`, or `{"error": ...}` with what `garterc` would write to
/// standard error. What it would write to standard output goes to `print`, in pieces.
///
/// # Panics
/// If the question is not one, which is a bug in the page.
#[doc(hidden)]
pub fn answer(question: &str, print: &dyn Fn(&[u8])) -> String {
    let question = serde_json::from_str(question).expect("the page asks only what can be answered");
    match garter_ir::with_own_names(|| value(question, print)) {
        Ok(value) => format!(r#"{{"value":{value}}}"#),
        Err(failure) => json!({ "error": failure.to_string() }).to_string(),
    }
}

/// As JSON.
fn value(question: Question, print: &dyn Fn(&[u8])) -> Result<String, Failure> {
    let say = &|text: &str| print(text.as_bytes());
    let done = |()| Value::Null;
    let value = match question {
        Question::Decode { name, bytes } => {
            json!(Request::new(&NoHost, &name, &bytes)?.header()?.sources[0].text)
        }
        Question::Analyse { program } => analysis(&program)?,
        Question::Explore { program } => {
            return Ok(explore(&program.request()?, "", program.input.as_bytes())?.data);
        }
        Question::Run { program, after, steps } => run::run(&program, &after, steps, print)?,
        Question::Explain(flags) => lessons::explain(&flags, say).map(done)?,
        Question::Reduce { program, order } => lessons::reduce(&program, &order, say).map(done)?,
        Question::Unify { equations } => lessons::unify(&equations, say).map(done)?,
        Question::Apply { substitution, to } => {
            lessons::apply(&substitution, &to, say).map(done)?
        }
    };
    Ok(value.to_string())
}

fn analysis(program: &Program) -> Result<Value, Failure> {
    let request = &program.request()?;
    let analysis = analyse(request, &Inference::default(), Detail::Places);
    let diagnostics = match &analysis.summary {
        Err(Failure::Refused { diagnostics, .. }) => &diagnostics[..],
        _ => &[],
    };
    // Columns count the text as it was decoded. If that dropped a character, an edit would miss.
    let is_verbatim = request.header()?.sources[0].text == program.text;
    let repairs = (analysis.repairs.iter().filter(|_| is_verbatim))
        .map(|it| json!({ "diagnostic": it.diagnostic, "title": it.title, "edits": it.edits }));
    Ok(json!({
        "summary": analysis.summary.as_ref().ok(),
        "diagnostics": diagnostics,
        "repairs": Value::from_iter(repairs),
        "types": analysis.types,
    }))
}
