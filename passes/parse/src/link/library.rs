//! Puts in front of a program what it uses of the library, and nothing else.
//!
//! ```text
//!                              def abs(n') :: (Int) => Int: if n' < 0: -n' else: n' in
//! (abs(n), xs == ys)     =>    ... what `(==)` needs ...
//!                              def (==)(a', b') as (a, a) => Bool: ... in
//!                              (abs(n), (==)(xs, ys))
//! ```
//!
//! This file finds the mentions, `copy.rs` keeps the copies, and `copier.rs` makes each. The user's
//! names stay as they are. Where the program has its own `map` or `List` too, the predefined one gets
//! a number. Afterwards `Prim::Equal` is identity, as it is in Syntax, and `==` by content is a call.

use garter_ir::surface::{
    CONCATENATE, Declaration, EQUAL, Expr, Kind, PREDEFINED, Program, UNEQUAL,
};
use garter_ir::{AnyProgram, Arenas, Header, Name, Place, Prim, Set, syntax};

use super::copy::{Library, Site};
use super::renamer::{Context, Renamer, Within};
use super::survey::Survey;
use crate::scope::Scope;

/// The library's types, and those of its constructors that a program may name.
pub(super) const TYPES: [&str; 3] = ["List", "String", "Option"];
pub(super) const CONSTRUCTORS: [&str; 2] = ["None", "Some"];

/// The `library` pass. The `assumed` names stay free, and hide the library's. It has nothing to do
/// for a program in Syntax that leaves none of the library's names free.
pub fn library<'a>(
    arena: &'a Arenas<'a>,
    program: &AnyProgram<'a>,
    header: &Header,
    assumed: &[Name],
) -> Option<Program<'a>> {
    let program = match (program, program.closed()) {
        (AnyProgram::Surface(program), _) => *program,
        (_, Some(garter_ir::Program::Syntax(program))) => lift(arena, program)?,
        _ => return None,
    };
    let survey = Survey::of(arena, &program);
    let mut context = Context::new(arena, header.options.untyped);
    context.scope = Scope::new(assumed.to_vec());
    let mut walk = Mentions {
        context,
        keeps_all_checks: header.options.keep_checks,
        library: Library::new(arena, &survey, assumed),
        types: Set::default(),
        constructors: Set::default(),
    };
    let own = Program::new(walk.expr(&program.main));
    let (bindings, body) = own.outermost();
    let mut main = body.under(arena, [&walk.library.into_copies(&own.main), bindings].concat());
    main.place = own.main.place;
    Some(Program::new(main))
}

/// A program in Syntax as Surface, if it leaves a name of the library free.
fn lift<'a>(arena: &'a Arenas<'a>, program: &syntax::Program<'a>) -> Option<Program<'a>> {
    let predefined = Set::from_iter(PREDEFINED.iter().map(|name| Name::new(name)));
    // Most programs have no such name at all, which is quicker to see than that none is free.
    let mut pending = vec![&program.main];
    let mut all = std::iter::from_fn(|| pending.pop().inspect(|it| pending.extend(it.children())));
    all.find(|it| matches!(it.kind, syntax::Kind::Var(name) if predefined.contains(&name)))?;
    let lifted = Program::from_syntax(arena, program).ok()?;
    Survey::of(arena, &lifted).free.iter().any(|name| predefined.contains(name)).then_some(lifted)
}

/// Whether the library has a type of this name.
pub(super) fn has_type(name: Name) -> bool {
    TYPES.map(Name::new).contains(&name)
}

/// Whether a program may call the library's function of this name.
pub(super) fn is_public(name: Name) -> bool {
    let name = name.stem().to_string();
    PREDEFINED.contains(&&*name) || [CONCATENATE, EQUAL, UNEQUAL].contains(&&*name)
}

/// Whether the library's function of this name does nothing with its first argument but call it.
pub(super) fn only_calls(name: Name) -> bool {
    let callers = ["map", "filter", "foldl", "foldr", "all", "any", "find", "sortBy"];
    callers.contains(&&*name.stem().to_string())
}

/// The walk over the user's own code, which points each mention of the library at a copy.
struct Mentions<'a, 's> {
    context: Context<'a>,
    keeps_all_checks: bool,
    library: Library<'a, 's>,
    /// What the program has declared so far.
    types: Set<Name>,
    constructors: Set<Name>,
}

impl<'a> Mentions<'a, '_> {
    /// Whether the code here keeps its dynamic checks, since its types may be wrong.
    fn keeps_checks(&self) -> bool {
        self.keeps_all_checks || self.context.trusted
    }

    /// A call of the library's function `name`, at `place`.
    fn call(&mut self, name: &str, place: Place, arguments: &[Expr<'a>]) -> Expr<'a> {
        let site = Site { place, is_call: true, keeps_checks: self.keeps_checks() };
        let callee = Expr::new(place, Kind::Var(self.library.function(Name::new(name), site)));
        callee.call(self.context.arena, arguments.iter().copied())
    }
}

impl<'a> Renamer<'a> for Mentions<'a, '_> {
    fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }

    /// `import` may have given the name a number, so it is the stem that counts, here and below.
    fn free(&mut self, name: Name, place: Place, call: Option<Place>) -> Kind<'a> {
        let (place, is_call) = (call.unwrap_or(place), call.is_some());
        // The mentions that are no calls share one copy, which keeps its checks if any needs them.
        let is_needed = !is_call && self.library.survey.values_in_trust.contains(&name.stem());
        let site = Site { place, is_call, keeps_checks: self.keeps_checks() || is_needed };
        Kind::Var(if is_public(name) { self.library.function(name.stem(), site) } else { name })
    }

    fn constructor(&mut self, name: Name, _: Place, _: Option<usize>) -> Name {
        let is_predefined = CONSTRUCTORS.map(Name::new).contains(&name.stem());
        match is_predefined && !self.constructors.contains(&name) {
            true => self.library.constructor(name.stem()),
            false => name,
        }
    }

    fn type_name(&mut self, name: Name, _: usize, _: Place, _: Within) -> Name {
        let is_own = self.types.contains(&name) || self.library.survey.is_made_by_trust(name);
        if has_type(name.stem()) && !is_own { self.library.type_(name.stem()) } else { name }
    }

    fn declare(&mut self, group: &'a [Declaration<'a>]) {
        self.types.extend(group.iter().map(|it| it.name.name));
        self.constructors.extend(group.iter().flat_map(|it| it.variants).map(|it| it.name.name));
    }

    fn finish(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            Kind::Prim(prim @ (Prim::Equal | Prim::NotEqual), operands)
                if operands.iter().all(may_have_content) =>
            {
                self.call(if prim == Prim::Equal { EQUAL } else { UNEQUAL }, expr.place, operands)
            }
            // Every list must end in `[]`, even where no type says so.
            Kind::List(elements, Some(rest)) if self.keeps_checks() => {
                let rest = self.context.arena.node(self.call("list", rest.place, &[*rest]));
                Expr::new(expr.place, Kind::List(elements, Some(rest)))
            }
            _ => expr,
        }
    }
}

/// Whether `==` may have to look inside this operand. Where it need not, identity will do.
fn may_have_content(operand: &Expr) -> bool {
    match operand.kind {
        Kind::Int(_) | Kind::Bool(_) | Kind::Constructor(_) | Kind::List([], None) => false,
        Kind::Prim(prim, _) => prim.result().is_none(),
        _ => true,
    }
}
