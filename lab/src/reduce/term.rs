//! Untyped terms. A step shares all that it leaves alone, so they are counted references.

use std::fmt::{self, Display, Formatter, Write};
use std::rc::Rc;

use garter_ir::syntax::{Binding, Expr, Kind};
use garter_ir::{Datum, Diagnostic, Name, Prim};

/// A message quotes so many bytes of a term.
const LONGEST_QUOTED: usize = 300;

/// A form, and its parts in the order in which they are written.
#[derive(Clone, PartialEq, Eq)]
pub struct Term(Rc<Node>);

/// The parts come last, since they take longest to compare.
#[derive(PartialEq, Eq)]
struct Node {
    form: Form,
    size: u64,
    depth: usize,
    parts: Vec<Term>,
}

/// What a term is, apart from its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Var(Name),
    Int(i64),
    Bool(bool),
    Unit,
    Lambda(Name),
    Apply,
    Let(Name),
    If,
    Add,
}

impl Form {
    /// The name that this form binds in its part number `index`.
    pub fn binds_in(self, index: usize) -> Option<Name> {
        match (self, index) {
            (Form::Lambda(name), 0) | (Form::Let(name), 1) => Some(name),
            _ => None,
        }
    }
}

impl Term {
    pub fn new(form: Form, parts: impl IntoIterator<Item = Term>) -> Term {
        let parts: Vec<Term> = parts.into_iter().collect();
        let size = parts.iter().map(Term::size).fold(1, u64::saturating_add);
        let depth = 1 + parts.iter().map(Term::depth).max().unwrap_or(0);
        Term(Rc::new(Node { form, parts, size, depth }))
    }

    /// An expression of the λ-calculi, without its types.
    pub fn erase(expr: &Expr) -> Result<Term, Diagnostic> {
        let refuse = |message: String| Err(Diagnostic::new(expr.place, message));
        let parts: Result<Vec<_>, _> = expr.children().into_iter().map(Term::erase).collect();
        let mut parts = parts?;
        let form = match expr.kind {
            Kind::Var(name) => Form::Var(name),
            Kind::Int(value) => Form::Int(value),
            Kind::Bool(value) => Form::Bool(value),
            Kind::Datum(Datum::Unit) => Form::Unit,
            Kind::Lambda([parameter], _) => Form::Lambda(parameter.name),
            Kind::Call(_, [_]) => Form::Apply,
            Kind::If(..) => Form::If,
            Kind::Prim(Prim::Add, _) => Form::Add,
            Kind::Annotate(..) | Kind::TypeLambda(..) | Kind::TypeApply(..) => {
                return Ok(parts.remove(0));
            }
            Kind::Let(bindings, _) => {
                let mut body = parts.pop().expect("a `let` has a body");
                for (binding, value) in bindings.iter().rev().zip(parts.into_iter().rev()) {
                    let Binding::Value(binder, _) = binding else {
                        return refuse("a λ-term has no `def`".into());
                    };
                    body = Term::new(Form::Let(binder.name), [value, body]);
                }
                return Ok(body);
            }
            Kind::TooLarge(digits) => return refuse(format!("Number '{digits}' is too large")),
            _ => return refuse("this is not a λ-term".into()),
        };
        Ok(Term::new(form, parts))
    }

    pub fn split(&self) -> (Form, &[Term]) {
        (self.0.form, &self.0.parts)
    }

    /// The number of nodes, counting a shared one each time.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// The part at the end of `path`.
    pub fn at(&self, path: &[usize]) -> &Term {
        path.iter().fold(self, |term, index| &term.0.parts[*index])
    }

    /// This term with `new` at the end of `path`.
    pub fn replace(&self, path: &[usize], new: Term) -> Term {
        let Some((&index, rest)) = path.split_first() else { return new };
        let mut parts = self.0.parts.clone();
        parts[index] = parts[index].replace(rest, new);
        Term::new(self.0.form, parts)
    }

    /// Shows this term with `⟦` and `⟧` around the part at the end of `path`.
    pub fn marked(self, path: Vec<usize>) -> impl Display {
        fmt::from_fn(move |f| self.write(Level::Open, Some(&path), f))
    }

    /// This term as a message quotes it. The rest of a long one is not even written.
    pub fn quoted(&self, in_ascii: bool) -> String {
        struct Short(String);
        impl Write for Short {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                let room = LONGEST_QUOTED - self.0.len();
                self.0 += &text[..text.floor_char_boundary(room)];
                if text.len() > room { Err(fmt::Error) } else { Ok(()) }
            }
        }
        let mut text = Short(String::new());
        let written = if in_ascii { write!(text, "{self:#}") } else { write!(text, "{self}") };
        text.0 + if written.is_ok() { "" } else { "…" }
    }

    /// Writes this term, in brackets if it is looser than `room`.
    fn write(&self, room: Level, mark: Option<&[usize]>, f: &mut Formatter) -> fmt::Result {
        let (form, parts) = self.split();
        let in_ascii = f.alternate();
        let part = |index: usize, room| {
            let mark = mark.and_then(|path| path.strip_prefix(&[index]));
            let part = fmt::from_fn(move |f| parts[index].write(room, mark, f));
            fmt::from_fn(
                move |f| if in_ascii { write!(f, "{part:#}") } else { write!(f, "{part}") },
            )
        };
        let level = match form {
            Form::Lambda(_) | Form::Let(_) | Form::If => Level::Open,
            Form::Add => Level::Sum,
            Form::Apply => Level::Application,
            Form::Var(_) | Form::Int(_) | Form::Bool(_) | Form::Unit => Level::Atom,
        };
        let (is_marked, is_loose) = (mark.is_some_and(<[_]>::is_empty), level < room);
        let put = |f: &mut Formatter, needed, text| if needed { f.write_str(text) } else { Ok(()) };
        put(f, is_loose, "(")?;
        put(f, is_marked, "⟦")?;
        match form {
            Form::Var(name) => write!(f, "{name}"),
            Form::Int(value) => write!(f, "{value}"),
            Form::Bool(value) => f.write_str(if value { "True" } else { "False" }),
            Form::Unit => write!(f, "()"),
            Form::Lambda(name) if in_ascii => write!(f, "\\{name} -> {}", part(0, Level::Open)),
            Form::Lambda(name) => write!(f, "λ{name}. {}", part(0, Level::Open)),
            Form::Apply => write!(f, "{} {}", part(0, Level::Application), part(1, Level::Atom)),
            Form::Let(name) => {
                write!(f, "let {name} = {} in {}", part(0, Level::Open), part(1, Level::Open))
            }
            Form::If => write!(
                f,
                "if {} then {} else {}",
                part(0, Level::Open),
                part(1, Level::Open),
                part(2, Level::Open)
            ),
            Form::Add => write!(f, "{} + {}", part(0, Level::Sum), part(1, Level::Application)),
        }?;
        put(f, is_marked, "⟧")?;
        put(f, is_loose, ")")
    }
}

/// How tightly a form holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Open,
    Sum,
    Application,
    Atom,
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.write(Level::Open, None, f)
    }
}
