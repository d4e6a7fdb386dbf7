//! Compares two trees by what they say: a list of their nodes, in which a variable is the number
//! of its binder, a run of `let`s is flat, and type abstractions and applications are left out.

use garter_ir::syntax::{self, Signature};
use garter_ir::typed::{self, Binder, Binding, Expr, Kind};
use garter_ir::{Arenas, Map, Name, Place, Program};

use super::{Judgement, contrast};

struct Node {
    /// What must be the same.
    key: String,
    /// What a message calls it.
    shown: String,
    place: Place,
}

/// Whether the two have the same outline. With `signatures`, the types of definitions count.
pub(super) fn compare<'a>(
    title: &'static str,
    ours: &Program<'a>,
    theirs: &Program<'a>,
    signatures: bool,
) -> Judgement {
    let arena = Arenas::default();
    let (ours, theirs) = (outline(&arena, ours, signatures), outline(&arena, theirs, signatures));
    let describe = |node: Option<&Node>| match node {
        Some(Node { shown, place, .. }) => format!("{shown}, at {place}"),
        None => "the end of the program".into(),
    };
    let differs = |&at: &usize| ours.get(at).map(|it| &it.key) != theirs.get(at).map(|it| &it.key);
    match (0..ours.len().max(theirs.len())).find(differs) {
        Some(at) => {
            let (ours, theirs) = (ours.get(at), theirs.get(at));
            let place = ours.or(theirs).map(|node| node.place);
            Err(contrast(title, &describe(ours), &describe(theirs)).at(place))
        }
        None => Ok(()),
    }
}

fn outline<'a>(arena: &'a Arenas<'a>, program: &Program<'a>, signatures: bool) -> Vec<Node> {
    let mut outline =
        Outline { arena, signatures, trusted: false, binders: Map::default(), nodes: vec![] };
    match program {
        Program::Syntax(program) => outline.syntax(&program.main),
        Program::Core(program) => {
            outline.typed(&typed::transcribe(arena, &program.main, &Map::default()))
        }
        Program::Typed(program) => outline.typed(&program.main),
        _ => outline.add(format!("{program:?}"), Place::START),
    }
    outline.nodes
}

struct Outline<'a> {
    arena: &'a Arenas<'a>,
    signatures: bool,
    trusted: bool,
    binders: Map<Name, (usize, Place)>,
    nodes: Vec<Node>,
}

impl<'a> Outline<'a> {
    fn syntax(&mut self, expr: &syntax::Expr<'a>) {
        let what = match expr.kind {
            syntax::Kind::Let(bindings, body) => {
                bindings.iter().for_each(|binding| self.syntax_binding(binding));
                return self.syntax(body);
            }
            syntax::Kind::Prim(prim, _) => format!("{prim:?}"),
            syntax::Kind::And(..) => "And".into(),
            syntax::Kind::Or(..) => "Or".into(),
            syntax::Kind::If(..) => "If".into(),
            syntax::Kind::Call(_, arguments) => format!("a call of {} arguments", arguments.len()),
            syntax::Kind::Lambda(parameters, _) => format!("lambda({})", spelt(parameters)),
            leaf => format!("{leaf:?}"),
        };
        self.add_placed(what, expr.place);
        expr.children().into_iter().for_each(|child| self.syntax(child));
    }

    fn syntax_binding(&mut self, binding: &syntax::Binding<'a>) {
        match binding {
            syntax::Binding::Value(binder, value) => {
                self.add_placed(format!("let {}", binder.name), binder.place);
                self.syntax(value);
            }
            syntax::Binding::Group(group) => {
                for (index, function) in group.iter().enumerate() {
                    let signature = match function.signature {
                        Signature::Inferred => String::new(),
                        Signature::Checked(_, scheme) => format!(" :: {scheme}"),
                        Signature::Trusted(_, scheme) => format!(" as {scheme}"),
                    };
                    let keyword = if index == 0 { "def" } else { "and" };
                    let (name, parameters) = (function.name.name, spelt(function.parameters));
                    let heading = format!("{keyword} {name}({parameters}){signature}");
                    self.add_placed(heading, function.name.place);
                    self.syntax(&function.body);
                }
            }
        }
    }

