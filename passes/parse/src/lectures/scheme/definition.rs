//! The top level of a file: definitions, unit tests and `use`.

use garter_ir::syntax::{Binder, Binding, Expr, Function, Kind, Signature};
use garter_ir::{Diagnostic, Header, Name, Place, Source, types::Type};

use super::names::{Origin, under};
use super::{Claim, Reader, Script, UnitTest, expression::usage};
use crate::lectures::sexp::{self, Sexp};
use crate::{Parsed, faults, scope::Scope};

/// The most bytes that a program may take in by `use`, counting a file each time.
const MOST_USED: usize = 16 << 20;

/// The files that `source` uses: each as it is written, and by the name that it must have among
/// the header's sources. The caller reads them, since a pass does no I/O.
pub fn used_files(source: &Source) -> Vec<(String, String)> {
    let forms = sexp::read(&source.text, 0).unwrap_or_default();
    let files = forms.iter().filter_map(used_file);
    files.map(|file| (file.into(), beside(&source.name, file))).collect()
}

fn used_file<'s>(form: &Sexp<'s>) -> Option<&'s str> {
    match form.form()? {
        ("use", [file]) => Some(file.atom?.trim_matches('"')),
        _ => None,
    }
}

/// The name of `file`, which is relative to the folder of the file `user`.
fn beside(user: &str, file: &str) -> String {
    let mut parts: Vec<_> = user.split('/').filter(|part| *part != ".").collect();
    parts.truncate(if file.starts_with('/') { 0 } else { parts.len().saturating_sub(1) });
    for part in file.split('/').filter(|part| *part != ".") {
        match parts.last() {
            Some(last) if part == ".." && *last != ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// Reads the header's first source, and those that it uses. It finds a fault in every malformed form.
pub fn script<'a>(mut reader: Reader<'a>, header: &Header) -> Result<Script<'a>, Vec<Diagnostic>> {
    // An atom such as `x#2` must not be mistaken for a name that the reader makes.
    for source in &header.sources {
        let words = source.text.split(|next: char| next.is_whitespace() || "()[];".contains(next));
        let numbered = words.filter(|word| word.contains('#'));
        numbered.for_each(|word| reader.supply.avoid(Name::new(word.trim_end_matches(':'))));
    }
    let mut files =
        Files { header, reader, tests: vec![], open: vec![], used: 0, faults: vec![], sound: 0 };
    let fatal = files.file(0).err();
    if fatal.is_some() || !files.faults.is_empty() {
        return Err(files.refusal(fatal));
    }
    let discarded = files.reader.fresh(Name::new("_"));
    let Reader { arena, definitions, mutation, .. } = files.reader;
    Ok(Script { arena, definitions, discarded, tests: files.tests, mutation })
}

struct Files<'a, 'h> {
    header: &'h Header,
    reader: Reader<'a>,
    tests: Vec<UnitTest<'a>>,
    /// The sources that are being read, each from the one before.
    open: Vec<usize>,
    used: usize,
    faults: Vec<Diagnostic>,
    /// How many forms have no fault.
    sound: usize,
}

impl Files<'_, '_> {
    /// Reads one source. Its tests see all its definitions, even those that come after them.
    fn file(&mut self, index: usize) -> Parsed<()> {
        self.open.push(index);
        let source = &self.header.sources[index];
        let forms = sexp::read(&source.text, index as u32)?;
        if forms.is_empty() && index == 0 {
            return Err(faults::empty(Place::START).into());
        }
        for form in forms.iter().filter(|form| !is_test(form)) {
            if let Some(file) = used_file(form) {
                self.use_file(form, &beside(&source.name, file))?;
            } else {
                let definition = self.reader.definition(form);
                if let Some((binding, origin)) = self.unless_malformed(definition) {
                    self.reader.define(binding, origin);
                }
            }
        }
        for form in forms.iter().filter(|form| is_test(form)) {
            let test = self.reader.unit_test(form);
            let test = self.unless_malformed(test);
            self.tests.extend(test);
        }
        self.open.pop();
        Ok(())
    }

    /// Notes a form's fault, and makes ready for the next form.
    fn unless_malformed<T>(&mut self, read: Parsed<T>) -> Option<T> {
        self.sound += usize::from(read.is_ok());
        let fault = |fault: Box<Diagnostic>| {
            (self.reader.scope, self.reader.type_variables) = Default::default();
            self.faults.push(*fault);
        };
        read.map_err(fault).ok()
    }

    /// All the faults, in order. After a `fatal` one nothing more could be read.
    fn refusal(self, fatal: Option<Box<Diagnostic>>) -> Vec<Diagnostic> {
        let (mut faults, name) = (self.faults, &self.header.sources[0].name);
        let has_a_rest = self.sound > 0 && fatal.is_none() && !name.starts_with('<');
        faults.extend(fatal.map(|fault| *fault));
        faults.sort_by_key(|fault| (fault.place.source, fault.place.start));
        faults.dedup();
        if let Some(last) = faults.last_mut().filter(|_| has_a_rest) {
            let language = if self.reader.explicit() { "typed-uscheme" } else { "nano-ml" };
            let advice = format!("`garterc repl --lang {language} < {name}` runs the rest");
            match last.hint {
                Some(_) => last.notes.push(advice),
                None => last.hint = Some(advice),
            }
        }
        faults
    }

    fn use_file(&mut self, form: &Sexp, name: &str) -> Parsed<()> {
        let refuse = |message: String| Err(Diagnostic::new(form.place, message).into());
        let sources = &self.header.sources;
        let Some(index) = sources.iter().position(|source| beside("", &source.name) == name) else {
            return refuse(format!("cannot use `{name}`: it is missing, unreadable or not text"));
        };
        if self.open.contains(&index) {
            return refuse(format!("`{name}` uses itself"));
        }
        self.used += sources[index].text.len().max(1 << 10);
        if self.used > MOST_USED {
            return refuse(format!(
                "the files used are too long: the limit is {} MB",
                MOST_USED >> 20
            ));
        }
        self.file(index)
    }
}

fn is_test(form: &Sexp) -> bool {
    form.form().is_some_and(|(head, _)| head.starts_with("check-") && usage(head, false).is_some())
}

impl<'a> Reader<'a> {
    fn definition(&mut self, form: &Sexp) -> Parsed<(Binding<'a>, Origin)> {
        let outer = self.scope.mark();
        let binding = match (form.form(), self.explicit()) {
            (Some(("val", [name, value])), _) => {
                Binding::Value(self.binder(name)?, self.expr(value)?)
            }
            (Some(("val-rec", [name, value])), _) => self.recursive(&[(name, value)])?,
            (Some(("define", [name, parameters, body])), false) => {
                self.define_function(None, name, parameters, body)?
            }
            (Some(("define", [result, name, parameters, body])), true) => {
                self.define_function(Some(result), name, parameters, body)?
            }
            _ => {
                let it = Binder { place: form.place, name: Name::new("it"), annotation: None };
                return Ok((Binding::Value(it, self.expr(form)?), Origin::Bare));
            }
        };
        self.scope.restore(outer);
        Ok((binding, Origin::Named))
    }

    fn define_function(
        &mut self,
        result: Option<&Sexp>,
        name: &Sexp,
        parameters: &Sexp,
        body: &Sexp,
    ) -> Parsed<Binding<'a>> {
        let (arena, name) = (self.arena, self.binder(name)?);
        self.scope.enter(&name);
        let (binders, body) = self.function(parameters, body)?;
        let mut signature = Signature::Inferred;
        if let Some(result) = result {
            let from = arena.list(binders.iter().filter_map(|binder| binder.annotation.copied()));
            let type_ = Type::Function(from, arena.node(self.type_(result)?));
            signature = Signature::Checked(result.place.to(parameters.place), arena.node(type_));
        }
        Ok(Binding::Group(arena.list([Function { name, parameters: binders, signature, body }])))
    }

    /// A type error that the reader finds in a test decides that test, and is no fault of the file.
    fn unit_test(&mut self, form: &Sexp) -> Parsed<UnitTest<'a>> {
        let mutation = self.mutation;
        let claim = match self.claim(form) {
            Err(fault) if !fault.message.starts_with("Type error") => return Err(fault),
            Err(_) if form.items[0].atom == Some("check-type-error") => Claim::Holds,
            Err(fault) => Claim::Fails(*fault),
            Ok(claim) => claim,
        };
        (self.mutation, self.scope, self.type_variables) =
            (mutation, Scope::default(), Scope::default());
        Ok(UnitTest { place: form.place, claim, uses: std::mem::take(&mut self.uses) })
    }

    fn claim(&mut self, form: &Sexp) -> Parsed<Claim<'a>> {
        Ok(match form.form() {
            Some(("check-expect", [actual, expected])) => {
                Claim::Equal(self.expr(actual)?, self.expr(expected)?)
            }
            Some(("check-assert", [condition])) => Claim::Equal(
                self.expr(condition)?,
                Expr { place: form.items[0].place, kind: Kind::Bool(true) },
            ),
            Some(("check-error", [expr])) => Claim::Error(self.expr(expr)?),
            Some(("check-type", [expr, type_])) => {
                Claim::Type(self.expr(expr)?, self.claimed_type(type_)?)
            }
            Some(("check-principal-type", [expr, type_])) => {
                Claim::PrincipalType(self.expr(expr)?, self.claimed_type(type_)?)
            }
            Some(("check-type-error", [definition])) => {
                let (binding, _) = self.definition(definition)?;
                let body = Expr { place: definition.place, kind: Kind::Int(0) };
                Claim::TypeError(under(self.arena, vec![binding], body))
            }
            // Read as an expression, it is refused with its usage.
            _ => Claim::Error(self.expr(form)?),
        })
    }
}
