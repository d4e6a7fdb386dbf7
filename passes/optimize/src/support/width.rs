//! How wide a function's frame will be, estimated before there are any registers.
//!
//! A variable lasts from its binding to its last use, in the order of the text. It needs a slot if
//! a call comes in between, or if more variables last at once than there are registers.

use garter_ir::anf::{Atom, Block, Function, Op, Statement, Tail};
use garter_ir::{Name, OrderedMap};

use super::size_within;

/// Few machines have fewer.
const REGISTERS: usize = 12;
/// In a larger closure, the functions inside it are not searched, which keeps this linear.
const LARGEST_SEARCHED: usize = 200;

/// The number of slots. `is_call` says which callees will still be called in the end.
pub fn frame_width(function: &Function, is_call: &dyn Fn(Atom) -> bool) -> usize {
    let mut lives = Lives { is_call, calls: vec![], spans: OrderedMap::default(), used: vec![] };
    lives.bind(function.parameters);
    lives.block(&function.body);

    let mut changes = vec![0; lives.calls.len() + 1];
    for &(start, end) in lives.spans.values() {
        changes[start] += 1;
        changes[end] -= 1;
    }
    let (mut lasting, mut widest) = (0, 0);
    for (change, is_call) in changes.into_iter().zip(lives.calls) {
        lasting = usize::wrapping_add_signed(lasting, change);
        widest = widest.max(if is_call { lasting } else { lasting.saturating_sub(REGISTERS) });
    }
    widest
}

struct Lives<'c> {
    is_call: &'c dyn Fn(Atom) -> bool,
    /// For each step so far, whether it is a call.
    calls: Vec<bool>,
    /// The steps that each variable lasts through.
    spans: OrderedMap<Name, (usize, usize)>,
    used: Vec<Name>,
}

impl Lives<'_> {
    fn block(&mut self, block: &Block) {
        for statement in block.statements {
            statement.atoms().filter_map(Atom::variable).for_each(|name| self.use_(name));
            match *statement {
                Statement::Let(name, op, _) => {
                    self.calls.push(matches!(op, Op::Call(callee, _) if (self.is_call)(callee)));
                    self.bind(&[name]);
                }
                Statement::Check(..) => {}
                Statement::Functions(group) => group.iter().for_each(|it| self.closure(it)),
                Statement::Join(_, parameters, body) => {
                    self.block(body);
                    self.bind(parameters);
                }
            }
        }
        block.tail.atoms().filter_map(Atom::variable).for_each(|name| self.use_(name));
        match block.tail {
            Tail::Return(_) | Tail::Call(..) | Tail::Jump(..) => {}
            Tail::If(_, then, otherwise, _) => {
                self.block(then);
                self.block(otherwise);
            }
            // What a loop uses from outside lasts to its end.
            Tail::Loop(_, parameters, _, body) => {
                let (outside, used_before) = (self.spans.len(), self.used.len());
                self.bind(parameters);
                self.block(body);
                for name in self.used.split_off(used_before) {
                    if self.spans.get_index_of(&name).is_some_and(|index| index < outside) {
                        self.use_(name);
                    }
                }
            }
        }
    }

    /// Making a closure uses what it captures.
    fn closure(&mut self, function: &Function) {
        let mut capture = |block: &Block| block.uses().for_each(|name| self.use_(name));
        match size_within(&function.body, LARGEST_SEARCHED) {
            Some(_) => function.body.walk(&mut capture),
            None => function.body.walk_local(&mut capture),
        }
        self.bind(&[function.name]);
    }

    fn bind(&mut self, names: &[Name]) {
        let now = self.calls.len();
        self.spans.extend(names.iter().map(|&name| (name, (now, now))));
    }

    fn use_(&mut self, name: Name) {
        if let Some(span) = self.spans.get_mut(&name) {
            span.1 = self.calls.len();
            self.used.push(name);
        }
    }
}
