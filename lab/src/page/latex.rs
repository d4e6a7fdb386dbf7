//! Sets a page in LaTeX. The lines are already broken, so TeX has only to break the pages.
//!
//! A fragment needs no package, and leaves no definition behind it. Each of its lines is a
//! paragraph, so a list indents them, and puts its number beside the first.

use super::figure::{Figure, Stroke};
use super::letters::{self, sentences, spell};
use super::parts::Part;
use super::table::{Fitted, GAP};
use super::{BLANK, Format, Metrics};

/// The text fits both A4 and US letter.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage[textwidth=17cm, textheight=23cm, centering]{geometry}
\begin{document}
";

/// Just after `\item`, the number is set first, and in the font of the list.
const OPENING: &str = r"\csname if@inlabel\endcsname\leavevmode\else\par\medskip\fi\begingroup";

/// `\unitlength` is the width of a column. `\needs` turns the page if so many lines are not left.
const DEFINITIONS: &str = r"\usefont{OT1}{cmtt}{m}{n}\setlength{\unitlength}{\fontcharwd\font`x}\frenchspacing
\edef\leading{\the\baselineskip}\offinterlineskip\parskip0pt\leftskip0pt\rightskip0pt plus1fil
\def\oneline#1{\noindent\hskip0pt\hbox{#1}\par}%
\def\words#1{{\usefont{OT1}{cmr}{bx}{n}#1}}%
\def\prose#1{\noindent{\usefont{OT1}{cmr}{m}{n}\baselineskip\leading\strut#1\strut\par}}%
\def\code#1{\hbox{\usefont{OT1}{cmtt}{m}{n}#1}}%
\def\blank#1{\leavevmode\lower2pt\hbox to#1\unitlength{\leaders\hbox{\vrule width0.6pt height0.4pt\kern1.4pt}\hfil}}%
\def\overlay#1#2#3{\leavevmode\rlap{\hskip#1\unitlength\raisebox{#2ex}[0pt][0pt]{\symbol{#3}}}}%
\def\codepoint#1#2{\makebox[3\unitlength]{\fboxsep=0.7pt\fboxrule=0.2pt\raisebox{-1pt}{%
  \fbox{\vbox{\fontsize{5}{4}\usefont{OT1}{cmr}{m}{n}\hbox{#1}\vskip0.5pt\hbox{#2}}}}}}%
\def\cell#1#2{\makebox[#1\unitlength][l]{#2}}%
\def\needs#1#2{\ifvmode\ifinner\else
  \ifdim\dimexpr\pagegoal-\pagetotal<\dimexpr\leading*#1\relax\newpage#2\fi\fi\fi}%
\def\across#1#2{\rlap{\rule[#2]{#1\unitlength}{0.4pt}}}%
\def\hanging#1{\raisebox{\dimexpr\ht\strutbox-\height}{#1}}%
\def\judge(#1,#2)#3#4{\put(#1,#2){\makebox[#3\unitlength]{\raisebox{0.7\unitlength}{#4}}}}%
\def\derive(#1,#2)#3#4{\put(#1,#2){\raisebox{0.3\unitlength}{\rule{#3\unitlength}{0.4pt}}%
  \raisebox{-0.2\unitlength}{\fontsize{\rulesize}{0}\usefont{OT1}{cmr}{m}{n}\ #4}}}%
";

/// A row of a table with more lines than this may be broken across pages.
const MOST_KEPT_TOGETHER: usize = 10;
/// On paper, a table of so many lines is not broken at all.
const SHORT_TABLE: usize = 16;
/// Where the line is too short, the type shrinks, down to this size.
const SMALLEST: usize = 6;

/// The size of the type, in points.
pub(super) fn size(format: Format) -> usize {
    if format == Format::Document { 9 } else { 8 }
}

/// The width of a column in points, at a size. The small typewriter is a little wider.
pub(super) fn column(size: usize) -> f64 {
    size as f64 * if size > 8 { 0.525 } else { 0.5313 }
}

/// A fragment fits the narrow lines of the class `article`.
pub(super) fn metrics(format: Format, worksheet: bool) -> Metrics {
    Metrics {
        columns: if format == Format::Document { 100 } else { 80 },
        line: if worksheet { 4 } else { 3 },
        tallest: 115,
        letter: letters::width,
        worksheet,
        numbers_roots: false,
    }
}

pub(super) fn document(title: &str, parts: &[Part], metrics: Metrics) -> String {
    let body = fragment(parts, metrics, Format::Document);
    format!("{PREAMBLE}\\section*{{{title}}}\n{body}\\end{{document}}\n")
}

pub(super) fn fragment(parts: &[Part], metrics: Metrics, format: Format) -> String {
    let font = |size: usize| {
        format!(r"\fontsize{{{size}}}{{{}}}\def\rulesize{{{}}}", size + 3, (size - 1).min(7))
    };
    let mut latex = Latex {
        lines: vec![OPENING.into(), font(size(format)) + "%"],
        metrics,
        on_paper: format == Format::Document,
    };
    for size in (SMALLEST + 1..=size(format)).rev() {
        let width = column(size) * metrics.columns as f64;
        latex.lines.push(format!(r"\ifdim\linewidth<{width:.2}pt{}\fi", font(size - 1)));
    }
    latex.lines.push(DEFINITIONS.trim_end().into());
    for (index, part) in parts.iter().enumerate() {
        latex.lines.extend((index > 0).then(|| "\n\\vskip\\leading".into()));
        latex.part(part);
    }
    latex.lines.join("\n") + "\n\\endgroup\n"
}

struct Latex {
    lines: Vec<String>,
    metrics: Metrics,
    on_paper: bool,
}

impl Latex {
    fn part(&mut self, part: &Part) {
        match part {
            Part::Heading(words, name) => {
                let name = &self.metrics.wrap(name, self.metrics.columns / 2 - 4, 0)[0];
                self.lines.push(format!(
                    r"\needs{{12}}{{}}\oneline{{\strut\words{{{}}}\ {}}}\nobreak\vskip-6pt\nobreak",
                    sentences(words),
                    spell(name)
                ));
            }
            Part::Prose(text) => {
                self.lines
                    .push(format!(r"\prose{{{}}}\nobreak\vskip-3pt\nobreak", sentences(text)));
            }
            Part::Program(lines) => lines.iter().for_each(|line| self.formula(line)),
            Part::Formulas(lines) => lines.iter().for_each(|line| self.formula(line)),
            Part::Table(table) => self.table(table),
            Part::Figure(figure) => self.figure(figure),
        }
    }

    fn formula(&mut self, text: &str) {
        for line in self.metrics.flow(text) {
            let strut = self.strut(line.contains(BLANK));
            self.lines.push(format!(r"\oneline{{{strut}{}}}", spell(&line)));
        }
    }

    /// What gives a line its height. One that is written on by hand has 7 mm.
    fn strut(&self, has_a_blank: bool) -> &'static str {
        if self.metrics.worksheet && has_a_blank { r"\strut\rule{0pt}{17pt}" } else { r"\strut " }
    }

    fn table(&mut self, Fitted { headings, widths, rows }: &Fitted) {
        let total = widths.iter().sum::<usize>() + GAP * (widths.len() - 1);
        let parameters: String = (1..=widths.len()).map(|number| format!("#{number}")).collect();
        let cells =
            widths.iter().zip(1..).map(|(width, number)| format!(r"\cell{{{width}}}{{#{number}}}"));
        let cells = Vec::from_iter(cells).join(&format!(r"\hskip{GAP}\unitlength"));
        let headings =
            headings.iter().map(|it| format!(r"{{\words{{{}}}}}", it.replace('#', r"\#")));
        let rule = |height: &str| format!(r"\across{{{total}}}{{{height}}}");
        self.lines.push(format!(r"\def\row{parameters}{{{cells}}}%"));
        self.lines.push(format!(
            r"\def\headings{{\oneline{{{}{}\row{}}}\nobreak}}%",
            rule("10pt"),
            rule("-4.5pt"),
            String::from_iter(headings)
        ));
        let is_whole = self.on_paper && rows.iter().map(Vec::len).sum::<usize>() <= SHORT_TABLE;
        self.lines.push(if is_whole { r"\headings" } else { r"\needs{6}{}\headings" }.into());
        for row in rows {
            let height =
                row.len().min(MOST_KEPT_TOGETHER) * (1 + usize::from(self.metrics.worksheet));
            self.lines.push(match is_whole {
                true => r"\nobreak\vskip2pt".into(),
                false => format!(r"\needs{{{}}}\headings\vskip2pt", height + 2),
            });
            for (number, cells) in row.iter().enumerate() {
                let glue = if (1..MOST_KEPT_TOGETHER).contains(&number) { r"\nobreak" } else { "" };
                let strut = self.strut(cells.iter().any(|cell| cell.contains(BLANK)));
                let cells: String =
                    cells.iter().map(|cell| format!("{{{}}}", spell(cell))).collect();
                self.lines.push(format!(r"{glue}\oneline{{{strut}\row{cells}}}"));
            }
        }
        let room = if self.metrics.worksheet { 7 } else { 3 };
        self.lines.push(format!(r"\nobreak\vskip{room}pt\oneline{{{}}}", rule("0pt")));
    }

    fn figure(&mut self, Figure { number, width, height, strokes }: &Figure) {
        self.lines.extend(number.map(|number| format!(r"\oneline{{\strut({number})}}\nobreak")));
        let left = (self.metrics.columns.saturating_sub(*width)) / 2;
        self.lines.push(format!(
            r"\oneline{{\hskip{left}\unitlength\hanging{{\begin{{picture}}({width},{height})"
        ));
        for Stroke { is_bar, text, span, level } in strokes {
            let (command, text) = if *is_bar { ("derive", text) } else { ("judge", &spell(text)) };
            self.lines.push(format!(
                r"  \{command}({},{level}){{{}}}{{{text}}}",
                span.start,
                span.len()
            ));
        }
        self.lines.push(r"\end{picture}}}\smallskip".into());
    }
}
