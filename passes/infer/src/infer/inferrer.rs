//! The state of one run of inference, and the stack of rules that are under way in it.

use garter_ir::core::{Binding, Expr, Function, Kind};
use garter_ir::{Arenas, Diagnostic, Language, Map, Name};

use super::{Constraint, Env, Scope, Settings, Site, Subst};
use super::{errors::Trial, macros::Macro, notes::Notes, trace::Observer};

/// All that the rules share.
pub(super) struct Inferrer<'a> {
    pub arena: &'a Arenas<'a>,
    pub subst: Subst<'a>,
    pub env: Env<'a>,
    pub language: Language,
    pub settings: Settings<'a>,
    /// The rules that are under way, the outermost first.
    pub frames: Vec<Frame<'a>>,
    pub notes: Notes<'a>,
    pub errors: Vec<Diagnostic>,
    /// Whether a limit or an error has ended the search for more errors.
    pub stopped: bool,
    pub observer: Observer<'a>,
    /// Under inference by constraints, those that are still to be solved.
    pub unsolved: Vec<Constraint<'a>>,
    /// Under inference by macros, the definitions that are typed afresh at each use.
    pub macros: Map<Name, Macro<'a>>,
    /// The outermost use of a macro that is being expanded.
    pub expanding: Option<&'a Expr<'a>>,
    /// After an error, what is being tried in search of its cause.
    pub trial: Option<Trial<'a>>,
}

/// A rule that is under way.
pub(super) struct Frame<'a> {
    pub node: Node<'a>,
    pub scope: Scope,
    /// The subexpression that it inferred last.
    pub operand: Option<&'a Expr<'a>>,
    /// The constraints that it has made itself.
    pub own: Vec<Constraint<'a>>,
    /// How many constraints were unsolved when it began. It solves only those that came later.
    pub unsolved_before: usize,
    /// How many errors there were when it began. Any more are its own.
    pub errors_before: usize,
}

/// What a rule is applied to.
#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    Program(&'a Expr<'a>),
    Expr(&'a Expr<'a>),
    Binding(&'a Binding<'a>),
    Function(&'a Function<'a>),
}

impl<'a> Inferrer<'a> {
    /// An inferrer whose observer takes up to `steps` steps.
    pub(super) fn new(
        arena: &'a Arenas<'a>,
        language: Language,
        settings: &Settings<'a>,
        steps: usize,
    ) -> Self {
        let (mut subst, mut env) = (Subst::new(arena), Env::default());
        for &(name, scheme) in &settings.assumptions {
            subst.avoid(scheme);
            env.bind(&mut subst, name, scheme);
        }
        Inferrer {
            arena,
            subst,
            env,
            language,
            settings: settings.clone(),
            frames: vec![],
            notes: Default::default(),
            errors: vec![],
            stopped: false,
            observer: Observer { limit: steps, ..Observer::default() },
            unsolved: vec![],
            macros: Map::default(),
            expanding: None,
            trial: None,
        }
    }

    /// Runs the rule for `node` in a frame of its own.
    pub(super) fn within<T>(&mut self, node: Node<'a>, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.frames.push(Frame {
            node,
            scope: self.env.scope(),
            operand: None,
            own: vec![],
            unsolved_before: self.unsolved.len(),
            errors_before: self.errors.len(),
        });
        let result = rule(self);
        self.conjoin();
        self.frames.pop();
        result
    }

    /// The innermost rule that is under way.
    pub(super) fn frame(&mut self) -> &mut Frame<'a> {
        self.frames.last_mut().expect("the whole program has a frame")
    }
}

impl<'a> Frame<'a> {
    /// Who asks, when this rule unifies. So the rules need pass no place.
    pub fn site(&self) -> Site<'a> {
        match self.node {
            Node::Expr(call @ Expr { kind: Kind::Call(..), .. }) => Site::Call(call),
            Node::Expr(whole) | Node::Program(whole) | Node::Binding(Binding::Value(_, whole)) => {
                Site::Operand(whole, self.operand.unwrap_or(whole))
            }
            Node::Function(function) => Site::Result(function),
            Node::Binding(Binding::Group(group)) => Site::Result(&group[0]),
        }
    }
}
