//! Small random changes to a dump. Most keep its grammar, so that they reach the checker and beyond.

use std::collections::BTreeMap;

use fastrand::Rng;
use garter_ir::Intrinsic;
use serde_json::{Value, json};

const NUMBERS: [i128; 22] = [
    0,
    1,
    -1,
    2,
    3,
    7,
    8,
    12,
    13,
    16,
    63,
    64,
    255,
    1 << 20,
    (1 << 31) - 1,
    -(1 << 31),
    (1 << 32) - 1,
    (1 << 62) - 1,
    -(1 << 62),
    1 << 62,
    i64::MAX as i128,
    i64::MIN as i128,
];

/// Names, places and locations that a pass may not expect.
const TEXTS: &str = " main input x x#2 x#1073741823 _ 1 rax garter.main a.b \"\n\u{0}\\ é \
                     1:1-1 999:999-1000:1 1:1-2@7 rdx rsp r15 slot0 slot9 slot1048575 extra0 extra1048575";

/// Variants that can stand for one another.
const FAMILIES: [&str; 15] = [
    "Is Tag",
    "Var Constructor Name",
    "Value Pattern",
    "Pair Or",
    "Add1 Sub1 Negate Not First Second Print Write WriteChar Fail IsPair IsFunction",
    "Add Subtract Multiply Divide Remainder Less LessEqual Equal NotEqual Pair BitAnd Choose",
    "Add Subtract Multiply MultiplyHigh Divide Remainder And Or Xor ShiftLeft ShiftRight",
    "Equal NotEqual Less LessEqual Greater GreaterEqual Disjoint Overlap",
    "Overflow DivisionByZero NotInt NotBool NotPair NotFunction Arity",
    "Print Input Write WriteChar Fail",
    "Prim Safe",
    "Wrapping Trapping",
    "Var Code Static",
    "Mov Add Sub And Or Xor Cmp Test",
    "Label Global EndFunction",
];

/// Makes one change to the tree of a JSON dump.
pub fn tree(root: &mut Value, rng: &mut Rng) {
    // A node's role is the last key on the way to it, and its place below that.
    // Nodes in one role have one grammar.
    let mut roles = BTreeMap::new();
    collect(root, String::new(), String::new(), &mut roles);
    let peers = rng.choice(roles.values()).expect("the root has a role");
    let peer = root.pointer(rng.choice(peers).expect("a role has a node")).cloned();
    let node = root.pointer_mut(rng.choice(peers).expect("a role has a node"));
    let (Some(node), Some(peer)) = (node, peer) else { unreachable!("the paths were just found") };

    match node {
        _ if rng.bool() && *node != peer => *node = peer,
        Value::Null => *node = peer,
        Value::Bool(truth) => *truth = !*truth,
        Value::Number(number) => {
            let near = number.as_i128().unwrap_or(0) + rng.i128(-8..=8);
            let number = if rng.bool() { near } else { NUMBERS[rng.usize(..NUMBERS.len())] };
            *node = json!(number as i64);
        }
        Value::String(text) => match relative(text, rng) {
            Some(variant) => *text = variant,
            None if text.starts_with("% ") => {
                *text = Intrinsic::ALL[rng.usize(..Intrinsic::ALL.len())].callee().to_string();
            }
            // Every mention changes, so that a name stays bound.
            None => {
                let (old, new) = (text.clone(), odd_text(text, rng));
                *text = new.clone();
                if rng.bool() {
                    rename(root, &old, &new);
                }
            }
        },
        Value::Array(items) if items.is_empty() => *node = peer,
        Value::Array(items) => {
            let (a, b) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match rng.u32(..8) {
                0 => items.clear(),
                1..4 => _ = items.remove(a),
                4 | 5 => items.insert(a, items[b].clone()),
                _ => items.swap(a, b),
            }
        }
        Value::Object(fields) => {
            let key = rng.choice(fields.keys().cloned().collect::<Vec<_>>()).unwrap_or_default();
            let (value, variant) = (fields.remove(&key), relative(&key, rng));
            fields.extend(variant.zip(value));
            if fields.is_empty() {
                let atoms = [json!({"Int": 3}), json!({"Bool": true}), json!({"Word": 7})];
                *node = rng.choice(atoms).expect("there are three");
            }
        }
    }
}

/// Cuts, repeats or overwrites a stretch of a dump's text.
pub fn text(dump: &str, rng: &mut Rng) -> String {
    let mut characters = Vec::from_iter(dump.chars());
    let start = rng.usize(..characters.len());
    let stretch = start..characters.len().min(start + rng.usize(1..20));
    match rng.u32(..4) {
        0 => characters.truncate(start),
        1 => _ = characters.drain(stretch),
        2 => _ = characters.splice(start..start, characters[stretch].to_vec()),
        _ => {
            characters[start] =
                rng.choice(Vec::from_iter("()[]{},:\"\\'#/*-0 \né".chars())).unwrap_or(' ')
        }
    }
    characters.into_iter().collect()
}

/// Lists the JSON pointer of every node under its role.
fn collect(node: &Value, path: String, role: String, roles: &mut BTreeMap<String, Vec<String>>) {
    match node {
        Value::Object(fields) => fields.iter().for_each(|(key, field)| {
            collect(field, format!("{path}/{key}"), key.clone(), roles);
        }),
        Value::Array(items) => items.iter().enumerate().for_each(|(index, item)| {
            // The fields of a tuple have different roles, and the items of a list have one.
            let same_kind = |other| std::mem::discriminant(other) == std::mem::discriminant(item);
            let key =
                if items.iter().take(4).all(same_kind) { "item".into() } else { index.to_string() };
            collect(item, format!("{path}/{index}"), format!("{role}/{key}"), roles);
        }),
        _ => {}
    }
    roles.entry(role).or_default().push(path);
}

fn relative(variant: &str, rng: &mut Rng) -> Option<String> {
    let families = FAMILIES.map(|family| Vec::from_iter(family.split(' ')));
    let own = Vec::from_iter(families.into_iter().filter(|family| family.contains(&variant)));
    let family = rng.choice(own)?;
    rng.choice(family).map(String::from)
}

fn odd_text(old: &str, rng: &mut Rng) -> String {
    let odd = rng.choice(Vec::from_iter(TEXTS.split(' '))).unwrap_or_default();
    match old.rsplit_once('@') {
        Some((name, _)) if rng.bool() => format!("{name}@{odd}"),
        Some((_, location)) => format!("{odd}@{location}"),
        None => odd.into(),
    }
}

fn rename(node: &mut Value, old: &str, new: &str) {
    match node {
        Value::String(text) if text == old => *text = new.into(),
        Value::Array(items) => items.iter_mut().for_each(|item| rename(item, old, new)),
        Value::Object(fields) => fields.values_mut().for_each(|field| rename(field, old, new)),
        _ => {}
    }
}
