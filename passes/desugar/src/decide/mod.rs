//! Compiles each match to tests, and `let`s of its names.
//!
//! ```text
//! match t:                                let t#2 = t in
//!   case Leaf: 0                          if t#2 is Leaf: 0
//!   case Node(x, _) if x < 0: 1    =>     else:
//!   case _: 2                               let x = t#2.0 in
//! end                                       if x < 0: 1 else: 2
//! ```
//!
//! Each guard and each body is written once, in source order, so the code stays small, and
//! inference meets the cases as the user wrote them. `matrix.rs` makes a tree of the tests that
//! find the case. Where its leaves are not in that order, the tree yields the case's number, and a
//! binary search on the number finds the body. The optimizer's `thread` then joins the two.
//!
//! `switch.rs` chooses among the heads of one value, `tree.rs` writes a tree as an expression, and
//! `names.rs` binds a pattern's names.

mod matrix;
mod names;
mod switch;
mod tree;

use std::ops::Range;

use garter_ir::surface::{Binder, Binding, Case, Constructors, Expr, Kind, Program};
use garter_ir::{Arenas, Diagnostic, Header, Name, NameSupply, Place, Prim};

use tree::{Node, Tree};

/// The `decide` pass.
pub fn decide<'a>(
    arena: &'a Arenas<'a>,
    program: &Program<'a>,
    header: &Header,
) -> Result<Program<'a>, Vec<Diagnostic>> {
    let (constructors, mut names) = (Constructors::of(program), program.name_supply());
    let unchecked = header.options.untyped || header.options.keep_checks;
    crate::within_depth(program.main.rewrite(arena, unchecked, &mut |expr, trusted| {
        let Kind::Match(value, cases) = expr.kind else { return expr };
        let (constructors, names) = (&constructors, &mut names);
        Decider { arena, constructors, names, place: expr.place, is_typed: !trusted }
            .decide(value, cases)
    }))
}

struct Decider<'a, 'd> {
    arena: &'a Arenas<'a>,
    constructors: &'d Constructors<'a>,
    names: &'d mut NameSupply,
    /// That of the match.
    place: Place,
    /// Whether the value is sure to have the patterns' type, and so to fit some case.
    is_typed: bool,
}

/// Some cases in a row, of which only the last may have a guard.
struct Run<'a> {
    value: Expr<'a>,
    cases: &'a [Case<'a>],
    /// What happens if none of them is taken. In a tree it is the case after the last.
    otherwise: Expr<'a>,
}

