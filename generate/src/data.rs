//! Declared types, strings, and matches that cover every value and have no unreachable case.

use crate::generator::{Definition, Fuel, Generator};
use crate::library;
use crate::tree::{Tree, holes};
use crate::types::{Type, list, named};

const STRINGS: [&str; 6] =
    [r#""""#, r#""a""#, r#""ab""#, r#""b\n\"""#, r#""é\u{1F600}""#, r#""a longer text""#];
/// The parameter of a declared type.
const PARAMETER: Type = Type::Var(0);

#[derive(Clone)]
pub(crate) struct Declared {
    type_: Type,
    /// The constructors and their fields. The first is not recursive.
    variants: Vec<(String, Vec<Type>)>,
}

/// A pattern with a `?` for each part that it does not look at, and the types of those.
type Shape = (String, Vec<Type>);

impl Generator {
    /// Declares a few types, and for each a function that rebuilds its values.
    pub fn declare(&mut self) -> String {
        let variants = vec![("None".into(), vec![]), ("Some".into(), vec![PARAMETER])];
        self.declared.push(Declared { type_: named("Option", &[&PARAMETER]), variants });
        self.definitions.extend(library::predefined());
        String::from_iter(['A', 'B', 'C'].map(|name| self.declaration(name)))
    }

    fn declaration(&mut self, name: char) -> String {
        let own = named(&name.to_string(), &[&PARAMETER][..self.rng.usize(..2)]);
        let (count, widest) = self.pick(&[(1, 4), (2, 3), (3, 3), (4, 2), (3, 0), (11, 1)]);
        let mut variants = vec![];
        for index in 0..count {
            let fields = (0..self.rng.usize(..=widest)).map(|_| match self.rng.u32(..4) {
                0 | 1 if index > 0 => own.clone(),
                2 if !own.variables().is_empty() => PARAMETER,
                _ => self.type_(1),
            });
            variants.push((format!("{name}{index}"), Vec::from_iter(fields)));
        }
        let (mut written, mut cases) = (vec![], String::new());
        for (constructor, fields) in &variants {
            let each = |text: &dyn Fn(usize) -> String| {
                applied(constructor, &Vec::from_iter((0..fields.len()).map(text)).join(", "))
            };
            let again = |at| if fields[at] == own { format!("copy{name}") } else { "".into() };
            let copy = each(&|at| format!("{}(y{at})", again(at)));
            cases += &format!(" case {}: {copy}", each(&|at| format!("y{at}")));
            written.push(each(&|at| fields[at].to_string()));
        }
        let (parameters, result, name) = (vec![own.clone()], own.clone(), format!("copy{name}"));
        let written = written.join(" | ");
        let text = format!("type {own} = {written} in\ndef {name}(y): match y:{cases} end in\n");
        let (generic, fuel) = (own.variables(), Fuel::None);
        self.definitions.push(Definition { name, generic, parameters, result, fuel, cost: 100 });
        self.declared.push(Declared { type_: own, variants });
        text
    }

    pub fn data_type(&mut self, depth: u32) -> Type {
        let argument = self.type_(depth - 1);
        match self.declared.get(self.rng.usize(..self.declared.len() + 2)).cloned() {
            Some(declared) => declared.type_.instantiate(&vec![(0, Some(argument))]),
            None if self.rng.bool() => list(&argument),
            None => named("String", &[]),
        }
    }

    /// The constructors of a named type, with their fields at that type. `String` has none.
    fn variants(&self, type_: &Type) -> Option<Vec<(String, Vec<Type>)>> {
        let mut instance = vec![(0, None)];
        let declared = self.declared.iter().find(|it| it.type_.matches(type_, &mut instance))?;
        let mut variants = declared.variants.clone();
        for field in variants.iter_mut().flat_map(|(_, fields)| fields) {
            *field = field.instantiate(&instance);
        }
        Some(variants)
    }

    /// A value of a named type.
    pub fn construct(&mut self, type_: &Type, size: usize) -> Tree {
        let Some(variants) = self.variants(type_) else {
            if size == 0 || self.rng.bool() {
                return Tree::tight(type_, self.pick(&STRINGS), []);
            }
            return Tree::loose(type_, "$ ++ $", self.expressions(&vec![type_.clone(); 2], size));
        };
        let is_small = |(_, fields): &&(String, Vec<Type>)| size > 0 || !fields.contains(type_);
        let (name, fields) = self.pick(&Vec::from_iter(variants.iter().filter(is_small)));
        Tree::tight(type_, applied(name, &holes(fields.len())), self.expressions(fields, size))
    }

    pub fn list(&mut self, element: &Type, size: usize) -> Tree {
        let mut types = vec![element.clone(); self.pick(&[1, 2, 3, 4, 20]).min(size)];
        let mut template = format!("[{}]", holes(types.len()));
        if self.one_in(3) {
            template = template.replace(']', ", ...@]");
            types.push(list(element));
        }
        Tree::tight(&list(element), template, self.expressions(&types, size))
    }

    pub fn match_(&mut self, type_: &Type, size: usize) -> Tree {
        let known = self.variables.iter().map(|it| it.type_.clone());
        let matched = match self.pick_recent(known.filter(|it| !it.is_built_in()).collect()) {
            Some(known) if self.rng.bool() => known,
            _ => self.type_(2),
        };
        let mut parts = vec![self.expression(&matched, size / 3)];
        let mut shapes = self.shapes(&matched, 3);
        if shapes.len() > 8 || self.one_in(3) {
            shapes.truncate(self.rng.usize(..shapes.len().min(12)));
            shapes.push(("?".into(), vec![matched.clone()]));
        }
        let (mut template, share) = (String::from("match @:"), size / shapes.len().max(2));
        while !shapes.is_empty() {
            let has_guard = self.one_in(5);
            let taken = if shapes.len() > 1 && self.one_in(5) { 2 } else { 1 };
            self.scoped(|it| {
                template += &format!(" case {}", it.pattern_of(&shapes[..taken], &matched));
                if has_guard {
                    template += " if $";
                    parts.push(it.expression(&Type::Bool, share.min(4)));
                }
                template += ": @";
                parts.push(it.expression(type_, share));
            });
            // A case with a guard covers nothing, so its shapes come again.
            shapes.drain(..if has_guard { 0 } else { taken });
        }
        Tree::tight(type_, template + " end", parts)
    }

    /// A pattern for any of these shapes. Its names are then in scope.
    fn pattern_of(&mut self, shapes: &[Shape], whole: &Type) -> String {
        let sides = Vec::from_iter(shapes.iter().map(|(text, types)| {
            types.iter().fold(text.clone(), |text, type_| {
                let is_named = shapes.len() == 1 && !self.one_in(4);
                text.replacen('?', &if is_named { self.bind('m', type_) } else { "_".into() }, 1)
            })
        }));
        let alias =
            if self.one_in(6) { format!(" as {}", self.bind('m', whole)) } else { "".into() };
        sides.join(" | ") + &alias
    }

    /// Shapes that fit all values between them. Each fits one that none before it does.
    fn shapes(&mut self, type_: &Type, depth: u32) -> Vec<Shape> {
        let any = ("?".to_string(), vec![type_.clone()]);
        let constant = |text: &str| (text.to_string(), vec![]);
        let mut ways = match type_ {
            Type::Var(_) | Type::Function(..) => return vec![any],
            _ if depth == 0 || depth < 3 && self.rng.bool() => return vec![any],
            Type::Bool => vec![constant("true"), constant("false")],
            Type::Pair(first, second) => {
                vec![("(?, ?)".into(), vec![*first.clone(), *second.clone()])]
            }
            Type::List(element) => {
                vec![constant("[]"), ("[?, ...?]".into(), vec![*element.clone(), type_.clone()])]
            }
            Type::Named(..) if let Some(variants) = self.variants(type_) => (variants.into_iter())
                .map(|(name, fields)| (applied(&name, &vec!["?"; fields.len()].join(", ")), fields))
                .collect(),
            Type::Int | Type::Named(..) => {
                let numbers = ["0", "1", "2", "-1", "3", "5", "'a'", "4611686018427387903"];
                let all = if *type_ == Type::Int { &numbers[..] } else { &STRINGS[..] };
                let some = all.iter().filter(|_| self.rng.u32(..4) < depth);
                return some.map(|text| constant(text)).chain([any]).collect();
            }
        };
        self.rng.shuffle(&mut ways);
        ways.iter().flat_map(|way| self.refine(way, depth - 1)).collect()
    }

    /// The shapes that come of looking into the parts of one.
    fn refine(&mut self, (text, types): &Shape, depth: u32) -> Vec<Shape> {
        let mut pieces = text.split('?');
        let mut shapes = vec![(pieces.next().unwrap_or("").to_string(), vec![])];
        for (type_, after) in types.iter().zip(pieces) {
            let inner = self.shapes(type_, if shapes.len() > 3 { 0 } else { depth });
            let pairs = shapes.iter().flat_map(|left| inner.iter().map(move |right| (left, right)));
            let joined =
                pairs.map(|(a, b)| (format!("{}{}{after}", a.0, b.0), [&a.1[..], &b.1].concat()));
            shapes = joined.collect();
        }
        shapes
    }
}

/// A constructor with these fields, which may be none.
pub(crate) fn applied(constructor: &str, fields: &str) -> String {
    if fields.is_empty() { constructor.into() } else { format!("{constructor}({fields})") }
}
