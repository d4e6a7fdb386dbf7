//! Lays out the tree-shaped languages as Garter-like text, so that they all look alike.
//!
//! A text form builds a [`Code`] for each node from those of its children. Brackets, line breaks
//! and the links to the source are then taken care of here.

use std::{convert::Infallible, fmt::Display};

use pretty::{RcDoc, Render, RenderAnnotated};

use crate::listing::{DEEPEST_INDENT, commas};
use crate::{Listing, Name, Place, Prim};

const WIDTH: usize = 80;

type Doc = RcDoc<'static, Link>;

#[derive(Clone, Copy)]
enum Link {
    Place(Place),
    Function(Name),
}

/// How tightly a form holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// `let` and `lambda`, which reach as far right as they can.
    Open,
    If,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

/// A piece of a text form.
pub(crate) struct Code {
    // A group in it always starts with text. Else measuring a long sum would take quadratic time.
    doc: Doc,
    level: Level,
}

impl Code {
    /// Text that never needs brackets: a name, a constant, a parameter, a type.
    pub(crate) fn atom(atom: impl Display) -> Code {
        Code { doc: text(atom), level: Level::Atom }
    }

    /// An integer, which may need brackets for its sign.
    pub(crate) fn int(value: i64) -> Code {
        Code { doc: text(value), level: if value < 0 { Level::Prefix } else { Level::Atom } }
    }

    /// A primitive as source writes it: `a + b`, `-a`, `(a, b)`, `a[0]` or `print(a)`.
    pub(crate) fn prim(prim: Prim, operands: impl IntoIterator<Item = Code>) -> Code {
        use Prim::*;
        let mut operands: Vec<Code> = operands.into_iter().collect();
        let symbol = prim.symbol();
        let level = match (prim, operands.len()) {
            (Add | Subtract, 2) => Level::Sum,
            (Multiply | Divide | Remainder, 2) => Level::Product,
            (Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual, 2) => Level::Comparison,
            (Negate | Not, 1) => {
                let doc = text(symbol).append(operands.remove(0).within(Level::Prefix));
                return Code { doc, level: Level::Prefix };
            }
            (First | Second, 1) => return operands.remove(0).suffixed(symbol),
            (Pair, 2) => return Code { doc: bracketed(operands), level: Level::Atom },
            _ => return Code::atom(symbol).call(operands),
        };
        operands.remove(0).infix(symbol, level, operands.remove(0))
    }

    /// `self ++ right`
    pub(crate) fn concatenated(self, right: Code) -> Code {
        self.infix("++", Level::Sum, right)
    }

    /// `self symbol right`, as tight as `==`.
    pub(crate) fn compared(self, symbol: &str, right: Code) -> Code {
        self.infix(symbol, Level::Comparison, right)
    }

    /// `[a, b]`
    pub(crate) fn list(elements: impl IntoIterator<Item = Code>) -> Code {
        Code { doc: between("[", elements, "]"), level: Level::Atom }
    }

    /// `self && right`
    pub(crate) fn and(self, right: Code) -> Code {
        self.infix("&&", Level::And, right)
    }

    /// `self || right`
    pub(crate) fn or(self, right: Code) -> Code {
        self.infix("||", Level::Or, right)
    }

    /// `self(arguments)`. After an atom such as `lambda` or `def f`, it makes a heading.
    pub(crate) fn call(self, arguments: impl IntoIterator<Item = Code>) -> Code {
        Code { doc: self.within(Level::Atom).append(bracketed(arguments)), level: Level::Atom }
    }

    /// `self` and then `suffix`, which binds as tightly as a call: `f[Int]`.
    pub(crate) fn suffixed(self, suffix: impl Display) -> Code {
        Code { doc: self.within(Level::Atom).append(text(suffix)), level: Level::Atom }
    }

    /// `prefix` and then `self`, which is in brackets.
    pub(crate) fn prefixed(self, prefix: impl Display) -> Code {
        Code { doc: text(prefix).append(self.doc), level: Level::Atom }
    }

    /// `(self : type)`
    pub(crate) fn annotated(self, type_: impl Display) -> Code {
        let doc = text("(").append(self.within(Level::Or)).append(text(format!(" : {type_})")));
        Code { doc, level: Level::Atom }
    }

    /// `if condition: then else: otherwise`. A chain of `else: if` stays at one indentation.
    pub(crate) fn conditional(condition: Code, then: Code, otherwise: Code) -> Code {
        let head = text("if ").append(condition.within(Level::Or)).append(":");
        let otherwise = match otherwise.level {
            Level::If => text("else: ").append(otherwise.doc),
            _ => hanging(text("else:"), otherwise.doc),
        };
        let doc = hanging(head, then.doc).append(Doc::line()).append(otherwise);
        Code { doc: doc.group(), level: Level::If }
    }

    /// A heading such as `lambda(x):` or `let x =`, and then its body, indented if it is long.
    pub(crate) fn heading(self, body: Code) -> Code {
        Code { doc: hanging(self.doc, body.doc), level: Level::Open }
    }

    /// `lambda(parameters): body`
    pub(crate) fn lambda(parameters: impl IntoIterator<Item = Code>, body: Code) -> Code {
        Code::atom("lambda").call(parameters).suffixed(":").heading(body)
    }

