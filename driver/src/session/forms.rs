//! nano-ML and Typed uScheme, as the book's interpreters take them: a form at a time, going on
//! after a faulty one, with the unit tests last.

use std::path::Path;

use garter_ir::typed::Binder;
use garter_ir::{AnyProgram, Arenas, Diagnostic, Header, Name, OrderedSet, Source};
use garter_parse::Script;

use super::{INTERRUPTED, Session, Streams, entry::Entry, print, tree};
use crate::script::{self, UnitTests};
use crate::{Failure, Request, text};

impl<'a> Session<'a> {
    pub(super) fn forms(
        &mut self,
        request: &Request,
        streams: &mut Streams,
    ) -> Result<(), Failure> {
        let (name, whole) = (request.header()?.sources.remove(0).name, request.text());
        let tokens = garter_parse::tokens(self.language, whole, 0);
        let lines = Vec::from_iter(whole.split('\n'));
        for form in text::forms(&tokens) {
            // Each form is a source of its own, in which it stands where it stood.
            let (start, end) = (tokens[form.start].0.start, tokens[form.end - 1].0.end);
            let own = lines[start.line as usize - 1..end.line as usize].join("\n");
            let on = |line, column| text::offset(&own, garter_ir::Position { line, column });
            let own = &own[on(1, start.column)..on(end.line - start.line + 1, end.column)];
            let text =
                "\n".repeat(start.line as usize - 1) + &" ".repeat(start.column as usize - 1) + own;
            match self.form(request, Source { name: name.clone(), text }, streams) {
                Err(failure @ Failure::Status(_)) => return Err(failure),
                _ if (streams.stop)() => return Err(INTERRUPTED),
                Err(failure) => self.report(failure, streams),
                Ok(()) => {}
            }
        }
        Ok(())
    }

    fn form(
        &mut self,
        request: &Request,
        source: Source,
        streams: &mut Streams,
    ) -> Result<(), Failure> {
        if let [(written, beside)] = &garter_parse::used_files(&source)[..] {
            let beside = request.path_of(beside).to_string_lossy().into_owned();
            let is_beside = self.host.find(Path::new(&beside)).is_some();
            let outcome = self.load_file(if is_beside { &beside } else { written }, streams);
            let Err(Failure::Usage(why)) = outcome else { return outcome };
            let tokens = garter_parse::tokens(self.language, &source.text, 0);
            let fault = Diagnostic::new(tokens[0].0.to(tokens[tokens.len() - 1].0), why);
            return Err(Failure::in_text(&source.name, &source.text, fault));
        }
        let (header, uses, script) = self.script(self.arena, &source)?;
        if !script.tests.is_empty() {
            self.tests.push(source);
            return Ok(());
        }
        let tree = script.transcript(&[]).into();
        let entry = Entry { header, tree, defines: true, uses, links: Default::default() };
        let arena = &Arenas::default();
        let mut typing = self.check(arena, &entry)?.typing;
        script::refuse_mutation(&entry.header).map_err(|it| Failure::refused(&entry.header, it))?;
        script::keep_definitions(&script, &mut typing);
        let names = tree::binders(&entry.tree).into_iter().map(|binder| binder.name);
        let defined = Vec::from_iter(
            typing.bindings.iter().zip(names).map(|(it, name)| Binder { name, ..*it }),
        );

        // It is read again to print its line, since the types live in this entry's arenas.
        let schemes = Vec::from_iter(defined.iter().map(|binder| binder.type_));
        let transcript = self.script(arena, &source)?.2.transcript(&schemes).into();
        self.run(&transcript, &entry.header, &entry.kept(&defined), streams)?;
        self.earlier.keep(self.arena, entry, &defined);
        Ok(())
    }

    /// Reads one form, in the scope as it is now.
    fn script<'t>(
        &self,
        arena: &'t Arenas<'t>,
        source: &Source,
    ) -> Result<(Header, OrderedSet<Name>, Script<'t>), Failure> {
        let mut header = Header::new(self.language, &source.name, &source.text);
        header.pass = "parse".into();
        let uses = self.mentioned(&source.text);
        match Script::read_assuming(arena, &header, &Vec::from_iter(uses.iter().copied())) {
            Ok(script) => Ok((header, uses, script)),
            Err(faults) => Err(Failure::refused(&header, faults)),
        }
    }

    pub(super) fn try_tests(&mut self, streams: &mut Streams) -> Result<(), Failure> {
        let (tests, mut failed) = (std::mem::take(&mut self.tests), 0);
        for source in &tests {
            let arena = &Arenas::default();
            let (header, uses, script) = self.script(arena, source)?;
            let all = UnitTests { header, script, settings: self.earlier.settings(uses) };
            let (machine, limits) = (&mut self.machine, script::for_a_test(self.limits));
            let (printed, failure) =
                all.run(&all.script.tests[0], &mut |program: &AnyProgram, output| {
                    machine.run(
                        (program, &all.header.sources),
                        &[],
                        (&mut &[][..], output),
                        limits,
                        streams.stop,
                    )
                });
            if (streams.stop)() {
                return Err(INTERRUPTED);
            }
            print(streams, &printed)?;
            if let Some(failure) = failure {
                failed += 1;
                self.report(Failure::refused(&all.header, vec![failure]), streams);
            }
        }
        if tests.is_empty() { Ok(()) } else { print(streams, &script::tally(tests.len(), failed)) }
    }
}
