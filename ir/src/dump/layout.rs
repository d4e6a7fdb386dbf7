//! Lays out compact RON or JSON for reading. It knows brackets, and nothing of the languages.
//!
//! A group that fits the line stays on it. One that does not has an item a line, unless only its
//! last item is large, which then opens on the same line:
//!
//! ```text
//! Value(("1:5-6", "x"), ("1:9-80", Prim(Add, [
//!   ("1:9-10", Int(1)),
//!   ("1:13-80", Var("long")),
//! ]))),
//! ```

use super::Format;
use super::tokens::{Token, tokens};

const WIDTH: usize = 100;
/// An item counts as small if it is no wider than this, or has no brackets within brackets.
const SMALL: usize = 32;
/// Deeper lines are indented no further, or a deep program would have a quadratic dump.
const DEEPEST_INDENT: usize = 48;
/// In a pane, each line counts as starting at this column, and may be indented further.
const PANE_MARGIN: usize = 20;
const DEEPEST_PANE_INDENT: usize = 160;
/// The lists in these fields have an item a line, however short.
const LISTED: [&str; 6] = ["statements", "instructions", "lines", "blocks", "functions", "text"];

/// A value, such as `3`, `Int(3)` or `main: [..]`, measured.
#[derive(Default)]
struct Item<'t> {
    /// Its compact text.
    text: &'t str,
    /// The length of that text up to and with the opening bracket, if it has one.
    head: usize,
    /// What is inside the brackets. To save memory, an item that may fit a line forgets this.
    items: Vec<Item<'t>>,
    /// How deeply its brackets nest, if there is anything in them.
    height: usize,
    /// Its width on one line. It is too much for any line if the item must be broken.
    width: usize,
    /// Whether it is one of the [`LISTED`] fields.
    listed: bool,
}

/// Hears of each token as it is written: its kind, its text, and its offset on the page.
type Tell<'t> = &'t mut dyn FnMut(Token, &str, usize);

/// Lays out `compact`, which has no space outside its strings, after `preamble`.
pub(super) fn lay_out(preamble: &str, compact: &str, format: Format, tell: Tell) -> String {
    Page { text: preamble.into(), column: 0, format, tell, in_pane: false }.fill(compact)
}

/// Lays out RON for a pane, which can squeeze indentation. Depth then has no say in where lines
/// break, so code that a pass has only moved has the same lines as before.
pub(super) fn lay_out_for_pane(compact: &str, tell: Tell) -> String {
    let (text, column, format) = (String::new(), PANE_MARGIN, Format::Ron);
    Page { text, column, format, tell, in_pane: true }.fill(compact)
}

/// Builds the tree of items, from the inside out.
fn measure(compact: &str) -> Item<'_> {
    let new = |start| (start, Item::default());
    let (mut start, mut item) = new(0);
    let mut open: Vec<(usize, Item)> = vec![];
    for (range, token) in tokens(compact) {
        match token {
            Token::Word => item.width += compact[range].chars().count(),
            Token::Colon => {
                item.width += ": ".len();
                item.listed = LISTED.contains(&compact[start..range.start].trim_matches('"'));
            }
            Token::Open => {
                item.head = range.end - start;
                open.push((start, item));
                (start, item) = new(range.end);
            }
            Token::Comma | Token::Close => {
                let (_, outer) = open.last_mut().expect("the brackets match");
                item.text = &compact[start..range.start];
                // An item pays for the comma and space after it, and the last for the brackets.
                outer.width += item.width + 2;
                if item.width <= WIDTH {
                    item.items = vec![];
                }
                if !item.text.is_empty() {
                    outer.height = outer.height.max(item.height + 1);
                    outer.items.push(item);
                }
                if outer.listed && outer.items.len() > 1 {
                    outer.width += WIDTH;
                }
                (start, item) = match token {
                    Token::Comma => new(range.end),
                    _ => open.pop().expect("the brackets match"),
                };
            }
        }
    }
    Item { text: compact, ..item }
}

struct Page<'t> {
    text: String,
    column: usize,
    format: Format,
    tell: Tell<'t>,
    in_pane: bool,
}

impl Page<'_> {
    fn fill(mut self, compact: &str) -> String {
        self.item(&measure(compact), 0, 0);
        self.text + "\n"
    }

    /// Writes an item on a line of this indentation, where `after` more characters will follow it.
    fn item(&mut self, item: &Item, indent: usize, after: usize) {
        if item.height == 0 || self.column + item.width + after <= WIDTH {
            return self.flat(item.text);
        }
        let Some((last, leading)) = item.items.split_last() else {
            return self.item(&measure(item.text), indent, after);
        };
        self.flat(&item.text[..item.head]);
        if self.opens_in_line(item, leading, last) {
            for item in leading {
                self.flat(item.text);
                self.flat(",");
            }
            self.item(last, indent, after + 1);
        } else {
            let deepest = if self.in_pane { DEEPEST_PANE_INDENT } else { DEEPEST_INDENT };
            let inner = (indent + 2).min(deepest);
            for (index, item) in item.items.iter().enumerate() {
                self.new_line(inner);
                self.item(item, inner, 1);
                if index < leading.len() || self.format == Format::Ron {
                    self.text.push(',');
                }
            }
            self.new_line(indent);
        }
        self.flat(&item.text[item.text.len() - 1..]);
    }

    /// Whether only the last item is large, and there is room to open it after the others.
    fn opens_in_line(&self, group: &Item, leading: &[Item], last: &Item) -> bool {
        // JSON writes tuples as lists, so there only the field tells.
        let is_list = self.format == Format::Ron && group.text.ends_with(']');
        let width: usize = leading.iter().map(|item| item.width + 2).sum();
        !(group.listed || is_list || last.height == 0)
            && leading.iter().all(|item| item.height <= 1 || item.width <= SMALL)
            && self.column + width + last.head + 20 <= WIDTH
    }

    /// Writes compact text on this line, with a space after each separator.
    fn flat(&mut self, compact: &str) {
        let start = self.text.len();
        for (range, token) in tokens(compact) {
            (self.tell)(token, &compact[range.clone()], self.text.len());
            self.text.push_str(&compact[range]);
            if matches!(token, Token::Comma | Token::Colon) {
                self.text.push(' ');
            }
        }
        self.column += self.text[start..].chars().count();
    }

    fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.column = if self.in_pane { PANE_MARGIN } else { indent };
    }
}
