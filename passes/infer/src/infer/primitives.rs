//! The typing rules for operators and `if`. A primitive is a function with a known scheme.

use garter_ir::core::Expr;
use garter_ir::types::Type::{self, Bool, Int};
use garter_ir::{Arenas, Name, Prim};

use super::inferrer::Inferrer;

/// The scheme of a primitive, as a function of its operands.
pub fn prim_scheme<'a>(arena: &'a Arenas<'a>, prim: Prim) -> Type<'a> {
    // hole prim_scheme: the handout has the table; Garter needs no other primitive
    use Prim::*;
    let names = [Name::new("a"), Name::new("b")];
    let [a, b] = names.map(Type::Var);
    let pair = || Type::pair(arena, a, b);
    let scheme = |variables: usize, operands: &[Type<'a>], result| {
        Type::forall(arena, &names[..variables], Type::function(arena, operands, result))
    };
    match prim {
        Add1 | Sub1 | Negate => scheme(0, &[Int], Int),
        Add | Subtract | Multiply | Divide | Remainder => scheme(0, &[Int, Int], Int),
        Less | LessEqual | Greater | GreaterEqual => scheme(0, &[Int, Int], Bool),
        Equal | NotEqual => scheme(1, &[a, a], Bool),
        Not => scheme(0, &[Bool], Bool),
        Pair => scheme(2, &[a, b], pair()),
        First => scheme(2, &[pair()], a),
        Second => scheme(2, &[pair()], b),
        Print => scheme(1, &[a], a),
        Input => scheme(0, &[], Int),
        // No Garter source has these.
        Write => scheme(1, &[a], a),
        WriteChar | ShiftRight(_) => scheme(0, &[Int], Int),
        Fail => scheme(2, &[a], b),
        IsPair | IsFunction => scheme(1, &[a], Bool),
        BitAnd => scheme(0, &[Int, Int], Int),
        Choose => scheme(1, &[Bool, a, a], a),
    }
}

impl<'a> Inferrer<'a> {
    /// `left + right`, and every other primitive. Each operand is unified as soon as it is inferred.
    pub(super) fn infer_prim(&mut self, prim: Prim, operands: &'a [Expr<'a>]) -> Type<'a> {
        // hole infer_prim: `instantiate` the scheme, and `unify` each operand with its part
        let Type::Function(expected, result) = self.instantiate(prim_scheme(self.arena, prim))
        else {
            unreachable!("a primitive's scheme is a function's")
        };
        for (&expected, operand) in expected.iter().zip(operands) {
            let found = self.infer(operand);
            self.unify(expected, found);
        }
        *result
    }

    /// `left && right` and `left || right`.
    pub(super) fn infer_logic(&mut self, left: &'a Expr<'a>, right: &'a Expr<'a>) -> Type<'a> {
        // hole infer_logic: both sides, and the result, are `Bool`
        for operand in [left, right] {
            let found = self.infer(operand);
            self.unify(Bool, found);
        }
        Bool
    }

    /// `if test: then else: otherwise` has the type that both its branches have.
    pub(super) fn infer_if(
        &mut self,
        test: &'a Expr<'a>,
        then: &'a Expr<'a>,
        otherwise: &'a Expr<'a>,
    ) -> Type<'a> {
        // hole infer_if: the test is a `Bool`, and the branches agree
        let found = self.infer(test);
        self.unify(Bool, found);
        let (expected, found) = (self.infer(then), self.infer(otherwise));
        self.unify(expected, found);
        expected
    }
}
