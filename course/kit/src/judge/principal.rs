//! Whether an answer's types are as general as ours. The checker has shown that they are sound.

use garter_ir::types::{Namer, Type};
use garter_ir::{Arenas, Name, Notation, OrderedSet, Program};

use super::{Judgement, contrast};

pub(super) fn compare<'a>(ours: &Program<'a>, theirs: &Program<'a>) -> Judgement {
    let (Program::Typed(ours), Program::Typed(theirs)) = (ours, theirs) else { return Ok(()) };
    let arena = Arenas::default();
    let [ours, theirs] = [ours, theirs].map(|program| {
        let typing = program.typing(&arena).expect("it has passed its checker");
        let named =
            typing.bindings.iter().map(|it| (it.name.stem().to_string(), it.place, it.type_));
        Vec::from_iter(named.chain([("the program".into(), program.main.place, typing.type_)]))
    });
    for ((name, place, expected), (.., found)) in ours.into_iter().zip(theirs) {
        let (expected, found) = (canonical(&arena, expected), canonical(&arena, found));
        if !expected.equals(&arena, found) {
            let [expected, found] =
                [expected, found].map(|it| format!("{name} : {}", it.cut_short(&arena)));
            return Err(
                contrast("A type is not the principal one.\n", &expected, &found).at(Some(place))
            );
        }
    }
    Ok(())
}

/// The scheme with its variables named, and quantified, in order of first appearance.
fn canonical<'a>(arena: &'a Arenas<'a>, scheme: Type<'a>) -> Type<'a> {
    let (mut bound, mut body) = (Vec::<Name>::new(), scheme);
    while let Type::Forall(variables, inner) = body {
        bound.extend(variables);
        body = *inner;
    }
    let mut namer = Namer::new(arena, Notation::Garter, &[]);
    let body = namer.rename(body);
    let bound = Vec::from_iter(bound.into_iter().map(|name| namer.rename(Type::Var(name))));
    let mut appearing = OrderedSet::default();
    body.visit_variables(&mut |name| appearing.extend([name]));
    let order = (0..appearing.len()).map(|index| Notation::Garter.variable(index));
    let quantified = Vec::from_iter(order.filter(|&name| bound.contains(&Type::Var(name))));
    Type::forall(arena, &quantified, body)
}
