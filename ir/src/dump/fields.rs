//! The fields of the header that are checked as they are read, so that a fault has its place.

use serde::{Deserialize, Deserializer, de::Error};

use crate::{FORMAT_VERSION, Source};

pub(crate) fn version<'de, D: Deserializer<'de>>(reader: D) -> Result<u32, D::Error> {
    match u32::deserialize(reader)? {
        FORMAT_VERSION => Ok(FORMAT_VERSION),
        other => Err(Error::custom(format!(
            "it has format version {other}, but this compiler reads version {FORMAT_VERSION}"
        ))),
    }
}

pub(crate) fn level<'de, D: Deserializer<'de>>(reader: D) -> Result<u8, D::Error> {
    match u8::deserialize(reader)? {
        level @ 0..=2 => Ok(level),
        other => Err(Error::custom(format!("the level is 0, 1 or 2, not {other}"))),
    }
}

pub(crate) fn sources<'de, D: Deserializer<'de>>(reader: D) -> Result<Vec<Source>, D::Error> {
    let sources = Vec::deserialize(reader)?;
    if sources.is_empty() {
        Err(Error::custom("it needs at least one source"))
    } else {
        Ok(sources)
    }
}

/// A text is written as the list of its lines, each with its line end.
pub(crate) mod lines {
    use serde::{Deserialize, Deserializer, Serializer};

    pub(crate) fn serialize<S: Serializer>(text: &str, writer: S) -> Result<S::Ok, S::Error> {
        writer.collect_seq(text.split_inclusive('\n'))
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(reader: D) -> Result<String, D::Error> {
        Ok(Vec::<String>::deserialize(reader)?.concat())
    }
}
