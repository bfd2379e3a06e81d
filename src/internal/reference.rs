//! The function reference, as data.

use crate::face::Error;
use crate::face::stack::on_large_stack;
use crate::interp::help::{self, Entry, Section};
use serde_json::{Value as Json, json};

/// Each example is a whole script.
pub fn sections() -> Result<Json, Error> {
    let section = |section: &Section| {
        let import = if section.is_module { format!("use {}\n", section.name) } else { String::new() };
        let entry = |entry: &Entry| {
            json!({
                "name": entry.name,
                "aliases": entry.aliases,
                "signature": entry.signature,
                "description": entry.description(),
                "setup": format!("{}\n{import}", crate::builtins::EXAMPLE_SETUP),
                "example": entry.example,
            })
        };
        let entries: Json = section.entries.iter().map(entry).collect();
        let Section { name, introduction, is_module, .. } = section;
        json!({ "name": name, "introduction": introduction, "is_module": is_module, "entries": entries })
    };
    Ok(on_large_stack(help::sections)?.iter().map(section).collect())
}