    fn typed(&mut self, expr: &Expr<'a>) {
        let (what, children): (String, Vec<&Expr>) = match expr.kind {
            Kind::Var(name) => return self.variable(name, expr.place),
            Kind::Int(_) | Kind::Bool(_) | Kind::Datum(_) => (format!("{:?}", expr.kind), vec![]),
            Kind::Prim(prim, operands) => (format!("{prim:?}"), operands.iter().collect()),
            Kind::And(left, right) => ("And".into(), vec![left, right]),
            Kind::Or(left, right) => ("Or".into(), vec![left, right]),
            Kind::If(test, then, otherwise) => ("If".into(), vec![test, then, otherwise]),
            Kind::Call(function, arguments) => {
                let what = format!("a call of {} arguments", arguments.len());
                (what, [function].into_iter().chain(arguments).collect())
            }
            Kind::Let(bindings, body) => {
                bindings.iter().for_each(|binding| self.typed_binding(binding));
                return self.typed(body);
            }
            Kind::Lambda(parameters, body) => {
                parameters.iter().for_each(|parameter| self.number(parameter));
                self.add(format!("a function of {} parameters", parameters.len()), expr.place);
                return self.typed(body);
            }
            Kind::Annotate(inner, _) | Kind::TypeLambda(_, inner) | Kind::TypeApply(inner, _) => {
                return self.typed(inner);
            }
            Kind::Trusted(_, body) => {
                let outside = std::mem::replace(&mut self.trusted, true);
                self.typed(&typed::transcribe(self.arena, body, &Map::default()));
                self.trusted = outside;
                return;
            }
        };
        self.add_placed(self.trust() + &what, expr.place);
        children.into_iter().for_each(|child| self.typed(child));
    }

    fn typed_binding(&mut self, binding: &Binding<'a>) {
        let (keyword, members) = match *binding {
            Binding::Value(binder, value) => ("let", &[(binder, value)][..]),
            Binding::Group(group) => ("def", group),
        };
        members.iter().for_each(|(binder, _)| self.number(binder));
        for (binder, value) in members {
            let written = self.signatures && !binder.type_.is_leaf();
            let type_ = if written { format!(" : {}", binder.type_) } else { String::new() };
            let key = format!("{keyword} {}{type_}", members.len());
            let shown = format!("{keyword} {}{type_}", binder.name);
            self.nodes.push(Node { key, shown, place: binder.place });
            self.typed(value);
        }
    }

    fn number(&mut self, binder: &Binder) {
        self.binders.insert(binder.name, (self.binders.len(), binder.place));
    }

    fn variable(&mut self, name: Name, place: Place) {
        let Some(&(number, binder)) = self.binders.get(&name) else {
            return self.add(format!("{}the predefined `{name}`", self.trust()), place);
        };
        let shown = format!("{}the `{}` that is bound at {binder}", self.trust(), name.stem());
        self.nodes.push(Node { key: format!("{}variable {number}", self.trust()), shown, place });
    }

    fn trust(&self) -> String {
        if self.trusted { "in a trusted body, " } else { "" }.into()
    }

    fn add(&mut self, what: String, place: Place) {
        self.nodes.push(Node { key: what.clone(), shown: what, place });
    }

    /// Adds a node whose place matters, since an error may show it.
    fn add_placed(&mut self, what: String, place: Place) {
        self.nodes.push(Node { key: format!("{what} {place}"), shown: what, place });
    }
}

fn spelt(parameters: &[syntax::Binder]) -> String {
    let each = parameters.iter().map(|binder| format!("{} at {}", binder.name, binder.place));
    Vec::from_iter(each).join(", ")
}