impl<'a> Decider<'a, '_> {
    fn decide(&mut self, value: &Expr<'a>, cases: &'a [Case<'a>]) -> Expr<'a> {
        // The value is evaluated once, and is named after its variable if it is one.
        let like = match value.kind {
            Kind::Var(name) | Kind::Pin(_, _, &Expr { kind: Kind::Var(name), .. }) => name,
            _ => Name::new("value"),
        };
        let (binding, value) = self.bind(like, *value);

        // A false guard goes on with the cases below, so the tests start afresh after each. The
        // runs are written from the last. Only that one can be sure to take the value.
        let mut code = self.expr(Kind::NoCase(self.arena.node(value)));
        let runs = cases.split_inclusive(|case| case.guard.is_some());
        for (runs_below, cases) in runs.rev().enumerate() {
            let must_fit =
                self.is_typed && runs_below == 0 && cases[cases.len() - 1].guard.is_none();
            let tree = self.tests(value, cases.iter().map(|case| &case.pattern));
            let (tree, outcomes) = match must_fit {
                true => (tree.without_failure(), 0..cases.len()),
                false => (self.or_else(tree, Tree::case(cases.len())), 0..cases.len() + 1),
            };
            code = self.bodies(tree, outcomes, &Run { value, cases, otherwise: code });
        }
        self.expr(Kind::Let(self.arena.list([binding]), self.arena.node(code)))
    }

    /// The code of these `outcomes`, each once and in order, with `tree` to choose among them. An
    /// outcome is the index of a case in the run, or one more for its `otherwise`.
    fn bodies(&mut self, tree: Tree<'a>, outcomes: Range<usize>, run: &Run<'a>) -> Expr<'a> {
        let Range { start, end } = outcomes;
        let Some(case) = run.cases.get(start) else { return run.otherwise };
        // The outcome after a guard is also where a false guard goes, so the two stay together.
        let may_part_at = |next: usize| run.cases[next - 1].guard.is_none();
        match tree.node {
            _ if end == start + 1 => self.with_names(case, run.value, case.body),
            _ if !may_part_at(start + 1) => self.guarded(tree, start, run),
            Node::Let(binding, inner) => {
                self.bodies(*inner, outcomes, run).under(self.arena, vec![binding])
            }
            // The test parts the earlier outcomes from the later, so the bodies can go in its arms.
            Node::If(test, yes, no) if yes.highest < no.lowest && may_part_at(no.lowest) => {
                let middle = no.lowest;
                let yes = self.bodies(*yes, start..middle, run);
                let no = self.bodies(*no, middle..end, run);
                self.branch(test, yes, no)
            }
            // The leaves are out of order. Between two outcomes a boolean chooses, and else a number.
            _ if end == start + 2 => {
                let test = self.is_case(tree, start);
                let yes = self.with_names(case, run.value, case.body);
                let no = self.bodies(Tree::case(start + 1), start + 1..end, run);
                self.branch(test, yes, no)
            }
            _ => {
                let number = self.number(tree);
                let (binding, number) = self.bind(Name::new("case"), number);
                let search = self.search(number, outcomes.clone(), &may_part_at);
                self.bodies(search, outcomes, run).under(self.arena, vec![binding])
            }
        }
    }

    /// The last case of a run, which has a guard, and what follows it.
    fn guarded(&mut self, tree: Tree<'a>, index: usize, run: &Run<'a>) -> Expr<'a> {
        let case = &run.cases[index];
        let guard = case.guard.expect("this case has a guard");
        let arena = self.arena;
        let node = |expr| arena.node(expr);
        let branch = |test, yes| {
            Expr::new(guard.place, Kind::If(node(test), node(yes), node(run.otherwise)))
        };
        let fits = self.is_case(tree, index);
        if fits.kind == Kind::Bool(true) {
            return self.with_names(case, run.value, branch(guard, case.body));
        }
        // `if fits && guard`, so that `otherwise` is written once. The names are then bound twice.
        let [guard, body] = [guard, case.body].map(|code| self.with_names(case, run.value, code));
        branch(Expr::new(guard.place, Kind::And(node(fits), node(guard))), body)
    }

    /// A binary search for the outcome whose number, counting from 1, is `number`.
    fn search(
        &self,
        number: Expr<'a>,
        outcomes: Range<usize>,
        may_part_at: &dyn Fn(usize) -> bool,
    ) -> Tree<'a> {
        if outcomes.len() == 1 {
            return Tree::case(outcomes.start);
        }
        let middle = outcomes.start + outcomes.len() / 2;
        let middle = if may_part_at(middle) || outcomes.len() == 2 { middle } else { middle - 1 };
        let [low, high] = [outcomes.start..middle, middle..outcomes.end]
            .map(|it| self.search(number, it, may_part_at));
        Tree::branch(self.compare(Prim::Less, number, middle as i64 + 1), low, high)
    }

    /// `if test: yes else: no`
    fn branch(&self, test: Expr<'a>, yes: Expr<'a>, no: Expr<'a>) -> Expr<'a> {
        let [test, yes, no] = [test, yes, no].map(|it| self.arena.node(it));
        self.expr(Kind::If(test, yes, no))
    }

    /// `let name = value` with a fresh name, and that variable.
    fn bind(&mut self, like: Name, value: Expr<'a>) -> (Binding<'a>, Expr<'a>) {
        let binder = Binder::generated(self.place, self.names.fresh(like));
        (Binding::Value(binder, value), self.expr(Kind::Var(binder.name)))
    }

    /// A variable for a part of the value, and its `let` unless the part is one already.
    fn as_variable(&mut self, part: Expr<'a>) -> (Option<Binding<'a>>, Expr<'a>) {
        if let Kind::Var(_) = part.kind {
            return (None, part);
        }
        let (binding, variable) = self.bind(Name::new("part"), part);
        (Some(binding), variable)
    }

    fn compare(&self, prim: Prim, left: Expr<'a>, right: i64) -> Expr<'a> {
        self.expr(Kind::Prim(prim, self.arena.list([left, self.expr(Kind::Int(right))])))
    }

    /// An expression at the place of the match.
    fn expr(&self, kind: Kind<'a>) -> Expr<'a> {
        Expr::new(self.place, kind)
    }
}
