//! The one traversal. It hands each node to its rule, and gives the rules their vocabulary:
//! `infer`, `fresh`, `unify`, `lookup`, `bind`, `instantiate` and `generalize`.
//!
//! Each of those also takes notes and tells the observer, which is why the rules need not.

use garter_ir::core::{Binder, Binding, Expr, Function, Kind};
use garter_ir::{Arenas, Datum, Diagnostic, Language, Map, Name, types::Type};

use super::macros::Macro;
use super::notes::Notes;
use super::trace::Observer;
use super::{Algorithm, Constraint, Env, Scope, Settings, Site, Step, Subst, Unification};
use super::{generalize, instantiate, unify};

/// The state of one run of inference.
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
    /// Under [`Algorithm::Constraints`], those that are still to be solved.
    pub unsolved: Vec<Constraint<'a>>,
    /// Under [`Algorithm::Macro`], the definitions that are typed afresh at each use.
    pub macros: Map<Name, Macro<'a>>,
    /// The outermost use of a macro that is being expanded.
    pub expanding: Option<&'a Expr<'a>>,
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
    /// The type of `expr`. The names that its rule binds go out of scope afterwards.
    pub fn infer(&mut self, expr: &'a Expr<'a>) -> Type<'a> {
        if !self.may_go_on() {
            return self.subst.fresh();
        }
        self.report(Step::Enter(expr));
        let type_ = self.within(Node::Expr(expr), |this| this.scoped(|this| this.rule(expr)));
        self.notes.types.insert(expr.label, type_);
        self.frame().operand = Some(expr);
        self.report(Step::Leave(expr, type_));
        // An expression at fault could have been meant at any type, so it causes no more errors.
        if self.notes.at_fault.contains(&expr.label) { self.subst.fresh() } else { type_ }
    }

    /// Picks the rule for the form of `expr`.
    fn rule(&mut self, expr: &'a Expr<'a>) -> Type<'a> {
        match expr.kind {
            Kind::Int(_) => Type::Int,
            Kind::Bool(_) => Type::Bool,
            Kind::Datum(Datum::Unit) => Type::named("Unit"),
            Kind::Datum(Datum::Symbol(_)) => Type::named("Symbol"),
            Kind::Datum(Datum::Empty) => {
                Type::Ctor(Name::new("List"), self.arena.list([self.fresh()]))
            }
            Kind::Var(name) => self.expand(expr, name).unwrap_or_else(|| self.infer_var(name)),
            Kind::Prim(prim, operands) => self.infer_prim(prim, operands),
            Kind::And(left, right) | Kind::Or(left, right) => self.infer_logic(left, right),
            Kind::If(test, then, otherwise) => self.infer_if(test, then, otherwise),
            Kind::Let(bindings, body) => {
                bindings.iter().for_each(|binding| self.binding(binding));
                self.infer(body)
            }
            Kind::Lambda(parameters, body) => self.infer_lambda(parameters, body),
            Kind::Call(function, arguments) => {
                self.pass_on_schemes(expr);
                self.infer_call(function, arguments)
            }
            Kind::Annotate(inner, &written) => self.infer_annotated(expr, inner, written),
            Kind::TypeLambda(..) | Kind::TypeApply(..) => {
                unreachable!("nothing is inferred in a program that has these")
            }
        }
    }

    /// Infers one step of a `let`, and leaves its names in scope.
    fn binding(&mut self, binding: &'a Binding<'a>) {
        self.report(Step::EnterBinding(binding));
        self.notes.define(binding);
        self.within(Node::Binding(binding), |this| match binding {
            Binding::Value(binder, value) => this.infer_let(binder, value),
            Binding::Group(group) => {
                this.suspend_macros(group);
                this.infer_group(group);
            }
        });
        self.report(Step::LeaveBinding(binding));
    }

    /// Makes `function` fit `type_`, by [`check_body`](Self::check_body).
    pub fn check(&mut self, function: &'a Function<'a>, type_: Type<'a>) {
        self.report(Step::EnterFunction(function, type_));
        self.notes.functions.insert(function.name.name, type_);
        self.within(Node::Function(function), |this| {
            this.scoped(|this| this.check_body(function, type_));
        });
        self.report(Step::LeaveFunction(function, type_));
    }

    /// Runs `rule`, and then forgets the names that it bound.
    pub fn scoped<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        let scope = self.env.scope();
        let result = rule(self);
        self.env.restore(scope);
        result
    }

    /// A new variable, for a type that is not yet known.
    pub fn fresh(&mut self) -> Type<'a> {
        let variable = self.subst.fresh();
        self.report(Step::Fresh(variable));
        variable
    }

    /// Makes two types equal, or reports an error. `found` is the type of what was just inferred.
    pub fn unify(&mut self, expected: Type<'a>, found: Type<'a>) {
        // The rules pass no place, so who asks is read from the rule that is under way.
        let site = match (self.frame().node, self.frame().operand) {
            (Node::Expr(call @ Expr { kind: Kind::Call(..), .. }), _) => Site::Call(call),
            (Node::Expr(whole) | Node::Program(whole), operand)
            | (Node::Binding(Binding::Value(_, whole)), operand) => {
                Site::Operand(whole, operand.unwrap_or(whole))
            }
            (Node::Function(function), _) => Site::Result(function),
            (Node::Binding(Binding::Group(group)), _) => Site::Result(&group[0]),
        };
        let constraint = Constraint { expected, found, site };
        match self.settings.algorithm {
            Algorithm::Substitution | Algorithm::Macro => self.enforce(constraint),
            Algorithm::Constraints => self.constrain(constraint),
        }
    }

    /// The scheme of a name in scope.
    pub fn lookup(&mut self, name: Name) -> Type<'a> {
        let scheme = self.env.get(name).filter(|_| !self.notes.in_doubt.contains(&name));
        scheme.unwrap_or_else(|| self.predefined(name))
    }

    /// Brings a name into scope, until the end of the expression or the body being inferred.
    pub fn bind(&mut self, binder: &'a Binder<'a>, scheme: Type<'a>) {
        self.env.bind(&mut self.subst, binder.name, scheme);
        self.notes.schemes.insert(binder.name, (binder, scheme));
        self.report(Step::Bind(binder, scheme));
    }

    /// See [`instantiate`].
    pub fn instantiate(&mut self, scheme: Type<'a>) -> Type<'a> {
        let instance = instantiate(&mut self.subst, scheme);
        if let Type::Forall(..) = scheme {
            self.charge(instance);
            self.report(Step::Instantiate { scheme, instance });
        }
        instance
    }

    /// The scheme for a `let` or `def` whose value has `type_`. See [`generalize`].
    pub fn generalize(&mut self, binder: &'a Binder<'a>, type_: Type<'a>) -> Type<'a> {
        self.notes.finished.insert(binder.name);
        if self.errors.len() > self.frame().errors_before {
            self.notes.in_doubt.insert(binder.name);
        }
        if self.settings.monomorphic {
            return type_;
        }
        if self.settings.algorithm == Algorithm::Macro {
            self.define_macro(binder.name);
            return type_;
        }
        let scheme = self.most_general(type_);
        self.report(Step::Generalize { name: Some(binder), type_, scheme });
        scheme
    }

    /// The most general scheme that `type_` can have in this environment. See [`generalize`].
    pub fn most_general(&mut self, type_: Type<'a>) -> Type<'a> {
        self.solve();
        match generalize(&mut self.subst, &self.env, type_) {
            Type::Forall([], &body) => body,
            scheme @ Type::Forall(..) => {
                self.charge(scheme);
                scheme
            }
            type_ => type_,
        }
    }

    /// Unifies the two sides of a constraint now.
    pub(super) fn enforce(&mut self, constraint: Constraint<'a>) {
        if self.stopped {
            return;
        }
        let Constraint { expected, found, .. } = constraint;
        self.notes.enforced.push((self.subst.assignments().len(), constraint));
        if self.settings.rehearsal {
            let nothing = Unification { comparisons: vec![], outcome: Ok(()) };
            return self.report(Step::Unify(constraint, nothing));
        }
        let outcome = if self.is_watched() {
            let unification = Unification::watch(&mut self.subst, expected, found);
            let outcome = unification.outcome;
            self.report(Step::Unify(constraint, unification));
            outcome
        } else {
            unify(&mut self.subst, expected, found)
        };
        if let Err(failure) = outcome {
            self.report_failure(constraint, failure);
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
