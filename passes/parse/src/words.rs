//! The words of each language, for a prompt or an editor, whose text need not parse.

use garter_ir::{Language, Place, surface::PREDEFINED};

use crate::lectures::{basis::predefined_names, lambda, nano, sexp};
use crate::lexer::{Class, Lexicon, lex};
use crate::{garter, tokens::MAX_TOKENS};

/// The tokens of `text`, which is source number `source`. A comment that is not closed is the last.
pub fn tokens(language: Language, text: &str, source: u32) -> Vec<(Place, &str)> {
    let Some(lexicon) = lexicon(language) else { return sexp::tokens(text, source) };
    let mut tokens = vec![];
    for token in lex(lexicon, text, source).take(MAX_TOKENS) {
        tokens.push((token.place, token.text));
        if token.class == Class::Stray && token.text.chars().count() > 1 {
            break;
        }
    }
    tokens
}

/// The words that start or join the forms of a language, reserved or not.
pub fn keywords(language: Language) -> Vec<&'static str> {
    const SCHEME: &str = "begin check-assert check-error check-expect check-principal-type \
        check-type check-type-error define if lambda let let* letrec use val val-rec";
    let more = match language {
        Language::Garter => ["and case end import match type", ""],
        Language::Nano => ["", ""],
        Language::Lambda => ["True False", ""],
        Language::NanoMl => [SCHEME, ""],
        Language::TypedUscheme => [SCHEME, "forall set type-lambda while"],
    };
    let reserved = lexicon(language).map_or(&[][..], |lexicon| lexicon.keywords).iter().copied();
    // Garter's `isNum` and `isBool` have no use.
    let reserved = reserved.filter(|word| !word.starts_with("is"));
    reserved.chain(more.into_iter().flat_map(str::split_whitespace)).collect()
}

/// The names that a program may use without defining them.
pub fn predefined(language: Language) -> Vec<&'static str> {
    match language {
        Language::Garter => {
            [PREDEFINED, &["input", "None", "Some", "List", "Option", "String"]].concat()
        }
        Language::Nano => {
            predefined_names(language).filter(|it| it.starts_with(char::is_alphabetic)).collect()
        }
        _ => predefined_names(language).collect(),
    }
}

/// S-expressions have none.
fn lexicon(language: Language) -> Option<&'static Lexicon> {
    match language {
        Language::Garter => Some(&garter::LEXICON),
        Language::Nano => Some(&nano::LEXICON),
        Language::Lambda => Some(&lambda::LEXICON),
        Language::NanoMl | Language::TypedUscheme => None,
    }
}
