//! Reads Elsa, in which reductions of λ-terms are written out to be checked. It is no program.
//!
//! ```text
//! file ::= {"let" name "=" term | ("eval" | "conf") name ":" term {arrow term}}
//! term ::= "\" name {name} "->" term | term term | name | "(" term ")"
//! ```

use std::fmt;

use garter_ir::syntax::{Binder, Expr, Kind, Program};
use garter_ir::{Arenas, Diagnostic, Name, Place};

use crate::lexer::{Class, Lexicon};
use crate::{Parsed, faults, tokens::Tokens};

const LEXICON: Lexicon = Lexicon {
    keywords: &["let", "eval", "conf"],
    symbols: &[
        "=a>", "=b>", "=d>", "=*>", "=~>", "<b=", "<*=", "=", ":", "(", ")", "\\", "λ", "->", "→",
    ],
    line_comments: &["--"],
    block_comment: Some(("{-", "-}")),
    name_signs: &['_', '\'', '#'],
    quotes: &[],
};

/// Each is spelt by the symbol at its position.
const ARROWS: [Arrow; 7] = {
    use Arrow::*;
    [Alpha, Beta, Definitions, Many, Normal, BetaBack, ManyBack]
};

/// One item of an Elsa file.
#[non_exhaustive]
pub enum Elsa<'a> {
    Let(Name, Place, Expr<'a>),
    Eval(Eval<'a>),
}

/// A reduction that is claimed.
#[non_exhaustive]
pub struct Eval<'a> {
    pub name: Name,
    pub place: Place,
    /// An `eval` must end in a normal form, and a `conf` need not.
    pub must_end: bool,
    pub start: Expr<'a>,
    /// Each arrow, its place, and the term after it.
    pub steps: Vec<(Arrow, Place, Expr<'a>)>,
}

/// How a term is claimed to follow from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrow {
    /// `=a>`: by renaming.
    Alpha,
    /// `=b>`: by one β-step.
    Beta,
    /// `=d>`: they are the same once definitions are expanded.
    Definitions,
    /// `=*>`: by any steps.
    Many,
    /// `=~>`: it is the normal form.
    Normal,
    /// `<b=`, which is `=b>` backwards.
    BetaBack,
    /// `<*=`, which is `=*>` backwards.
    ManyBack,
}

impl fmt::Display for Arrow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(LEXICON.symbols[*self as usize])
    }
}

/// Reads the items of an Elsa file, in order. It stops at the first fault.
pub fn read_elsa<'a>(arena: &'a Arenas<'a>, text: &str) -> Result<Vec<Elsa<'a>>, Diagnostic> {
    let items = Tokens::new(&LEXICON, text, 0)
        .and_then(|tokens| Parser { arena, tokens: tokens.not_empty()? }.file());
    items.map_err(|fault| *fault)
}

struct Parser<'a, 's> {
    arena: &'a Arenas<'a>,
    tokens: Tokens<'s>,
}

impl<'a> Parser<'a, '_> {
    fn file(&mut self) -> Parsed<Vec<Elsa<'a>>> {
        let mut items = vec![];
        while self.tokens.peek().class != Class::End {
            if self.tokens.peek().class != Class::Keyword {
                return Err(self.no_item().into());
            }
            let (keyword, (place, name)) = (self.tokens.advance(), self.tokens.word()?);
            self.tokens.expect(if keyword.text == "let" { "=" } else { ":" }, keyword)?;
            let (start, mut steps) = (self.whole_term()?, vec![]);
            if keyword.text == "let" {
                items.push(Elsa::Let(name, place, start));
                continue;
            }
            while let Some(&arrow) =
                ARROWS.iter().find(|&&it| self.tokens.at(LEXICON.symbols[it as usize]))
            {
                steps.push((arrow, self.tokens.advance().place, self.whole_term()?));
            }
            items.push(Elsa::Eval(Eval {
                name,
                place,
                must_end: keyword.text == "eval",
                start,
                steps,
            }));
        }
        Ok(items)
    }

    /// The fault where an item or a step should start.
    fn no_item(&self) -> Diagnostic {
        let fault = self.tokens.unexpected("`let`, `eval` or a step of one");
        let fault = fault.note("the steps are `=a>`, `=b>`, `=d>`, `=*>` and `=~>`");
        if !matches!(self.tokens.peek().text, "=" | "<") {
            return fault;
        }
        fault.note(
            "Elsa's newer `=e>`, `=n>`, `=p>`, `=n*>` and `=p*>` are not read, nor is `:s`, `:w` or `:h` in a step",
        )
    }

    /// A term, with the brackets around it in its place.
    fn whole_term(&mut self) -> Parsed<Expr<'a>> {
        let (start, term) = (self.tokens.peek().place, self.term()?);
        let main = self.finish(start, term.kind);
        (Program { main }).too_deep().map_or(Ok(main), |place| Err(faults::too_deep(place)))
    }

    /// `atom {atom}`
    fn term(&mut self) -> Parsed<Expr<'a>> {
        self.tokens.descend()?;
        let (start, mut term) = (self.tokens.peek().place, self.atom()?);
        while self.tokens.peek().is_word() || matches!(self.tokens.peek().text, "(" | "\\" | "λ") {
            let argument = self.arena.list([self.atom()?]);
            term = self.finish(start, Kind::Call(self.arena.node(term), argument));
        }
        self.tokens.ascend();
        Ok(term)
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        let first = self.tokens.peek();
        if self.tokens.eat("(") {
            let inner = self.term()?;
            return self.tokens.expect(")", first).map(|()| inner);
        } else if first.is_word() {
            return self.tokens.word().map(|(place, name)| Expr { place, kind: Kind::Var(name) });
        } else if !self.tokens.eat("\\") && !self.tokens.eat("λ") {
            return Err(self.tokens.unexpected("a term"));
        }
        let mut binders = vec![self.tokens.word()?];
        while self.tokens.peek().is_word() {
            binders.push(self.tokens.word()?);
        }
        if !self.tokens.eat("→") {
            self.tokens.expect("->", first)?;
        }
        let body = self.term()?;
        Ok(binders.into_iter().rfold(body, |body, (place, name)| {
            let binder = self.arena.list([Binder { place, name, annotation: None }]);
            self.finish(first.place, Kind::Lambda(binder, self.arena.node(body)))
        }))
    }

    fn finish(&self, start: Place, kind: Kind<'a>) -> Expr<'a> {
        Expr { place: self.tokens.since(start), kind }
    }
}
