//! Spells any text for LaTeX's typewriter, with only the fonts that every TeX has.
//!
//! Accents are put on their letters, Greek and signs come from mathematics, and Cyrillic from the
//! AMS fonts. A letter that they all lack is shown as its code point, in a small box.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

/// Each sign, and then its command in mathematics.
const SIGNS: &str = r"⊢ \vdash → \to ↦ \mapsto ∀ \forall ∧ \wedge × \times ∼ \sim ⟨ \langle ⟩ \rangle
    … \ldots ∈ \in ∉ \notin ⟦ [\![ ⟧ ]\!] ✗ \bigotimes
    α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa
    λ \lambda μ \mu ν \nu ξ \xi ο o π \pi ρ \rho ς \varsigma σ \sigma τ \tau υ \upsilon φ \varphi
    χ \chi ψ \psi ω \omega Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Φ \Phi
    Ψ \Psi Ω \Omega";
/// The letters and combining accents that the typewriter has, each with its command.
const TYPEWRITER: &str = "ß \\ss æ \\ae œ \\oe ø \\o Æ \\AE Œ \\OE Ø \\O ı \\i \u{300} \\` \u{301} \\' \
    \u{302} \\^ \u{303} \\~ \u{304} \\= \u{306} \\u \u{308} \\\" \u{30a} \\r \u{30c} \\v \u{327} \\c";
/// The letters and accents that only the roman type has.
const ROMAN: &str = "ł \\l Ł \\L \u{307} \\. \u{30b} \\H";
/// Marks that neither has, or that go above another. Each is a glyph of the typewriter, set over
/// the letter and raised.
const OVERLAYS: &str = "\u{300} {0.4}{18} \u{301} {0.4}{19} \u{303} {0.4}{126} \u{309} {0.5}{39} \
    \u{31b} {0}{39} \u{323} {-0.5}{46} \u{326} {-0.5}{44} \u{328} {-1.4}{96} \u{335} {0.3}{45}";
/// The font `wncyr`, in order. A dot stands for what is no letter.
const CYRILLIC: &str = "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя................................\
    .АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ...ЬЪ.абцдефгхијклмнопчрстувщшыз...ьъ";

/// At most how many columns `letter` takes.
pub(super) fn width(letter: char) -> usize {
    match letter {
        '~' => 2,
        ' '..='}' => 1,
        _ => beyond_ascii(letter).1,
    }
}

/// `text` in LaTeX. A row of underscores becomes a dotted line to write on.
pub(super) fn spell(text: &str) -> String {
    let (mut latex, mut rest) = (String::new(), text);
    while let Some(letter) = rest.chars().next() {
        let after = &rest[letter.len_utf8()..];
        let run = |is: fn(char) -> bool| after.len() - after.trim_start_matches(is).len();
        let (underscores, digits) = (run(|next| next == '_'), run(|next| next.is_ascii_digit()));
        rest = after;
        let _ = match letter {
            '_' if underscores >= 3 => {
                rest = &after[underscores..];
                write!(latex, r"\blank{{{}}}", underscores + 1)
            }
            'Γ' | 'θ' | 'τ' | 'σ' if digits > 0 => {
                rest = &after[digits..];
                write!(
                    latex,
                    "${}_{{{}}}$",
                    command(SIGNS, letter).unwrap_or_default(),
                    &after[..digits]
                )
            }
            '~' => write!(latex, r"$\sim$"),
            // The typewriter has upright quotes at these positions.
            '\'' => write!(latex, r"\symbol{{13}}"),
            '`' => write!(latex, r"\symbol{{18}}"),
            ' ' => write!(latex, r"\ "),
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '"' => {
                write!(latex, r"\symbol{{{}}}", u32::from(letter))
            }
            '!'..='}' => write!(latex, "{letter}"),
            _ => write!(latex, "{}", beyond_ascii(letter).0),
        };
    }
    latex
}

/// The LaTeX for a letter, and its width.
fn beyond_ascii(letter: char) -> (String, usize) {
    let parts = match letter {
        'đ' => vec!['d', '\u{335}'],
        'Đ' => vec!['D', '\u{335}'],
        _ => Vec::from_iter(letter.nfd()),
    };
    if let Some(sign) = command(SIGNS, letter) {
        (format!("${sign}$"), if matches!(letter, '…' | '✗') { 3 } else { 2 })
    } else if let [greek, '\u{301}'] = parts[..]
        && let Some(sign) = command(SIGNS, greek)
    {
        (format!(r"$\acute{{{sign}}}$"), 2)
    } else if let Some(latex) = latin(TYPEWRITER, &parts).or_else(|| overlaid(&parts)) {
        (latex, 1)
    } else if let Some(latex) = latin(ROMAN, &parts) {
        (format!(r"{{\usefont{{OT1}}{{cmr}}{{m}}{{n}}{latex}}}"), 2)
    } else if let Some(position) = CYRILLIC.chars().position(|known| known == letter) {
        (format!(r"\hbox{{\font\cyr=wncyr10 at 0.85em \cyr\symbol{{{position}}}}}"), 2)
    } else {
        let code = format!("{:04X}", u32::from(letter));
        let (high, low) = code.split_at(code.len() / 2);
        (format!(r"\codepoint{{{high}}}{{{low}}}"), 3)
    }
}

/// A Latin letter with at most one accent, by the commands of a table.
fn latin(table: &'static str, parts: &[char]) -> Option<String> {
    match *parts {
        [letter] if letter.is_ascii_alphabetic() => Some(letter.into()),
        [letter] if letter.is_alphabetic() => command(table, letter).map(|it| format!("{it}{{}}")),
        ['i', accent] => command(table, accent).map(|accent| format!(r"{accent}{{\i}}")),
        [base, accent] if base.is_ascii_alphabetic() => {
            command(table, accent).map(|accent| format!("{accent}{{{base}}}"))
        }
        _ => None,
    }
}

/// A Latin letter with other marks, as Vietnamese and Polish have.
fn overlaid(parts: &[char]) -> Option<String> {
    (1..parts.len()).rev().find_map(|at| {
        let (mark, rest) =
            (command(OVERLAYS, parts[at])?, [&parts[..at], &parts[at + 1..]].concat());
        let letter = latin(TYPEWRITER, &rest).or_else(|| overlaid(&rest))?;
        // The horn stands beside its letter.
        let aside = if parts[at] == '\u{31b}' { "0.45" } else { "0" };
        Some(format!(r"\overlay{{{aside}}}{mark}{letter}"))
    })
}

/// Sentences in roman type. What is between backticks is code, and so is any odd letter.
pub(super) fn sentences(text: &str) -> String {
    let plain = |letter: char| match letter.is_ascii_alphanumeric() || " .,:;()'?-".contains(letter)
    {
        true => letter.to_string(),
        false => format!(r"\code{{{}}}", spell(&letter.to_string())),
    };
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.chars().map(plain).collect(),
        _ => format!(r"\code{{{}}}", spell(piece)),
    };
    text.split('`').enumerate().map(piece).collect()
}

/// The word that follows `letter` in a table.
fn command(table: &'static str, letter: char) -> Option<&'static str> {
    let (_, after) = table.split_once(letter).filter(|_| !letter.is_ascii())?;
    after.split_whitespace().next()
}
