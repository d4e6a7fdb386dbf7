//! The types that the generator gives its expressions. Inference may find more general ones.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Int,
    Bool,
    Var(usize),
    List(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Function(Vec<Type>, Box<Type>),
    /// `String`, `Option[a]`, or a type that the program declares.
    Named(String, Vec<Type>),
}

/// What each variable of a scheme stands for, so far as it is settled.
pub(crate) type Instance = Vec<(usize, Option<Type>)>;

pub(crate) fn list(element: &Type) -> Type {
    Type::List(element.clone().into())
}

pub(crate) fn pair(first: &Type, second: &Type) -> Type {
    Type::Pair(first.clone().into(), second.clone().into())
}

pub(crate) fn function(parameters: &[Type], result: &Type) -> Type {
    Type::Function(parameters.to_vec(), result.clone().into())
}

pub(crate) fn named(name: &str, arguments: &[&Type]) -> Type {
    Type::Named(name.into(), arguments.iter().copied().cloned().collect())
}

impl Type {
    fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Int | Type::Bool | Type::Var(_) => vec![],
            Type::List(element) => vec![element],
            Type::Pair(first, second) => vec![first, second],
            Type::Function(parameters, result) => parameters.iter().chain([&**result]).collect(),
            Type::Named(_, arguments) => arguments.iter().collect(),
        }
    }

    /// Whether it is made of `Int`, `Bool`, variables, pairs and functions alone.
    pub fn is_built_in(&self) -> bool {
        !matches!(self, Type::List(_) | Type::Named(..))
            && self.parts().into_iter().all(Type::is_built_in)
    }

    pub fn variables(&self) -> Vec<usize> {
        match *self {
            Type::Var(variable) => vec![variable],
            _ => self.parts().into_iter().flat_map(Type::variables).collect(),
        }
    }

    /// Whether the instance can be extended to make this type the wanted one. If so, it is.
    pub fn matches(&self, wanted: &Type, instance: &mut Instance) -> bool {
        if let Some((_, choice)) = instance.iter_mut().find(|(it, _)| *self == Type::Var(*it)) {
            return choice.get_or_insert_with(|| wanted.clone()) == wanted;
        }
        let (ours, theirs) = (self.parts(), wanted.parts());
        if ours.is_empty() {
            return self == wanted;
        }
        std::mem::discriminant(self) == std::mem::discriminant(wanted)
            && !matches!((self, wanted), (Type::Named(a, _), Type::Named(b, _)) if a != b)
            && ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|(part, wanted)| part.matches(wanted, instance))
    }

    pub fn instantiate(&self, instance: &Instance) -> Type {
        let go = |part: &Type| part.instantiate(instance);
        match self {
            Type::Int | Type::Bool => self.clone(),
            Type::Var(variable) => (instance.iter().find(|(it, _)| it == variable))
                .and_then(|(_, choice)| choice.clone())
                .unwrap_or(self.clone()),
            Type::List(element) => list(&go(element)),
            Type::Pair(first, second) => pair(&go(first), &go(second)),
            Type::Function(parameters, result) => {
                function(&Vec::from_iter(parameters.iter().map(go)), &go(result))
            }
            Type::Named(name, arguments) => {
                Type::Named(name.clone(), arguments.iter().map(go).collect())
            }
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => write!(f, "Int"),
            Type::Bool => write!(f, "Bool"),
            Type::Var(variable) => write!(f, "t{variable}"),
            Type::List(element) => write!(f, "List[{element}]"),
            Type::Pair(first, second) => write!(f, "({first}, {second})"),
            Type::Function(parameters, result) => {
                let parameters = Vec::from_iter(parameters.iter().map(Type::to_string));
                write!(f, "({}) => {result}", parameters.join(", "))
            }
            Type::Named(name, arguments) => match arguments.first() {
                Some(argument) => write!(f, "{name}[{argument}]"),
                None => write!(f, "{name}"),
            },
        }
    }
}
