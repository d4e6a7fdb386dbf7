//! The text form of Surface: Garter, and for the forms that passes make, `(value : type)`,
//! `value is Node`, `value.0`, `tag(value)` and `noCase(value)`.

use std::fmt::{self, Display, Write};

use super::{Binder, Binding, Case, Declaration, Expr, Form, Kind, Pattern};
use super::{CONCATENATE, EQUAL, UNEQUAL, Variant};
use crate::{Intrinsic, Listing, Name, code::Code, listing::commas};

impl Expr<'_> {
    pub(crate) fn listing(&self) -> Listing {
        code(self).listing()
    }
}

fn code(expr: &Expr) -> Code {
    let laid_out = match expr.kind {
        Kind::Int(value) => Code::int(value),
        Kind::Bool(value) => Code::atom(value),
        Kind::Datum(datum) => Code::atom(datum),
        Kind::TooLarge(text) | Kind::Var(text) => Code::atom(text),
        Kind::Prim(prim, operands) => Code::prim(prim, operands.iter().map(code)),
        Kind::And(left, right) => code(left).and(code(right)),
        Kind::Or(left, right) => code(left).or(code(right)),
        Kind::If(test, yes, no) => Code::conditional(code(test), code(yes), code(no)),
        Kind::Let(bindings, body) => Code::bindings(bindings.iter().map(binding), code(body)),
        Kind::Lambda(binders, body) => Code::lambda(binders.iter().map(Binder::code), code(body)),
        Kind::Call(callee, arguments) => call(callee, arguments),
        Kind::String(text) => Code::atom(format!("\"{text}\"")),
        Kind::List(elements, rest) => {
            Code::list(elements.iter().map(code).chain(rest.map(|it| code(it).prefixed("..."))))
        }
        Kind::Constructor(name) => Code::atom(constructor(name)),
        Kind::Match(value, cases) => Code::match_(code(value), cases.iter().map(case)),
        Kind::Pin(_, type_, value) => code(value).annotated(type_),
        Kind::Is(name, value) => code(value).compared("is", Code::atom(constructor(name))),
        Kind::Field(_, index, value) => code(value).suffixed(format!(".{index}")),
        Kind::Tag(_, value) => Code::atom("tag").call([code(value)]),
        Kind::NoCase(value) => Code::atom("noCase").call([code(value)]),
    };
    laid_out.at(expr.place)
}

/// The library's operators are written between their operands.
fn call(callee: &Expr, arguments: &[Expr]) -> Code {
    let is = |operator| matches!(callee.kind, Kind::Var(it) if it.stem() == Name::new(operator));
    match arguments {
        [left, right] if is(CONCATENATE) => code(left).concatenated(code(right)),
        [left, right] if is(EQUAL) => code(left).compared("==", code(right)),
        [left, right] if is(UNEQUAL) => code(left).compared("!=", code(right)),
        _ => code(callee).call(arguments.iter().map(code)),
    }
}

fn binding(binding: &Binding) -> Code {
    match binding {
        Binding::Value(binder, value) => Code::value(binder, code(value)),
        Binding::Group(group) => Code::group(
            group.iter().map(|f| f.name.definition(f.parameters, f.signature, code(&f.body))),
        ),
        Binding::Pattern(pattern, value) => Code::value(pattern, code(value)),
        Binding::Types(group) => Code::joined("type", group.iter().map(declaration)),
        Binding::Import(place, path) => Code::atom(format!("import \"{path}\"")).at(*place),
    }
}

fn declaration(declaration: &Declaration) -> Code {
    let variant = |it: &Variant| {
        let name = Code::atom(constructor(it.name.name)).at(it.name.place);
        let fields = it.fields.iter().map(|(place, type_)| Code::atom(type_).at(*place));
        if it.fields.is_empty() { name } else { name.call(fields) }
    };
    let heading = match declaration.parameters {
        [] => declaration.name.code(),
        parameters => declaration.name.code().suffixed(format!("[{}]", commas(parameters))),
    };
    heading.suffixed(" =").heading(Code::alternatives(declaration.variants.iter().map(variant)))
}

fn case(case: &Case) -> Code {
    let pattern = Code::atom(case.pattern).at(case.pattern.place);
    Code::case(pattern, case.guard.as_ref().map(code), code(&case.body))
}

fn constructor(name: Name) -> String {
    if name == Intrinsic::string() { "string".into() } else { name.to_string() }
}

/// A pattern as the source would have it.
impl Display for Pattern<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.form {
            Form::Any => f.write_char('_'),
            Form::Name(name) => write!(f, "{name}"),
            Form::Int(value) => write!(f, "{value}"),
            Form::Bool(truth) => write!(f, "{truth}"),
            Form::String(text) => write!(f, "\"{text}\""),
            Form::Pair(first, second) => write!(f, "({first}, {second})"),
            Form::List(elements, None) => write!(f, "[{}]", commas(elements)),
            Form::List(elements, Some(rest)) => write!(f, "[{}, ...{rest}]", commas(elements)),
            Form::Constructor(name, []) => write!(f, "{name}"),
            Form::Constructor(name, fields) => {
                write!(f, "{}({})", constructor(name), commas(fields))
            }
            Form::Or(sides) => sides.iter().enumerate().try_for_each(|(index, side)| {
                f.write_str(if index > 0 { " | " } else { "" })?;
                match side.form {
                    Form::Or(_) | Form::As(..) => write!(f, "({side})"),
                    _ => write!(f, "{side}"),
                }
            }),
            Form::As(inner, name) => write!(f, "{inner} as {name}"),
        }
    }
}
