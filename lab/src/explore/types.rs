//! The type of each expression and binder, for the page to show where it is pointed at.

use garter_infer::{Event, Past, Step, Trace};
use garter_ir::core::{Binding, Expr, Kind};
use garter_ir::types::{Namer, Type};
use garter_ir::{Arenas, Notation, OrderedMap, Place, Set};

/// So many parts of a type are shown, and `…` for the others.
const MAX_PARTS: usize = 60;
/// The text of a type is cut at so many characters, as it can be long for its breadth alone.
const MAX_CHARACTERS: usize = 300;

/// The types as inference left them, or as they stood when it failed.
///
/// Within one outermost definition, one letter is one variable. The next starts from `a` again.
pub fn by_place(trace: &Trace, notation: Notation) -> Vec<(Place, String)> {
    let arena = trace.subst.arena();
    let at_end = trace.subst.as_of(trace.events.last().map_or(0, |event| event.assigned));
    let settled = |type_| glimpse(arena, &at_end, type_);
    let new_namer = || Namer::new(arena, notation, &[]);

    let (mut types, mut binders) = (OrderedMap::default(), Set::default());
    let mut namer = new_namer();
    // How many bindings and functions are open.
    let mut depth = 0;
    for (index, event) in trace.events.iter().enumerate() {
        match event.step {
            Step::EnterBinding(binding) => {
                if depth == 0 {
                    namer = new_namer();
                    // The variables of the definition's own type take the first letters.
                    if let Some(type_) = defined_type(binding, &trace.events[index + 1..]) {
                        namer.rename(settled(type_));
                    }
                }
                depth += 1;
            }
            Step::EnterFunction(..) | Step::Enter(Expr { kind: Kind::Lambda(..), .. }) => {
                depth += 1
            }
            Step::LeaveBinding(_)
            | Step::LeaveFunction(..)
            | Step::Leave(Expr { kind: Kind::Lambda(..), .. }, _) => depth -= 1,
            _ => {}
        }
        let (place, type_) = match event.step {
            // A reader ends a file of definitions with a use of the last, at the place of its name.
            Step::Leave(expr, type_) if !binders.contains(&expr.place) => {
                (expr.place, settled(type_))
            }
            Step::Bind(binder, scheme) => {
                binders.insert(binder.place);
                (binder.place, settled(scheme))
            }
            _ => continue,
        };
        let renamed = match type_ {
            // A signature's variables are not those of its body, but should read the same.
            Type::Forall(..) if depth == 1 && matches!(event.step, Step::Bind(..)) => {
                new_namer().rename(type_)
            }
            _ => namer.rename(type_),
        };
        types.extend((!place.is_empty()).then(|| (place, write(notation, renamed))));
    }
    types.into_iter().collect()
}

/// The type of what `binding` defines first, given the events that follow its start.
fn defined_type<'a>(binding: &Binding<'a>, events: &[Event<'a>]) -> Option<Type<'a>> {
    for event in events {
        match (&event.step, binding) {
            (&Step::Leave(expr, type_), Binding::Value(_, value)) if expr.label == value.label => {
                return Some(type_);
            }
            (&Step::EnterFunction(_, type_), Binding::Group(_)) => return Some(type_),
            (Step::LeaveBinding(_), Binding::Group(_)) => break,
            _ => {}
        }
    }
    None
}

/// `subst` applied to the first parts of `type_`. However large the type, this takes a moment.
pub fn glimpse<'a>(arena: &'a Arenas<'a>, subst: &Past<'_, 'a>, type_: Type<'a>) -> Type<'a> {
    fn cut<'a>(
        arena: &'a Arenas<'a>,
        subst: &Past<'_, 'a>,
        type_: Type<'a>,
        room: &mut usize,
    ) -> Type<'a> {
        *room = room.saturating_sub(1);
        let is_assigned = |&name| subst.head(Type::Var(name)) != Type::Var(name);
        match subst.head(type_) {
            head @ Type::Forall(bound, _) if bound.iter().any(is_assigned) => head.cut_short(arena),
            head if *room == 0 && !head.is_leaf() => Type::named("…"),
            head => head.map_parts(arena, |part| cut(arena, subst, part, room)),
        }
    }
    cut(arena, subst, type_, &mut { MAX_PARTS })
}

/// The text of a [`glimpse`].
pub fn write(notation: Notation, type_: Type) -> String {
    let text = notation.show(&type_).to_string();
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
