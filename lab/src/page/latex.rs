//! Sets a page in LaTeX. The lines are already broken, so TeX has only to break the pages.
//!
//! A fragment needs no package, and leaves no definition behind it.

use super::figure::{Figure, Stroke, figures};
use super::letters::{self, spell};
use super::table::{Fitted, GAP, Table};
use super::{Block, Metrics, Page};

/// The text fits both A4 and US letter.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage[textwidth=17cm, textheight=23cm, centering]{geometry}
\begin{document}
";

/// `\unitlength` is the width of a column. `\needs` turns the page if so many lines are not left.
const DEFINITIONS: &str = r"\setlength{\unitlength}{\fontcharwd\font`x}\frenchspacing
\def\words#1{{\usefont{OT1}{cmr}{bx}{n}#1}}
\def\blank#1{\rule[-2pt]{#1\unitlength}{0.2pt}}
\def\codepoint#1#2{\makebox[3\unitlength]{\fboxsep=0.7pt\fboxrule=0.2pt\raisebox{-1pt}{%
  \fbox{\vbox{\fontsize{5}{4}\usefont{OT1}{cmr}{m}{n}\hbox{#1}\hbox{#2}}}}}}
\def\cell#1#2{\makebox[#1\unitlength][l]{#2}}
\def\needs#1#2{\ifinner\else\ifdim\dimexpr\pagegoal-\pagetotal<#1\baselineskip\newpage#2\fi\fi}
\def\across#1{\hrule width #1\unitlength}
\def\judge(#1,#2)#3#4{\put(#1,#2){\makebox[#3\unitlength]{\raisebox{0.7\unitlength}{#4}}}}
\def\derive(#1,#2)#3#4{\put(#1,#2){\raisebox{0.3\unitlength}{\rule{#3\unitlength}{0.4pt}}%
  \raisebox{-0.2\unitlength}{\fontsize{7}{7}\usefont{OT1}{cmr}{m}{n}\ #4}}}
";

/// A row of a table with more lines than this may be broken across pages.
const MOST_KEPT_TOGETHER: usize = 10;

impl Page {
    /// A whole document, for `pdflatex`.
    pub fn latex(&self) -> String {
        let title = format!("\\section*{{{}}}\n", self.title);
        [PREAMBLE, &title, &self.set(9, 100), "\\end{document}\n"].concat()
    }

    /// LaTeX for `\input`. It fits the narrow lines of the class `article`.
    pub fn latex_fragment(&self) -> String {
        self.set(8, 80)
    }

    fn set(&self, points: usize, columns: usize) -> String {
        let line = if self.worksheet { 4 } else { 3 };
        let metrics = Metrics { columns, line, tallest: 115, letter: letters::width };
        let mut latex =
            Latex { lines: vec![], metrics, leading: points + 3, roomy: self.worksheet };
        let font =
            format!(r"\fontsize{{{points}}}{{{}}}\usefont{{OT1}}{{cmtt}}{{m}}{{n}}", latex.leading);
        self.blocks.iter().for_each(|block| latex.block(block));
        format!("\\par\\begingroup\n{font}\n{DEFINITIONS}{}\n\\endgroup\n", latex.lines.join("\n"))
    }
}

struct Latex {
    lines: Vec<String>,
    metrics: Metrics,
    leading: usize,
    roomy: bool,
}

impl Latex {
    fn block(&mut self, block: &Block) {
        self.lines.push(format!("\n\\vskip {}pt", self.leading));
        match block {
            Block::Heading(words, name) => {
                let name = &self.metrics.wrap(name, self.metrics.columns / 2, 0)[0];
                self.lines.push(format!(
                    r"\needs{{9}}{{}}\hbox{{\words{{{words}}}\ {}}}\nobreak\vskip-6pt\nobreak",
                    spell(name)
                ));
            }
            Block::Listing(program) if !program.contains(super::BLANK) => {
                program.lines().for_each(|line| self.formula(line, false));
            }
            Block::Listing(program) => program.lines().for_each(|line| self.formula(line, true)),
            Block::Formulas(formulas) => {
                formulas.iter().for_each(|line| self.formula(line, self.roomy))
            }
            Block::Table(table) => self.table(table),
            Block::Derivations(inferences, roots) => {
                let (figures, notes) = figures(inferences, roots, self.metrics);
                figures.into_iter().for_each(|figure| self.figure(figure));
                notes.iter().for_each(|note| self.formula(note, false));
            }
        }
    }

    fn formula(&mut self, text: &str, roomy: bool) {
        let room = if roomy { r"\medskip" } else { "" };
        let lines = self.metrics.flow(text).into_iter();
        self.lines.extend(lines.map(|line| format!(r"\hbox{{\strut {}}}{room}", spell(&line))));
    }

    fn table(&mut self, table: &Table) {
        let Fitted { widths, rows } = table.fit(self.metrics);
        let total = widths.iter().sum::<usize>() + GAP * (widths.len() - 1);
        let parameters: String = (1..=widths.len()).map(|number| format!("#{number}")).collect();
        let cells =
            widths.iter().zip(1..).map(|(width, number)| format!(r"\cell{{{width}}}{{#{number}}}"));
        let cells = Vec::from_iter(cells).join(&format!(r"\hskip{GAP}\unitlength"));
        let headings = table
            .headings
            .iter()
            .map(|heading| format!(r"{{\words{{{}}}}}", heading.replace('#', r"\#")));
        let rule = format!(r"\across{{{total}}}");
        self.lines.push(format!(r"\def\row{parameters}{{\hbox{{\strut{cells}}}}}"));
        let headings = format!(
            r"{rule}\nobreak\vskip2pt\row{}\nobreak\vskip1pt{rule}\nobreak",
            String::from_iter(headings)
        );
        self.lines.push(format!(r"\def\headings{{{headings}}}\needs{{6}}{{}}\headings"));
        for row in rows {
            self.lines
                .push(format!(r"\needs{{{}}}\headings", row.len().min(MOST_KEPT_TOGETHER) + 2));
            self.lines.push(format!(r"\vskip{}pt", if self.roomy { 9 } else { 2 }));
            for (number, cells) in row.iter().enumerate() {
                let glue = if (1..MOST_KEPT_TOGETHER).contains(&number) { r"\nobreak" } else { "" };
                let cells: String =
                    cells.iter().map(|cell| format!("{{{}}}", spell(cell))).collect();
                self.lines.push(format!(r"{glue}\row{cells}"));
            }
        }
        self.lines.push(format!(r"\nobreak\vskip3pt{rule}"));
    }

    fn figure(&mut self, Figure { number, width, height, strokes }: Figure) {
        self.lines.extend(number.map(|number| format!(r"\hbox{{({number})}}\nobreak")));
        let left = (self.metrics.columns.saturating_sub(width)) / 2;
        self.lines.push(format!(
            r"\moveright{left}\unitlength\hbox{{\begin{{picture}}({width},{height})"
        ));
        for Stroke { is_bar, text, span, level } in strokes {
            let (command, text) = if is_bar { ("derive", text) } else { ("judge", spell(&text)) };
            self.lines.push(format!(
                r"  \{command}({},{level}){{{}}}{{{text}}}",
                span.start,
                span.len()
            ));
        }
        self.lines.push(r"\end{picture}}\bigskip".into());
    }
}
