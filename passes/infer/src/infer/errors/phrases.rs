//! The program as the user wrote it, read back from Core.
//!
//! ```text
//! cons(1, cons(x, nil()))                            a list, with the elements 1 and x
//! let v = asList(xs) in if isNil(v): 0 else: 1       a match on xs, with the cases 0 and 1
//! ```
//!
//! A *phrase* is an expression that the user wrote. Every other node is *glue*, which a pass made
//! for some phrase, and gave that phrase's place. Messages speak only of phrases.

use garter_ir::core::{Binding, Expr, Function, Kind, Signature};
use garter_ir::surface::{CONCATENATE, EQUAL, UNEQUAL};
use garter_ir::{Datum, Language, Map, Name, Place, Prim, Set};

/// All the phrases of a program, each before its parts. They are known by their indexes here.
pub struct Phrases<'a> {
    pub all: Vec<Phrase<'a>>,
    /// The phrase that each node is, or is glue of, by its label.
    owners: Map<u32, usize>,
    /// The names that patterns bind.
    pub in_patterns: Set<Name>,
    /// The place of such a name, by the label of the function that fetches its field.
    pub accessors: Map<u32, Place>,
    /// The names that are mentioned.
    pub used: Set<Name>,
    language: Language,
}

pub struct Phrase<'a> {
    pub index: usize,
    pub expr: &'a Expr<'a>,
    pub form: Form,
    pub role: Role<'a>,
    /// The whole program is its own parent.
    pub parent: usize,
    pub parts: Vec<usize>,
    /// How many phrases it has, with itself.
    pub size: usize,
}

/// What a phrase is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// A number, a truth value, a string, or a constructor that has no fields.
    Literal,
    Name(Name),
    Operator(&'static str),
    Pair,
    List,
    /// `f(a)(b)` is one call, with two arguments.
    Call,
    If,
    Match,
    Let,
    Lambda,
    Annotation,
}

/// What a phrase is to its parent.
#[derive(Clone, Copy)]
pub enum Role<'a> {
    Callee,
    /// An argument, an operand, or a half of a pair.
    Operand,
    Condition,
    Branch,
    /// It is matched, and this is the first pattern that asks for a type.
    Matched(Place),
    Guard,
    Case,
    Element,
    /// What follows `...` in a list.
    Rest,
    /// The value that a `let` gives a name.
    Value,
    /// The body of this `def`.
    Result(&'a Function<'a>),
    /// The body of a `let` or a lambda.
    Body,
}

type Parts<'a> = Vec<(&'a Expr<'a>, Role<'a>)>;

impl<'a> Phrases<'a> {
    pub fn read(main: &'a Expr<'a>, language: Language) -> Self {
        let (owners, in_patterns, accessors, used) = Default::default();
        let mut phrases = Phrases { all: vec![], owners, in_patterns, accessors, used, language };
        phrases.add(main, Role::Body, 0);
        phrases
    }

