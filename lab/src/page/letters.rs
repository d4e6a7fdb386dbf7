//! Spells any text for LaTeX's typewriter, with only the fonts that every TeX has.
//!
//! Accents are put on their letters, Greek and signs come from mathematics, and Cyrillic from the
//! AMS fonts. A letter that they all lack is shown as its code point, in a small box.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

/// Each sign, and then its command in mathematics.
const SIGNS: &str = r"⊢ \vdash → \to ↦ \mapsto ∀ \forall ∧ \wedge × \times ∼ \sim ⟨ \langle ⟩ \rangle
    … \ldots ∈ \in ✗ \bigotimes
    α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa
    λ \lambda μ \mu ν \nu ξ \xi ο o π \pi ρ \rho ς \varsigma σ \sigma τ \tau υ \upsilon φ \varphi
    χ \chi ψ \psi ω \omega Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Φ \Phi
    Ψ \Psi Ω \Omega";
/// The letters and combining accents that the typewriter has, each with its command.
const TYPEWRITER: &str = "ß \\ss æ \\ae œ \\oe ø \\o Æ \\AE Œ \\OE Ø \\O ı \\i \u{300} \\` \u{301} \\' \
    \u{302} \\^ \u{303} \\~ \u{304} \\= \u{306} \\u \u{308} \\\" \u{30a} \\r \u{30c} \\v \u{327} \\c";
/// The letters and accents that only the roman type has.
const ROMAN: &str = "ł \\l Ł \\L \u{307} \\. \u{30b} \\H";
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

/// `text` in LaTeX. A row of underscores becomes a line to write on.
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
            'Γ' | 'θ' if digits > 0 => {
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
    let parts = Vec::from_iter(letter.nfd());
    let latin = |table| match parts[..] {
        ['i', accent] => command(table, accent).map(|accent| format!(r"{accent}{{\i}}")),
        [base, accent] if base.is_ascii_alphabetic() => {
            command(table, accent).map(|accent| format!("{accent}{{{base}}}"))
        }
        _ => command(table, letter).map(|command| format!("{command}{{}}")),
    };
    if let Some(sign) = command(SIGNS, letter) {
        (format!("${sign}$"), if matches!(letter, '…' | '✗') { 3 } else { 2 })
    } else if let [greek, '\u{301}'] = parts[..]
        && let Some(sign) = command(SIGNS, greek)
    {
        (format!(r"$\acute{{{sign}}}$"), 2)
    } else if let Some(latex) = latin(TYPEWRITER) {
        (latex, 1)
    } else if let Some(latex) = latin(ROMAN) {
        (format!(r"{{\usefont{{OT1}}{{cmr}}{{m}}{{n}}{latex}}}"), 2)
    } else if let Some(position) = CYRILLIC.chars().position(|known| known == letter) {
        (format!(r"\hbox{{\font\cyr=wncyr10 at 0.85em \cyr\symbol{{{position}}}}}"), 2)
    } else {
        let code = format!("{:04X}", u32::from(letter));
        let (high, low) = code.split_at(code.len() / 2);
        (format!(r"\codepoint{{{high}}}{{{low}}}"), 3)
    }
}

/// The word that follows `letter` in a table.
fn command(table: &'static str, letter: char) -> Option<&'static str> {
    let (_, after) = table.split_once(letter).filter(|_| !letter.is_ascii())?;
    after.split_whitespace().next()
}
