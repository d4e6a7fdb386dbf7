//! The steps of inference, as a command that replaces `infer` tells them to `explain` and `explore`.

use serde::{Deserialize, Serialize};

use crate::{Diagnostic, Name, types::Type};

/// One step. It is told on a line of standard error, as [`Told::PREFIX`] and then JSON.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Told<'a> {
    /// The rule starts for the expression that has this label.
    Enter(u32),
    /// The `let` or the group starts whose first name is this.
    EnterBinding(Name),
    /// The body of a `def` starts to be checked against a function type.
    EnterFunction(Name, Type<'a>),
    /// The expression or the function that was entered last ends, with its type.
    Leave(Type<'a>),
    LeaveBinding,
    Fresh(Type<'a>),
    /// A name comes into scope, with its scheme.
    Bind(Name, Type<'a>),
    /// A scheme, and its instance.
    Instantiate(Type<'a>, Type<'a>),
    /// The name that is defined, unless it is the whole program; its type; and its scheme.
    Generalize(Option<Name>, Type<'a>, Type<'a>),
    /// The substitution gains an entry, in the `Unify` that follows.
    Assign(Name, Type<'a>),
    /// The type expected, the type found, and if they do not unify, the two parts that do not.
    Unify(Type<'a>, Type<'a>, Option<(Type<'a>, Type<'a>)>),
    /// The program is refused for another reason.
    Refuse(Diagnostic),
}

impl Told<'_> {
    /// The variable that is in a command's environment when somebody wants its steps.
    pub const WANTED: &'static str = "GARTER_STEPS";
    /// What starts a line that tells a step.
    #[doc(hidden)]
    pub const PREFIX: &'static str = "garter-step ";
    /// No more steps than these are read.
    pub const MOST: usize = 50_000;

    /// The line that tells this step.
    pub fn line(&self) -> String {
        Self::PREFIX.to_owned() + &serde_json::to_string(self).expect("a step can be written")
    }

    /// Reads a line that starts with the prefix.
    #[doc(hidden)]
    pub fn read(line: &str) -> Result<Self, String> {
        serde_json::from_str(line.trim_start_matches(Self::PREFIX)).map_err(|why| why.to_string())
    }
}
