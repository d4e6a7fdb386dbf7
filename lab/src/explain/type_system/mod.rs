//! The view `rules`: the typing rules that a program's derivation uses.
//!
//! ```text
//! Γ ⊢ e1 :: T1 -> T2   Γ ⊢ e2 :: T1
//! ───────────────────────────────── T-App
//!          Γ ⊢ e1 e2 :: T2
//! ```

mod written;

use garter_infer::{Algorithm, is_explicit, prim_scheme};
use garter_ir::anf::{Atom, Op};
use garter_ir::core::{self, Binding, Expr, Kind, Signature};
use garter_ir::{Arenas, Header, Language, Name, OrderedMap, OrderedSet, Prim, types::Type};

use super::bindings::is_predefined;
use super::{Content, Refusal, Request, View, explain};
use crate::page::{Block, Inference, Page, ROOM_FOR_A_TYPE};

const RULES: &str = include_str!("rules.txt");

/// The rules that `program` uses, whether or not it is well typed. The request's view is ignored.
/// A worksheet has the conclusions alone.
pub fn typing_rules<'a>(
    arena: &'a Arenas<'a>,
    program: &core::Program<'a>,
    header: &Header,
    request: &Request<'a>,
) -> Result<Page, Refusal> {
    // A worksheet's tree goes on past a failure, and only a real one has T-Gen and T-Inst.
    let mut used = OrderedSet::default();
    for blank in [true, false] {
        let request = Request { view: View::Tree, blank, ..request.clone() };
        if let Content::Tree(tree) = explain(arena, program, header, &request)?.content {
            used.extend(tree.nodes.iter().flat_map(|it| it.rule.split(" + ")).map(String::from));
        }
    }
    let mut rules = OrderedMap::default();
    for (name, judgements) in rules_of(system(program, header.language, request)) {
        rules.entry(name.to_owned()).or_insert(judgements);
    }
    let mut pending = vec![&program.main];
    while let Some(expr) = pending.pop() {
        if let Kind::Prim(prim, _) = expr.kind {
            let rule = rules.entry(format!("T-{prim:?}"));
            rule.or_insert_with(|| operator(arena, prim, header.language));
        }
        for (rule, how) in variants(expr, header.language) {
            if used.contains(rule) {
                used.insert(format!("{rule} with {how}"));
            }
        }
        pending.extend(expr.children());
    }
    if let Some(written) = written::rules_as_written(header, request.only) {
        let unwritten = ["T-Gen", "T-Inst", "T-Macro"].into_iter().filter(|&it| used.contains(it));
        used = written.into_iter().chain(unwritten.map(String::from)).collect();
        // Where there are data types, `==` is lowered to a call.
        for prim in [Prim::Equal, Prim::NotEqual] {
            rules.insert(format!("T-{prim:?}"), operator(arena, prim, header.language));
        }
    }

    let inference = |name: &String| {
        let (conclusion, premises) = rules.get(name)?.split_last()?;
        let blank = vec!["_".repeat(2 * ROOM_FOR_A_TYPE)];
        Some(Inference {
            rule: name.split(' ').next()?.into(),
            conclusion: conclusion.clone(),
            conditions: if request.blank { blank } else { premises.to_vec() },
            premises: vec![],
        })
    };
    let inferences = Vec::from_iter(used.iter().filter_map(inference));
    let roots = (0..inferences.len()).collect();
    let blocks = vec![Block::Derivations(inferences, roots)];
    Ok(Page { title: "Typing rules", worksheet: request.blank, blocks })
}

/// The type system, as `rules.txt` names it. Only nano-ML's lecture has rules with constraints.
fn system(program: &core::Program, language: Language, request: &Request) -> &'static str {
    match language {
        Language::Garter => "garter",
        Language::Nano => "nano",
        Language::NanoMl if request.settings.algorithm == Algorithm::Constraints => {
            "nano-ml-constraints"
        }
        Language::NanoMl => "nano-ml",
        Language::TypedUscheme => "typed-uscheme",
        Language::Lambda if is_explicit(program, language) => "system-f",
        Language::Lambda => "lambda",
    }
}

/// The rules of a system: each name, with its premises and then its conclusion.
fn rules_of(system: &str) -> impl Iterator<Item = (&'static str, Vec<String>)> {
    let sections = RULES.split("\n[").filter_map(|section| section.split_once("]\n"));
    let ours = sections.filter(move |(systems, _)| systems.split(' ').any(|it| it == system));
    let rules = ours.flat_map(|(_, rules)| rules.lines()).filter_map(|it| it.split_once(" | "));
    rules.map(|(name, rest)| (name, rest.split(" | ").map(String::from).collect()))
}

/// Forms that a derivation shows under the name of another: that name, and how they differ.
fn variants(expr: &Expr, language: Language) -> Vec<(&'static str, &'static str)> {
    let signed = |function: &core::Function| match function.signature {
        _ if is_predefined(&function.name) => None,
        Signature::Inferred => None,
        Signature::Checked(..) => Some(("T-Def", "::")),
        Signature::Trusted(..) => Some(("T-Def", "as")),
    };
    match (expr.kind, language) {
        (Kind::Let(bindings, _), Language::Garter) => {
            let groups = bindings.iter().flat_map(|binding| match binding {
                Binding::Group(group) => *group,
                Binding::Value(..) => &[],
            });
            groups.filter_map(signed).collect()
        }
        (Kind::Call(_, [_, _]), Language::Nano) => vec![("T-App", ": == /=")],
        (Kind::Lambda([parameter], _), Language::Lambda) if parameter.annotation.is_some() => {
            vec![("T-Abs", "a type")]
        }
        _ => vec![],
    }
}

/// The rule for an operator, from the scheme that inference gives it.
fn operator<'a>(arena: &'a Arenas<'a>, prim: Prim, language: Language) -> Vec<String> {
    let (variables, type_) = prim_scheme(arena, prim).quantified();
    let numbered = |letter: &str, index: usize| Name::new(&format!("{letter}{}", index + 1));
    let renaming = variables.iter().enumerate().map(|(at, &it)| (it, Type::Var(numbered("T", at))));
    let Type::Function(operands, result) = type_.substitute(arena, renaming) else {
        unreachable!("a primitive's scheme is a function's")
    };
    let names = Vec::from_iter((0..operands.len()).map(|index| Atom::Var(numbered("e", index))));
    let has_type = if language == Language::Lambda { ":" } else { "::" };
    let subjects = names.iter().map(Atom::to_string).chain([Op::Prim(prim, &names).to_string()]);
    let judgement =
        |(subject, type_)| format!("Γ ⊢ {subject} {has_type} {}", language.notation().show(type_));
    subjects.zip(operands.iter().chain([result])).map(judgement).collect()
}
