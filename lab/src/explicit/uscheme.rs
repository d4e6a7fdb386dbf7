//! Typed as a file of Typed uScheme.

use garter_ir::typed::{Binder, Binding, Expr, Kind, transcribe};
use garter_ir::{Datum, Map, Name, Set, types::Type};
use pretty::RcDoc;

use super::{Types, members};

const WIDTH: usize = 100;
/// Deeper lines are indented no further, or a deep program would have a quadratic text.
const DEEPEST_INDENT: usize = 40;

type Doc = RcDoc<'static>;

pub fn write<'a>(types: Types<'a>, main: &Expr<'a>) -> String {
    let mut writer = Writer { types, scope: Map::default(), respelt: Set::default() };
    // The first time finds the binders that cannot keep the user's spelling.
    writer.file(main);
    writer.scope.clear();
    writer.file(main).iter().map(|form| format!("{}\n", form.pretty(WIDTH))).collect()
}

struct Writer<'a> {
    types: Types<'a>,
    /// For each spelling, the binders in scope that have it, the innermost last.
    scope: Map<Name, Vec<Name>>,
    /// The binders that would hide another that is needed, and so are written `x#2`.
    respelt: Set<Name>,
}

impl<'a> Writer<'a> {
    /// The top-level forms. The `Let`s that hold a file's definitions have their body's place.
    fn file(&mut self, main: &Expr<'a>) -> Vec<Doc> {
        let (variables, mut rest) = match main.kind {
            Kind::TypeLambda(variables, body) => (variables, body),
            _ => (&[][..], main),
        };
        let (mut forms, mut last) = (vec![], None);
        while let Kind::Let(bindings, body) = rest.kind
            && rest.place == body.place
        {
            for binding in bindings {
                for (binder, value) in members(binding) {
                    self.types.restart();
                    forms.push(self.definition(binding, binder, value));
                    last = Some(binder.place);
                }
            }
            rest = body;
        }
        if Some(rest.place) != last {
            self.types.restart();
            forms.push(self.type_lambda(variables, rest));
        }
        forms
    }

    fn definition(&mut self, binding: &Binding<'a>, binder: &Binder<'a>, value: &Expr<'a>) -> Doc {
        if let Binding::Group(_) = binding {
            self.enter(binder);
            return form("val-rec", [self.declaration(binder), self.expr(value)]);
        }
        let value = self.expr(value);
        self.enter(binder);
        form("val", [self.name(binder.name), value])
    }

    fn expr(&mut self, expr: &Expr<'a>) -> Doc {
        match expr.kind {
            Kind::Int(value) => Doc::as_string(value),
            Kind::Bool(value) => Doc::text(if value { "#t" } else { "#f" }),
            Kind::Datum(Datum::Empty) => Doc::text("'()"),
            Kind::Datum(Datum::Unit) => Doc::text("(begin)"),
            Kind::Datum(Datum::Symbol(text)) => Doc::text(format!("'{text}")),
            Kind::Var(name) => self.variable(name),
            Kind::Prim(prim, operands) => form(prim.symbol(), self.all(operands)),
            Kind::And(left, right) => form("&&", self.all([left, right])),
            Kind::Or(left, right) => form("||", self.all([left, right])),
            Kind::If(test, then, otherwise) => form("if", self.all([test, then, otherwise])),
            Kind::Let(bindings, body) => {
                self.mutation(bindings, body).unwrap_or_else(|| self.let_run(bindings, body))
            }
            Kind::Lambda(parameters, body) => {
                parameters.iter().for_each(|parameter| self.enter(parameter));
                let declarations: Vec<_> =
                    parameters.iter().map(|binder| self.declaration(binder)).collect();
                let body = self.expr(body);
                parameters.iter().for_each(|parameter| self.leave(parameter));
                form("lambda", [list("(", declarations, ")"), body])
            }
            Kind::Call(callee, arguments) => {
                list("(", self.all([callee].into_iter().chain(arguments)), ")")
            }
            Kind::Annotate(inner, _) => self.expr(inner),
            Kind::TypeLambda(variables, body) => self.type_lambda(variables, body),
            Kind::TypeApply(inner, types) => {
                let inner = self.expr(inner);
                form("@", [inner].into_iter().chain(types.iter().map(|type_| self.type_(*type_))))
            }
            Kind::Trusted(_, body) => {
                self.expr(&transcribe(self.types.arena, body, &Map::default()))
            }
        }
    }