    /// `Λa, b. body`
    pub(crate) fn type_lambda(variables: &[Name], body: Code) -> Code {
        Code::atom(format!("Λ{}.", commas(variables))).heading(body)
    }

    /// `let binder = value`
    pub(crate) fn value(binder: impl Display, value: Code) -> Code {
        Code::atom(format!("let {binder} =")).heading(value)
    }

    /// `def first and second ...`, a member a line.
    pub(crate) fn group(members: impl IntoIterator<Item = Code>) -> Code {
        Code::joined("def", members)
    }

    /// The same after any keyword.
    pub(crate) fn joined(keyword: &str, members: impl IntoIterator<Item = Code>) -> Code {
        let members = members.into_iter().map(|member| member.doc);
        let members = Doc::intersperse(members, Doc::hardline().append("and "));
        Code { doc: text(keyword).append(" ").append(members), level: Level::Open }
    }

    /// `first | second ...`, on one line or one a line.
    pub(crate) fn alternatives(all: impl IntoIterator<Item = Code>) -> Code {
        let doc = Doc::intersperse(all.into_iter().map(|it| it.doc), Doc::line().append("| "));
        Code { doc, level: Level::Open }
    }

    /// `match value:`, then the cases, each on a line of its own, and `end`.
    pub(crate) fn match_(value: Code, cases: impl IntoIterator<Item = Code>) -> Code {
        let cases = Doc::concat(cases.into_iter().map(|it| Doc::hardline().append(it.doc)));
        let head = text("match ").append(value.within(Level::Or)).append(":");
        let doc = head.append(indented(cases)).append(Doc::hardline()).append("end");
        Code { doc, level: Level::Atom }
    }

    /// `case pattern if guard: body`
    pub(crate) fn case(pattern: Code, guard: Option<Code>, body: Code) -> Code {
        let guard = guard.map(|guard| text(" if ").append(guard.within(Level::Or)));
        let head = text("case ").append(pattern.doc).append(guard).append(":");
        Code { doc: hanging(head, body.doc), level: Level::Open }
    }

    /// Each binding with its `in`, on a line of its own, and then the body.
    pub(crate) fn bindings(bindings: impl IntoIterator<Item = Code>, body: Code) -> Code {
        let lines = bindings.into_iter().map(|binding| {
            binding.doc.append(Doc::line()).append("in").group().append(Doc::hardline())
        });
        Code { doc: Doc::concat(lines).append(body.doc), level: Level::Open }
    }

    /// Records that this came from `place`.
    pub(crate) fn at(self, place: Place) -> Code {
        Code { doc: self.doc.annotate(Link::Place(place)), ..self }
    }

    /// Records that this is the function `name`.
    pub(crate) fn function(self, name: Name) -> Code {
        Code { doc: self.doc.annotate(Link::Function(name)), ..self }
    }

    /// The finished text, which ends in a newline.
    pub(crate) fn listing(self) -> Listing {
        let mut writer = Writer { listing: Listing::default(), open: vec![] };
        let Ok(()) = self.doc.render_raw(WIDTH, &mut writer);
        writer.listing.text.push('\n');
        writer.listing
    }

    fn infix(self, symbol: &str, level: Level, right: Code) -> Code {
        let right = if right.level > level { right.doc } else { right.within(Level::Atom) };
        let rest = indented(Doc::line().append(text(symbol)).append(" ").append(right));
        Code { doc: self.within(level).append(rest.group()), level }
    }

    /// This, in brackets if it is looser than `level`.
    fn within(self, level: Level) -> Doc {
        if self.level >= level {
            self.doc
        } else {
            text("(").append(indented(self.doc)).append(")")
        }
    }
}

fn text(text: impl Display) -> Doc {
    Doc::text(text.to_string())
}

fn indented(doc: Doc) -> Doc {
    Doc::nesting(move |indent| doc.clone().nest(if indent < DEEPEST_INDENT { 2 } else { 0 }))
}

/// `body` on the line of `head` if it all fits, and else below it.
fn hanging(head: Doc, body: Doc) -> Doc {
    head.append(indented(Doc::line().append(body)).group())
}

/// `(a, b)`, on one line or an item a line.
fn bracketed(items: impl IntoIterator<Item = Code>) -> Doc {
    between("(", items, ")")
}

fn between(open: &str, items: impl IntoIterator<Item = Code>, close: &'static str) -> Doc {
    let items = items.into_iter().map(|item| item.doc);
    let items = Doc::intersperse(items, text(",").append(Doc::line()));
    text(open).append(indented(Doc::line_().append(items))).append(close).group()
}

/// Takes the text from the layout, and turns its annotations into ranges.
struct Writer {
    listing: Listing,
    open: Vec<(usize, Link)>,
}

impl Render for Writer {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        self.listing.text.push_str(text);
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("no `Code` is made with `fail`")
    }
}

impl RenderAnnotated<'_, Link> for Writer {
    fn push_annotation(&mut self, link: &Link) -> Result<(), Infallible> {
        self.open.push((self.listing.text.len(), *link));
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        let (start, link) = self.open.pop().expect("annotations come in pairs");
        let range = start..self.listing.text.len();
        match link {
            Link::Place(place) => self.listing.links.push((range, place)),
            Link::Function(name) => self.listing.functions.push((range, name)),
        }
        Ok(())
    }
}