    /// The phrase that `expr` is, or is glue of.
    pub fn owner(&self, expr: &Expr) -> Option<&Phrase<'a>> {
        self.at_label(expr.label)
    }

    /// The same for the node that has this label.
    pub fn at_label(&self, label: u32) -> Option<&Phrase<'a>> {
        self.owners.get(&label).map(|&index| &self.all[index])
    }

    /// The phrase that `expr` is.
    pub fn of(&self, expr: &Expr) -> Option<&Phrase<'a>> {
        self.owner(expr).filter(|phrase| phrase.expr.label == expr.label)
    }

    /// `expr`, or if it is glue, the first case, guard or element in it.
    pub fn first_in(&self, expr: &Expr) -> &Phrase<'a> {
        match (self.of(expr), expr.kind) {
            (Some(phrase), _) => phrase,
            (_, Kind::If(_, inner, _) | Kind::Let(_, inner) | Kind::And(_, inner))
            | (_, Kind::Call(_, [inner, ..])) => self.first_in(inner),
            _ => self.owner(expr).unwrap_or(&self.all[0]),
        }
    }

    pub fn parent(&self, phrase: &Phrase) -> &Phrase<'a> {
        &self.all[phrase.parent]
    }

    pub fn parts(&self, phrase: &Phrase) -> Vec<&Phrase<'a>> {
        phrase.parts.iter().map(|&part| &self.all[part]).collect()
    }

    /// The same, but `a + b + c` has three.
    pub fn operands(&self, phrase: &Phrase) -> Vec<&Phrase<'a>> {
        let (mut first, mut later) = (self.parts(phrase), vec![]);
        while let (Form::Operator("+" | "*" | "++" | "&&" | "||"), &[left, right]) =
            (phrase.form, &first[..])
            && left.form == phrase.form
        {
            later.push(right);
            first = self.parts(left);
        }
        first.into_iter().chain(later.into_iter().rev()).collect()
    }

    /// Whether its place is just its text. That of `let (a, b) = p in a` is `(a, b) = p`, and
    /// Nano's `f x = 1` has a lambda that nobody wrote.
    pub fn is_whole(&self, phrase: &Phrase) -> bool {
        let place = phrase.expr.place;
        let is_implied = matches!(phrase.expr.kind,
            Kind::Lambda([first, ..], _) if first.place.start == place.start);
        let is_inside = |part: &&Phrase| place.holds(part.expr.place) && place != part.expr.place;
        !place.is_empty() && !is_implied && self.parts(phrase).iter().all(is_inside)
    }

    /// Whether it makes a value of its parts, all of which are in one scope.
    pub fn is_operation(&self, phrase: &Phrase) -> bool {
        !phrase.parts.is_empty()
            && matches!(
                phrase.form,
                Form::Operator(_) | Form::Pair | Form::List | Form::Call | Form::If
            )
    }

    fn add(&mut self, expr: &'a Expr<'a>, role: Role<'a>, parent: usize) -> usize {
        let (index, (form, parts)) = (self.all.len(), self.take_apart(expr));
        self.all.push(Phrase { index, expr, form, role, parent, parts: vec![], size: 0 });
        self.all[index].parts =
            parts.into_iter().map(|(part, role)| self.add(part, role, index)).collect();
        self.all[index].size = self.all.len() - index;
        let mut glue = vec![expr];
        while let Some(node) = glue.pop() {
            self.owners.insert(node.label, index);
            glue.extend(node.children().into_iter().filter(|it| self.owner(it).is_none()));
        }
        index
    }

    fn take_apart(&mut self, expr: &'a Expr<'a>) -> (Form, Parts<'a>) {
        let operands = || expr.children().into_iter().map(|it| (it, Role::Operand)).collect();
        let in_garter = self.language == Language::Garter;
        match expr.kind {
            _ if self.is_list(expr) => (Form::List, self.elements(expr)),
            Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) => (Form::Literal, vec![]),
            Kind::Var(name) => {
                self.used.insert(name);
                (Form::Name(name), vec![])
            }
            Kind::Prim(Prim::Pair, _) => (Form::Pair, operands()),
            Kind::Prim(prim, _) => (Form::Operator(prim.symbol()), operands()),
            Kind::And(..) => (Form::Operator("&&"), operands()),
            Kind::Or(..) => (Form::Operator("||"), operands()),
            Kind::If(test, yes, no) => {
                (Form::If, vec![(test, Role::Condition), (yes, Role::Branch), (no, Role::Branch)])
            }
            Kind::Let([.., Binding::Value(_, value)], code) if in_garter && is_match(expr) => {
                let mut parts = vec![match value.kind {
                    Kind::Call(pin, [inner]) if !value.place.holds(pin.place) => {
                        (inner, Role::Matched(pin.place))
                    }
                    _ => (value, Role::Matched(Place::START)),
                }];
                self.cases(code, expr.place, Role::Case, &mut parts);
                (Form::Match, parts)
            }
            Kind::Let(bindings, body) => {
                (Form::Let, bindings.iter().flat_map(values).chain([(body, Role::Body)]).collect())
            }
            Kind::Lambda(_, body) => (Form::Lambda, vec![(body, Role::Body)]),
            Kind::Call(callee, arguments) => {
                let arguments = arguments.iter().map(|it| (it, Role::Operand));
                match (self.disguise(expr), self.disguise(callee), callee.kind) {
                    (Some(Form::Literal), ..) => (Form::Literal, vec![]),
                    (Some(form), ..) => (form, arguments.collect()),
                    (_, None, Kind::Call(..)) if !self.is_list(callee) => {
                        let (_, earlier) = self.take_apart(callee);
                        (Form::Call, earlier.into_iter().chain(arguments).collect())
                    }
                    _ => (
                        Form::Call,
                        [(callee, Role::Callee)].into_iter().chain(arguments).collect(),
                    ),
                }
            }
            Kind::Annotate(..) | Kind::TypeLambda(..) | Kind::TypeApply(..) => {
                (Form::Annotation, operands())
            }
        }
    }

    /// What the user wrote, if `expr` is a call that was not written as one.
    fn disguise(&self, expr: &Expr) -> Option<Form> {
        let Kind::Call(&Expr { kind: Kind::Var(name), place, .. }, arguments) = expr.kind else {
            return None;
        };
        let is_glue = place == expr.place;
        let is_infix = arguments.first().is_some_and(|first| first.place.start < place.start);
        Some(match (&*name.stem().to_string(), self.language) {
            (EQUAL, Language::Garter) => Form::Operator("=="),
            (UNEQUAL, Language::Garter) => Form::Operator("!="),
            (CONCATENATE, Language::Garter) => Form::Operator("++"),
            ("cons" | "nil", _) if is_glue => Form::List,
            (_, Language::Garter) if is_glue => Form::Literal,
            (":", Language::Nano) if !is_infix => Form::List,
            (symbol, Language::Nano) => {
                Form::Operator([":", "==", "/="].into_iter().find(|it| *it == symbol)?)
            }
            _ => return None,
        })
    }

    fn is_list(&self, expr: &Expr) -> bool {
        match expr.kind {
            Kind::Datum(Datum::Empty) => true,
            // A long list is built backwards, and then turned round by this function.
            Kind::Let([Binding::Group([first]), ..], _) => {
                self.language == Language::Garter && first.name.name.stem() == Name::new("onto'")
            }
            _ => self.disguise(expr) == Some(Form::List),
        }
    }

    fn elements(&self, list: &'a Expr<'a>) -> Parts<'a> {
        let (mut parts, mut spine) = (vec![], vec![list]);
        while let Some(node) = spine.pop() {
            match node.kind {
                Kind::Let(..) => spine.extend(node.children().into_iter().rev()),
                Kind::Call(_, [head, tail]) => {
                    parts.extend((head.place != list.place).then_some((head, Role::Element)));
                    match tail.kind {
                        _ if tail.place == list.place || self.language != Language::Garter => {
                            spine.push(tail);
                        }
                        // Where checks are kept, one is made of the rest.
                        Kind::Call(&Expr { kind: Kind::Var(check), .. }, [rest])
                            if check.stem() == Name::new("list'") =>
                        {
                            parts.push((rest, Role::Rest));
                        }
                        _ => parts.push((tail, Role::Rest)),
                    }
                }
                _ => {}
            }
        }
        parts
    }

    /// Finds the guards and the bodies in some `code` of the match at `place`.
    fn cases(&mut self, code: &'a Expr<'a>, place: Place, role: Role<'a>, parts: &mut Parts<'a>) {
        let names_a_part = |binding: &Binding| matches!(binding, Binding::Value(name, path) if [place, name.place].contains(&path.place));
        match code.kind {
            Kind::If(test, yes, no) if code.place == place || code.place == test.place => {
                if code.place != place {
                    self.cases(test, place, Role::Guard, parts);
                }
                self.cases(yes, place, Role::Case, parts);
                self.cases(no, place, Role::Case, parts);
            }
            Kind::And(_, guard) if code.place == guard.place => {
                self.cases(guard, place, role, parts);
            }
            Kind::Let(bindings, inner)
                if code.place == place || bindings.iter().all(names_a_part) =>
            {
                for binding in bindings {
                    if let Binding::Value(binder, path) = binding
                        && !binder.place.is_empty()
                    {
                        self.in_patterns.insert(binder.name);
                        if let Kind::Call(accessor, _) = path.kind {
                            self.accessors.insert(accessor.label, binder.place);
                        }
                    }
                }
                self.cases(inner, place, role, parts);
            }
            _ if code.place == place => {}
            _ => parts.push((code, role)),
        }
    }
}

/// A match starts by giving its value a generated name. If it is the whole program, the definitions
/// that it needs come before that.
fn is_match(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Let([.., Binding::Value(name, value)], _)
        if name.place.is_empty() && name.place != Place::START && expr.place.holds(value.place))
}

/// What inference looks at in a binding, unless that is of the library or a declaration.
fn values<'a>(binding: &'a Binding<'a>) -> Parts<'a> {
    let is_inferred = |function: &&Function| {
        !function.name.place.is_empty() && !matches!(function.signature, Signature::Trusted(..))
    };
    match binding {
        Binding::Value(_, value) if value.place.is_empty() => vec![],
        Binding::Value(_, value) => vec![(value, Role::Value)],
        Binding::Group(group) => {
            group.iter().filter(is_inferred).map(|it| (&it.body, Role::Result(it))).collect()
        }
    }
}
