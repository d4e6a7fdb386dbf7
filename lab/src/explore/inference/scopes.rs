//! The environments of the stepper. The first, Γ0, has the names that the program uses and does not
//! bind, such as those of a basis. Each other is one before it and a name that the program binds.

use garter_infer::{Scope, Step};
use garter_ir::core::{Expr, Kind};
use garter_ir::{Map, Name, OrderedMap, Set};
use serde::Serialize;

use super::history::{History, Readings};
use crate::explain::{outline::Subject, witness::Witness};

#[derive(Serialize)]
pub struct Scopes {
    /// The entries of scope 0.
    basis: Vec<(String, History)>,
    /// Scope `n` is entry `n - 1`, and the scope whose number that ends with.
    entries: Vec<(String, History, usize)>,
    #[serde(skip)]
    numbers: Map<Scope, usize>,
    /// The names that the program binds. A `_` binds nothing.
    #[serde(skip)]
    pub bound: Set<Name>,
}

impl Scopes {
    pub fn new(witness: &Witness, readings: &mut Readings) -> Self {
        let (mut bound, mut blanks) = (Set::default(), Set::default());
        for event in witness.outline.actions() {
            let Step::Bind(binder, _) = witness.step(event) else { continue };
            let is_blank = binder.name.stem() == Name::new("_");
            if is_blank { &mut blanks } else { &mut bound }.insert(binder.name);
        }
        let mut free = OrderedMap::default();
        for node in &witness.outline.nodes {
            let Subject::Expr(&Expr { kind: Kind::Var(name), .. }) = node.subject else { continue };
            let scheme = witness.actions(node).find_map(|(_, step)| match *step {
                Step::Instantiate { scheme, .. } => Some(scheme),
                _ => None,
            });
            // In nano-ML `_` is a name like any other, and can be used.
            if blanks.contains(&name) || bound.contains(&name) {
                bound.insert(name);
            } else if let Some(scheme) = scheme.or(node.type_) {
                free.entry(witness.spell(name)).or_insert(scheme);
            }
        }
        let basis = free.into_iter().map(|(name, it)| (name, readings.history(witness, it, 0)));
        Scopes { basis: basis.collect(), entries: vec![], numbers: Map::default(), bound }
    }

    /// The number of an event's scope, whose new entries are recorded.
    pub fn number(&mut self, witness: &Witness, event: usize, readings: &mut Readings) -> usize {
        let event = &witness.trace.events[event];
        let (mut new, mut known) = (vec![], event.scope);
        for (name, scheme, outer) in witness.trace.env.entries_of(event.scope) {
            if self.numbers.contains_key(&known) {
                break;
            }
            new.push((known, name, scheme));
            known = outer;
        }
        let mut number = self.numbers.get(&known).copied().unwrap_or(0);
        for (scope, name, scheme) in new.into_iter().rev() {
            if self.bound.contains(&name) {
                let scheme = readings.history(witness, scheme, event.assigned);
                self.entries.push((witness.spell(name), scheme, number));
                number = self.entries.len();
            }
            self.numbers.insert(scope, number);
        }
        number
    }
}
