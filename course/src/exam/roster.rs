//! Reads the students' names: one a line, or a table as a spreadsheet or a course's site saves it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::{Result, files};

const LARGEST: u64 = 16 << 20;
const MOST_STUDENTS: usize = 10_000;
/// In letters.
const LONGEST_NAME: usize = 200;
/// A title may take so many rows above the headings.
const LONGEST_TITLE: usize = 10;

/// The headings of columns, in lower case and with only their letters and digits.
const WHOLE: &str = "name names fullname studentname student students displayname sortablename";
const FIRST: &str = "firstname first givenname givennames forename vorname prénom nombre";
const LAST: &str = "lastname last surname familyname nachname nom apellidos apellido";

/// A row's line in the file, and its cells.
type Row = (u64, Vec<String>);

/// The names in a file, in order.
pub fn read(path: &Path) -> Result<Vec<String>> {
    let (mut bytes, file) = (vec![], path.display());
    let opened = File::open(path).and_then(|it| it.take(LARGEST + 1).read_to_end(&mut bytes));
    if opened.map_err(files::cannot("read", path))? as u64 > LARGEST {
        return Err(format!("{file} is too large: the limit is {} MB", LARGEST >> 20));
    }
    let text = garter_parse::decode(&bytes).ok().filter(|text| !text.starts_with("{\\rtf"));
    let text = text.ok_or(format!("{file} is not plain text: save it as CSV"))?;
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    let names = names(&text, ending == "csv" || ending == "tsv");
    match names.map_err(|(line, why)| format!("{file}:{line}: {why}"))? {
        names if names.is_empty() => Err(format!("{file} has no names in it")),
        names if names.len() > MOST_STUDENTS => {
            Err(format!("{file} has too many names: the limit is {MOST_STUDENTS}"))
        }
        names => Ok(names),
    }
}

/// The names, or else the line that is at fault and why.
fn names(text: &str, is_a_table: bool) -> std::result::Result<Vec<String>, (u64, &'static str)> {
    let (rows, columns, width) = match table(text, is_a_table) {
        Some(found) => found,
        None if is_a_table => {
            return Err((1, "no column is headed `name`, nor two `first name` and `last name`"));
        }
        None => ((1..).zip(text.lines().map(|line| vec![line.into()])).collect(), vec![0], 1),
    };
    let (mut names, has_a_lone_quote) = (vec![], text.matches('"').count() % 2 == 1);
    for (line, cells) in rows.iter().filter(|(_, cells)| !is_empty(cells)) {
        let parts = columns.iter().filter_map(|&column| cells.get(column));
        let words = parts.flat_map(|it| it.split(|it: char| it.is_whitespace() || it.is_control()));
        let name = Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ");
        if has_a_lone_quote && cells.iter().any(|cell| cell.contains('\n')) {
            return Err((*line, "a quotation mark is never closed"));
        } else if !is_empty(cells.get(width..).unwrap_or_default()) {
            return Err((
                *line,
                "this row has more cells than the first: put a name with a comma in quotes",
            ));
        } else if name.chars().count() > LONGEST_NAME {
            return Err((*line, "this is too long for a name: the limit is 200 letters"));
        } else if name == "Points Possible" || name.is_empty() && names.is_empty() {
            // Canvas puts such rows below its headings.
        } else if name.is_empty() {
            return Err((*line, "this row has no name: fill it in, or delete the row"));
        } else {
            names.push(name);
        }
    }
    Ok(names)
}

/// The rows below the headings, the columns that make up a name, and how many columns there are.
fn table(text: &str, is_a_table: bool) -> Option<(Vec<Row>, Vec<usize>, usize)> {
    // Tabs come first, so that in a table of one column a name may have a comma.
    let readings = [b'\t', b',', b';', b'|'].map(|delimiter| rows(text, delimiter));
    let headed = readings.iter().flat_map(|rows| {
        rows.iter().enumerate().take(LONGEST_TITLE).filter_map(|(index, (_, cells))| {
            // Further down a list of names, someone may be called Student.
            let is_wider = cells.len() > 2 || rows[0].1.len() < cells.len();
            let columns = name_columns(cells).filter(|_| is_a_table || index == 0 || is_wider)?;
            Some((&rows[index + 1..], columns, cells.len()))
        })
    });
    if let Some((rows, columns, width)) = headed.rev().max_by_key(|found| found.2) {
        return Some((rows.to_vec(), columns, width));
    }
    // With no headings, one column must be all that is not numbers or addresses.
    let width = |rows: &Vec<Row>| rows.first().map_or(1, |(_, cells)| cells.len());
    let rows = readings.into_iter().rev().max_by_key(width).filter(|_| is_a_table)?;
    let width = width(&rows);
    let may_be_a_name = |cell: &String| {
        !cell.trim().is_empty() && !cell.contains(|it: char| it.is_ascii_digit() || it == '@')
    };
    let columns =
        Vec::from_iter((0..width).filter(|&at| width == 1 || may_be_a_name(&rows[0].1[at])));
    (columns.len() == 1).then_some((rows, columns, width))
}