    fn type_lambda(&mut self, variables: &[Name], body: &Expr<'a>) -> Doc {
        let variables: Vec<_> = variables.iter().map(|name| self.type_(Type::Var(*name))).collect();
        let body = self.expr(body);
        if variables.is_empty() {
            body
        } else {
            form("type-lambda", [list("[", variables, "]"), body])
        }
    }

    /// A `letrec` for each group, and a `let*` for each run of values.
    fn let_run(&mut self, bindings: &[Binding<'a>], body: &Expr<'a>) -> Doc {
        let is_value = |binding: &Binding| matches!(binding, Binding::Value(..));
        let mut layers = vec![];
        for run in bindings.chunk_by(|first, second| is_value(first) && is_value(second)) {
            let (members, recursive): (Vec<_>, _) =
                (run.iter().flat_map(members).collect(), !is_value(&run[0]));
            members.iter().filter(|_| recursive).for_each(|(binder, _)| self.enter(binder));
            let mut pairs = vec![];
            for (binder, value) in &members {
                let name =
                    if recursive { self.declaration(binder) } else { self.name(binder.name) };
                pairs.push(list("[", [name, self.expr(value)], "]"));
                if !recursive {
                    self.enter(binder);
                }
            }
            let keyword = if recursive {
                "letrec"
            } else if pairs.len() == 1 {
                "let"
            } else {
                "let*"
            };
            layers.push((keyword, list("(", pairs, ")")));
        }
        let body = self.expr(body);
        bindings.iter().flat_map(members).for_each(|(binder, _)| self.leave(binder));
        layers.into_iter().rfold(body, |body, (keyword, pairs)| form(keyword, [pairs, body]))
    }

    /// The `set` or `while` that the reader wrote as a refusal and then an `if`.
    fn mutation(&mut self, bindings: &[Binding<'a>], body: &Expr<'a>) -> Option<Doc> {
        let [Binding::Value(_, Expr { kind: Kind::Call(callee, []), .. })] = bindings else {
            return None;
        };
        match (callee.kind, body.kind) {
            (Kind::Var(name), _) if name.stem() != Name::new("%mutate") => None,
            (Kind::Var(_), Kind::If(test, then, otherwise)) => Some(match then.kind {
                Kind::Let([Binding::Value(_, step)], _) => form("while", self.all([test, step])),
                _ => form("set", self.all([then, otherwise])),
            }),
            _ => None,
        }
    }

    fn variable(&mut self, name: Name) -> Doc {
        let inner = self.scope.get(&name.stem()).into_iter().flatten().rev();
        self.respelt.extend(inner.take_while(|binder| **binder != name));
        self.name(name)
    }

    fn name(&self, name: Name) -> Doc {
        match name.stem().to_string().as_str() {
            _ if self.respelt.contains(&name) => Doc::as_string(name),
            // These are names in nano-ML, but keywords here.
            keyword @ ("set" | "while" | "@") => Doc::text(format!("{keyword}#1")),
            _ => Doc::as_string(name.stem()),
        }
    }

    fn declaration(&mut self, binder: &Binder<'a>) -> Doc {
        Doc::text("[")
            .append(self.name(binder.name))
            .append(" : ")
            .append(self.type_(binder.type_))
            .append("]")
    }

    fn type_(&mut self, type_: Type<'a>) -> Doc {
        Doc::text(self.types.show(type_))
    }

    fn all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr<'a>>) -> Vec<Doc>
    where
        'a: 'e,
    {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn enter(&mut self, binder: &Binder) {
        self.scope.entry(binder.name.stem()).or_default().push(binder.name);
    }

    fn leave(&mut self, binder: &Binder) {
        self.scope.entry(binder.name.stem()).or_default().pop();
    }
}

/// `(keyword first rest ...)`, on one line, or with each of the rest on a line of its own.
fn form(keyword: &str, parts: impl IntoIterator<Item = Doc>) -> Doc {
    layout(format!("({keyword} "), parts, ")", 2)
}

fn list(opener: &str, items: impl IntoIterator<Item = Doc>, closer: &'static str) -> Doc {
    layout(opener.into(), items, closer, 1)
}

fn layout(
    opener: String,
    items: impl IntoIterator<Item = Doc>,
    closer: &'static str,
    indent: isize,
) -> Doc {
    let items = Doc::intersperse(items, Doc::line());
    let items = Doc::nesting(move |depth| {
        items.clone().nest(if depth < DEEPEST_INDENT { indent } else { 0 })
    });
    Doc::text(opener).append(items).append(closer).group()
}
