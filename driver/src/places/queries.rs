//! What an editor asks of an analysis. Each position is in the first source.

use garter_ir::{Language, OrderedMap, Place, Position};

use super::{Sort, Symbol};
use crate::text::Token;
use crate::{Analysis, shortened};

/// What is shown where one points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hover {
    /// The name or the expression that is meant.
    pub place: Place,
    /// Its type, and then the scheme that this is an instance of, if any.
    pub lines: Vec<String>,
}

/// A word that may be typed at some position.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Completion<'a> {
    /// A name of the user's.
    Own(&'a Symbol),
    /// One of the library or the basis.
    Predefined(&'static str),
    /// A word of the language.
    Keyword(&'static str),
}

#[doc(hidden)]
impl Analysis {
    /// The type of the smallest expression that has the token at a position.
    pub fn hover(&self, at: Position) -> Option<Hover> {
        let tokens = self.tokens();
        let &(token, word) = tokens.get(tokens.partition_point(|token| token.0.end <= at))?;
        if at < token.start {
            return None;
        }
        let named = self.symbol_at(at).filter(|it| it.place == token || it.uses.contains(&token));
        let around = self.types.iter().filter(|(place, _)| place.holds(token));
        let smallest = around.min_by_key(|(place, _)| (std::cmp::Reverse(place.start), place.end));
        let (place, type_) = match (smallest, named) {
            (Some((place, type_)), _) if *place == token => (token, type_),
            (_, Some(symbol)) => (token, symbol.scheme.as_ref()?),
            // In a definition that has no types, the type of all around it would mislead.
            (found, None) => found.map(|(place, type_)| (*place, type_)).filter(|(place, _)| {
                self.symbols.iter().all(|it| !it.whole.holds(token) || it.whole.holds(*place))
            })?,
        };
        let scheme = self.schemes.iter().find(|it| it.0 == place).map(|it| &it.1);
        let line = |it: &String| if place == token { format!("{word} : {it}") } else { it.clone() };
        let lines = [type_].into_iter().chain(scheme).map(|it| shortened(&line(it)));
        Some(Hover { place, lines: lines.collect() })
    }

    /// The name that is bound or used at a position, or just before it.
    pub fn symbol_at(&self, at: Position) -> Option<&Symbol> {
        let point = Place { source: 0, start: at, end: at };
        let mentions = self.symbols.iter().flat_map(|symbol| {
            let places = [&symbol.place].into_iter().chain(&symbol.uses);
            places.filter(|place| place.holds(point)).map(move |place| (place.start, symbol))
        });
        mentions.max_by_key(|&(start, _)| start).map(|(_, symbol)| symbol)
    }

    /// Where the name at a position is bound, or the start of the file that is taken in there.
    pub fn definition(&self, at: Position) -> Option<Place> {
        let is_here = |place: &Place| place.start <= at && at < place.end;
        let file = || {
            Some(Place {
                source: self.taken_in_at.iter().position(is_here)? as u32,
                ..Place::START
            })
        };
        self.symbol_at(at).map(|symbol| symbol.place).or_else(file)
    }

    /// The words that mean something at a position, the innermost names last.
    pub fn completions(&self, at: Position) -> Vec<Completion<'_>> {
        let keywords = garter_parse::keywords(self.language).into_iter();
        let mut words = OrderedMap::from_iter(keywords.map(|it| (it, Completion::Keyword(it))));
        let predefined = garter_parse::predefined(self.language).into_iter();
        words.extend(predefined.map(|name| (name, Completion::Predefined(name))));
        let is_in_scope =
            |it: &&Symbol| it.scope.source == 0 && it.scope.start < at && at <= it.scope.end;
        words.extend(
            self.symbols.iter().filter(is_in_scope).map(|it| (&*it.name, Completion::Own(it))),
        );
        words.into_values().collect()
    }

    /// The type of each definition, as it would be written, and where. A `def` may have its own.
    pub fn hints(&self) -> Vec<(Position, String)> {
        let tokens = self.tokens();
        let hint = |symbol: &Symbol| {
            let scheme = symbol.scheme.as_ref()?;
            let rest = &tokens[tokens.partition_point(|token| token.0.start < symbol.place.end)..];
            if self.language != Language::Garter
                || symbol.sort == Sort::Value
                || rest.first()?.1 != "("
            {
                return Some((symbol.place.end, format!(" : {scheme}")));
            }
            let [closer, next] = rest.array_windows().find(|[closer, _]| closer.1 == ")")?;
            (next.1 == ":").then(|| (closer.0.end, format!(" :: {scheme}")))
        };
        let is_defined =
            |it: &&Symbol| it.place.source == 0 && matches!(it.sort, Sort::Function | Sort::Value);
        self.symbols.iter().filter(is_defined).filter_map(hint).collect()
    }

    fn tokens(&self) -> Vec<Token<'_>> {
        self.sources.first().map_or(vec![], |it| garter_parse::tokens(self.language, &it.text, 0))
    }
}
