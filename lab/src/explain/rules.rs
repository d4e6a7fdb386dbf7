//! The names of the typing rules, as each language's lecture has them.

use garter_infer::Step;
use garter_ir::core::{Binding, Kind};
use garter_ir::{Datum, Language};

use super::outline::{Node, Subject};
use super::{source::is_lisp, witness::Witness};

impl Witness<'_> {
    /// The rule that `node` uses.
    pub fn rule(&self, node: &Node) -> String {
        let (recursion, function) =
            if self.language == Language::Garter { ("Def", "Fun") } else { ("Rec", "Abs") };
        let (general, nano_ml) = match node.subject {
            Subject::Definition { binding: Binding::Value(..), .. } => ("Let", "VAL"),
            Subject::Definition { .. } => (recursion, "VAL-REC"),
            Subject::Rest(_, Binding::Value(..)) => ("Let", "LET"),
            Subject::Rest(..) => (recursion, "LETREC"),
            Subject::Function(_) => (function, "LAM"),
            Subject::Expr(expr) => match expr.kind {
                Kind::Int(_) => ("Num", "INT"),
                Kind::Bool(true) => ("True", "BOOL"),
                Kind::Bool(false) => ("False", "BOOL"),
                Kind::Datum(Datum::Empty) => ("Nil", "NIL"),
                Kind::Datum(Datum::Unit) => ("Unit", "UNIT"),
                Kind::Datum(Datum::Symbol(_)) => ("Sym", "SYM"),
                Kind::Var(_) if self.is_expanded(node) => ("Macro", "MACRO"),
                Kind::Var(_) => ("Var", "VAR"),
                Kind::Prim(prim, _) => return format!("T-{prim:?}"),
                Kind::And(..) => ("And", "AND"),
                Kind::Or(..) => ("Or", "OR"),
                Kind::If(..) => ("If", "IF"),
                // The reader writes `begin`, `set` and `while` with `let` too.
                Kind::Let(..) if is_lisp(self.language) => {
                    return self
                        .sources
                        .head(expr.place)
                        .chars()
                        .take(6)
                        .collect::<String>()
                        .to_ascii_uppercase();
                }
                Kind::Let([Binding::Group(_), ..], _) => (recursion, "LETREC"),
                Kind::Let(..) => ("Let", "LET"),
                Kind::Lambda(..) => ("Abs", "LAM"),
                Kind::Call(..) => ("App", "APP"),
                Kind::Annotate(..) => ("Ann", "ANN"),
                Kind::TypeLambda(..) => ("TAbs", "TYLAM"),
                Kind::TypeApply(..) => ("TApp", "TYAPP"),
            },
        };
        if is_lisp(self.language) { nano_ml.into() } else { format!("T-{general}") }
    }

    /// Whether `node` is a use of a name whose definition is typed afresh.
    pub fn is_expanded(&self, node: &Node) -> bool {
        self.actions(node).any(|(_, step)| matches!(step, Step::Expand(_)))
    }
}
