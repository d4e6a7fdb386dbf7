//! Hands variables down in a list, to functions that are nested very far inside their bindings.
//!
//! ```text
//! let x = input()               let x = input()
//! def outer():                  def outer():
//!   ... 32 more ...       =>      let far#2 = (0, (x, far))          x has the key 0
//!     def inner():                ... 32 more, each of which captures only the list ...
//!       return x                    def inner():
//!                                     let x#2 = fetch(far#35, 0)
//!                                     return x#2
//! ```
//!
//! The closures of `close` are *flat*: each has a copy of every variable that passes through it, so
//! *n* nested functions can need *n*²/2 copies. These are *linked* closures, which stay linear. They
//! are slower to read and keep more alive, so no ordinary program gets them.

use garter_ir::anf::{Atom, Block, Function, Op, Program, Statement, Tail};
use garter_ir::{Arenas, Map, Name, NameSupply, OrderedSet, Place, Prim};

/// No variable is copied through more functions than this.
const FARTHEST: usize = 32;

/// Relays each variable that is used too far from its binding. It gives `None` if none is.
pub fn relay<'a>(arena: &'a Arenas<'a>, program: &Program<'a>) -> Option<Program<'a>> {
    let mut names = program.name_supply();
    let fetch = names.named("fetch");
    let (depths, keys, open) = Default::default();
    let mut relayer = Relayer { arena, names, fetch, depths, keys, open };
    let main = relayer.body(&[], &program.main);
    if relayer.keys.is_empty() {
        return None;
    }
    let fetch = Statement::Functions(arena.list([relayer.define_fetch()]));
    let statements = arena.list([&[fetch], main.statements].concat());
    Some(Program { main: Block { statements, ..main } })
}

struct Relayer<'a> {
    arena: &'a Arenas<'a>,
    names: NameSupply,
    fetch: Name,
    /// How many bodies are around each variable's binding.
    depths: Map<Name, usize>,
    /// The variables that are relayed. The key of each is its position.
    keys: OrderedSet<Name>,
    /// The bodies around this point, from the main program inward.
    open: Vec<Body>,
}

#[derive(Default)]
struct Body {
    /// The name of its list, once it needs one.
    list: Option<Name>,
    /// The variables of the body just outside, which it adds to that one's list.
    added: OrderedSet<Name>,
}

impl<'a> Relayer<'a> {
    /// A function's body, which starts by making its list.
    fn body(&mut self, parameters: &[Name], body: &Block<'a>) -> Block<'a> {
        self.open.push(Body::default());
        self.bind(parameters);
        let body = self.block(body);
        let Some(Body { list: Some(name), added }) = self.open.pop() else { return body };

        // Asking for the outer list makes that body have one too.
        let (mut list, mut out) = (self.list(), vec![]);
        for variable in added {
            let rest = self.prim(Prim::Pair, &[Atom::Var(variable), list], &mut out);
            list = self.prim(Prim::Pair, &[self.key(variable), rest], &mut out);
        }
        out.push(Statement::Let(name, Op::Atom(list), Place::START));
        out.extend(body.statements);
        body.with(self.arena, out, body.tail)
    }

    fn block(&mut self, block: &Block<'a>) -> Block<'a> {
        let (arena, mut out) = (self.arena, vec![]);
        for statement in block.statements {
            let statement = match statement.map_atoms(arena, |atom| self.atom(atom, &mut out)) {
                Statement::Functions(group) => {
                    group.iter().for_each(|function| self.bind(&[function.name]));
                    let relayed = |it: &Function<'a>| Function {
                        body: self.body(it.parameters, &it.body),
                        ..*it
                    };
                    Statement::Functions(arena.list(group.iter().map(relayed)))
                }
                other => other.map_blocks(arena, &mut |inner| self.block(inner)),
            };
            match statement {
                Statement::Let(name, ..) => self.bind(&[name]),
                Statement::Join(_, parameters, _) => self.bind(parameters),
                Statement::Check(..) | Statement::Functions(_) => {}
            }
            out.push(statement);
        }
        if let Tail::Loop(_, parameters, ..) = block.tail {
            self.bind(parameters);
        }
        let tail = block.tail.map_atoms(arena, |atom| self.atom(atom, &mut out));
        block.with(arena, out, tail.map_blocks(arena, &mut |inner| self.block(inner)))
    }

    fn bind(&mut self, names: &[Name]) {
        self.depths.extend(names.iter().map(|&name| (name, self.open.len())));
    }

    /// An atom with the same value, which is fetched if it is bound too far out.
    fn atom(&mut self, atom: Atom, out: &mut Vec<Statement<'a>>) -> Atom {
        let Atom::Var(name) = atom else { return atom };
        let depth = self.depths[&name];
        if self.open.len() - depth <= FARTHEST {
            return atom;
        }
        self.keys.insert(name);
        // `depth` counts from 1, so this is the body just inside the binding.
        self.open[depth].added.insert(name);
        let (local, arguments) = (self.names.fresh(name), [self.list(), self.key(name)]);
        let call = Op::Call(Atom::Var(self.fetch), self.arena.list(arguments));
        out.push(Statement::Let(local, call, Place::START));
        Atom::Var(local)
    }

    /// The list of the innermost open body. Outside them all, it is empty.
    fn list(&mut self) -> Atom {
        let Some(Body { list, .. }) = self.open.last_mut() else { return Atom::Bool(false) };
        Atom::Var(*list.get_or_insert_with(|| self.names.named("far")))
    }

    fn key(&self, variable: Name) -> Atom {
        Atom::Int(self.keys.get_index_of(&variable).expect("it is relayed") as i64)
    }

    /// `def fetch(far, key): if far[0] == key: far[1][0] else: fetch(far[1][1], key)`
    fn define_fetch(&mut self) -> Function<'a> {
        let (arena, place) = (self.arena, Place::START);
        let parameters = ["far", "key"].map(|stem| self.names.named(stem));
        let ([list, key], mut out) = (parameters.map(Atom::Var), vec![]);
        let [first, rest] = [Prim::First, Prim::Second].map(|it| self.prim(it, &[list], &mut out));
        let [value, next] = [Prim::First, Prim::Second].map(|it| self.prim(it, &[rest], &mut out));
        let is_found = self.prim(Prim::Equal, &[first, key], &mut out);
        let [found, further] = [
            Tail::Return(value),
            Tail::Call(Atom::Var(self.fetch), arena.list([next, key]), place),
        ]
        .map(|tail| arena.node(Block::only(tail)));
        let tail = Tail::If(is_found, found, further, place);
        let body = Block { statements: arena.list(out), tail };
        Function { name: self.fetch, place, parameters: arena.list(parameters), body }
    }

    fn prim(&mut self, prim: Prim, operands: &[Atom], out: &mut Vec<Statement<'a>>) -> Atom {
        let (name, operands) = (self.names.named("t"), self.arena.list(operands.iter().copied()));
        out.push(Statement::Let(name, Op::Prim(prim, operands), Place::START));
        Atom::Var(name)
    }
}
