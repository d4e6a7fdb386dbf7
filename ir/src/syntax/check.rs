//! The rules of Syntax:
//!
//! - An `Int` is in range, and a `TooLarge` is an integer that is not.
//! - A primitive or an intrinsic has its number of operands. No primitive is one that only
//!   optimizations make.
//! - A group has a member.
//! - No node is more than [`MAX_DEPTH`] deep.

use super::{Binding, Expr, Kind, MAX_DEPTH, Program};
use crate::{Datum, Intrinsic, MAX_INT, MIN_INT, Malformed, Name, Prim};

impl Program<'_> {
    /// Finds the first node that breaks a rule of Syntax.
    pub fn check(&self) -> Result<(), Malformed> {
        if let Some(place) = self.too_deep() {
            return Err(Malformed { message: too_deep(), place: Some(place) });
        }
        let mut pending = vec![&self.main];
        while let Some(expr) = pending.pop() {
            node(expr).map_err(|message| Malformed { message, place: Some(expr.place) })?;
            pending.extend(expr.children().into_iter().rev());
        }
        Ok(())
    }
}

fn node(expr: &Expr) -> Result<(), String> {
    match expr.kind {
        Kind::Int(value) => literal(value),
        Kind::TooLarge(digits) => too_large(digits),
        Kind::Prim(prim, operands) => operation(prim, operands.len()),
        Kind::Call(&Expr { kind: Kind::Datum(callee), .. }, operands) => {
            call(callee, operands.len())
        }
        Kind::Let(bindings, _) if bindings.contains(&Binding::Group(&[])) => {
            Err(EMPTY_GROUP.into())
        }
        _ => Ok(()),
    }
}

// Surface and Core have these rules too.

pub(crate) const EMPTY_GROUP: &str = "a group defines no function";

pub(crate) fn too_deep() -> String {
    format!("the program is nested more than {MAX_DEPTH} deep")
}

pub(crate) fn literal(value: i64) -> Result<(), String> {
    match value {
        MIN_INT..=MAX_INT => Ok(()),
        _ => Err(format!("the literal {value} is out of the range of Int")),
    }
}

pub(crate) fn too_large(text: Name) -> Result<(), String> {
    let text = text.to_string();
    let digits = text.strip_prefix('-').unwrap_or(&text);
    let integer = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if !integer || text.parse().is_ok_and(|value| literal(value).is_ok()) {
        return Err(format!("`TooLarge` holds {text:?}, which is no integer out of range"));
    }
    Ok(())
}

pub(crate) fn call(callee: Datum, count: usize) -> Result<(), String> {
    match Intrinsic::of(callee) {
        Some(it) if !it.takes(count) => {
            Err(format!("`%{}` does not take {count} operands", it.name()))
        }
        _ => Ok(()),
    }
}

pub(crate) fn operation(prim: Prim, count: usize) -> Result<(), String> {
    let wanted = prim.operands().len();
    match prim {
        Prim::ShiftRight(_) | Prim::BitAnd | Prim::Choose => {
            Err(format!("only optimizations make {prim:?}"))
        }
        _ if count != wanted => Err(format!("{prim:?} takes {wanted} operands, but has {count}")),
        _ => Ok(()),
    }
}
