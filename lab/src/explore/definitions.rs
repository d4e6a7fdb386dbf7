//! Where the user's functions are in the source.

use garter_ir::core::{Binder, Binding, Expr, Kind, Program};
use garter_ir::{Listing, Map, Name, Place, Set};
use serde::Serialize;

use super::places::{PlaceId, Places};

/// A `def`, or a `let` of a `lambda`.
#[derive(Serialize)]
pub struct Definition {
    name: Name,
    /// The place of the name.
    place: PlaceId,
    /// From the name to the end of the body.
    extent: PlaceId,
    /// The place of the body, or of the `lambda`.
    #[serde(skip)]
    body: Place,
}

/// Adds the `let`s of `lambda`s to the functions of a tree's listing, which has only its `def`s.
pub fn add_to(listing: &mut Listing, definitions: &[Definition]) {
    let listed: Set<Name> = listing.functions.iter().map(|&(_, name)| name).collect();
    // An outer link comes after an inner one, and so wins.
    let ranges: Map<Place, _> = listing.links.iter().map(|(range, at)| (*at, range)).collect();
    let unlisted = definitions.iter().filter(|it| !listed.contains(&it.name));
    let found = unlisted.filter_map(|it| Some(((*ranges.get(&it.body)?).clone(), it.name)));
    listing.functions.extend(found);
}

pub fn find(program: &Program, places: &mut Places) -> Vec<Definition> {
    let mut found = vec![];
    visit(&program.main, &mut |binder, body| {
        let whole = binder.place.to(body.place);
        if let Some(place) = places.number(binder.place)
            && let Some(extent) = places.number(whole)
        {
            found.push(Definition { name: binder.name, place, extent, body: body.place });
        }
    });
    found
}

/// Calls `define` with the name and the body of each function.
fn visit(expr: &Expr, define: &mut impl FnMut(&Binder, &Expr)) {
    let bindings = if let Kind::Let(bindings, _) = expr.kind { bindings } else { &[] };
    for binding in bindings {
        match binding {
            Binding::Value(binder, value) => {
                if let Kind::Lambda(..) | Kind::TypeLambda(..) = value.kind {
                    define(binder, value);
                }
            }
            Binding::Group(group) => group.iter().for_each(|it| define(&it.name, &it.body)),
        }
    }
    expr.children().into_iter().for_each(|child| visit(child, define));
}