fn rows(text: &str, delimiter: u8) -> Vec<Row> {
    let mut builder = csv::ReaderBuilder::new();
    let reader =
        builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        (
            record.position().map_or(0, csv::Position::line),
            record.iter().map(String::from).collect(),
        )
    };
    reader.into_records().flatten().map(row).filter(|(_, cells): &Row| !is_empty(cells)).collect()
}

fn name_columns(headings: &[String]) -> Option<Vec<usize>> {
    let plain =
        |heading: &String| heading.to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
    let column = |known: &str| {
        known.split(' ').find_map(|name| headings.iter().position(|heading| plain(heading) == name))
    };
    match (column(FIRST), column(WHOLE), column(LAST)) {
        // Beside a surname, `name` is the given one.
        (Some(first), _, Some(last)) | (None, Some(first), Some(last)) => Some(vec![first, last]),
        // In German it is the other way round.
        (Some(first), Some(last), None) if plain(&headings[first]) == "vorname" => {
            Some(vec![first, last])
        }
        (_, whole, _) => whole.map(|whole| vec![whole]),
    }
}

fn is_empty(cells: &[String]) -> bool {
    cells.iter().all(|cell| cell.trim().is_empty())
}

#[cfg(test)]
mod tests {
    use super::names;

    #[test]
    fn every_way_of_saving_gives_the_same_names() {
        for (text, is_a_table) in [
            ("Ada Byron\n\n  Alan   Turing \n", false),
            ("Name\nAda Byron\nAlan Turing", false),
            ("Ada Byron\n\"Alan Turing\"\n", true),
            ("ID,Full Name,Email\n1,Ada Byron,a@x\n,,\n2,\"Alan\nTuring\",b@x\n", true),
            ("sep=;\nCompilers;;\nLast name;First name;ID\nByron;Ada;1\nTuring;Alan;2\n", true),
            ("Name\tSurname\nAda\tByron\nAlan\tTuring\n", false),
            (
                "Student,ID\n,Manual Posting\n    Points Possible,\nAda Byron,1\nAlan Turing,2\n",
                true,
            ),
            ("1,Ada Byron,a@x\n2,Alan Turing,b@x\n", true),
        ] {
            assert_eq!(names(text, is_a_table).unwrap(), ["Ada Byron", "Alan Turing"], "{text}");
        }
    }

    #[test]
    fn a_name_may_have_a_comma_or_look_like_a_heading() {
        assert_eq!(names("Byron, Ada\nStudent\n", false).unwrap(), ["Byron, Ada", "Student"]);
        assert_eq!(
            names("Byron, Ada\nStudent, Test\n", false).unwrap(),
            ["Byron, Ada", "Student, Test"]
        );
        assert_eq!(names("Student 1\nStudent 2\n", true).unwrap(), ["Student 1", "Student 2"]);
        assert_eq!(names("name\nByron, Ada\n", true).unwrap(), ["Byron, Ada"]);
        assert_eq!(names("name,id\n\"Byron, Ada\",1\n", true).unwrap(), ["Byron, Ada"]);
    }

    #[test]
    fn what_might_lose_a_student_is_refused_at_its_line() {
        for (text, line, words) in [
            ("Byron,Ada\nTuring,Alan\n", 1, "no column"),
            ("name,id\nAda,1\n\"Alan,2\nGrace,3\n", 3, "never closed"),
            ("name,id\nByron, Ada,1\n", 2, "more cells"),
            ("name,id\nAda,1\n,2\n", 3, "no name"),
        ] {
            let (at, why) = names(text, true).unwrap_err();
            assert!(at == line && why.contains(words), "{text}: {at}: {why}");
        }
    }
}
