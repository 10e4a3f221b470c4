//! One row's cells, checked.

use serde::Serialize;

use super::sheet::Cells;
use crate::account::{Email, Flaw, Name};
use crate::password::StoredHash;

#[derive(Serialize)]
pub(super) struct Row {
    line: u64,
    email: String,
    email_key: String,
    first_name: String,
    last_name: String,
    password_hash: Option<String>,
    imported_cost: Option<i32>,
    apim_user_id: Option<String>,
}

/// Databases and spreadsheets write an absent value in these ways.
fn present(cell: &str) -> Option<&str> {
    Some(cell).filter(|cell| {
        !cell.is_empty() && !["null", "\\n", "#n/a", "n/a"].contains(&cell.to_lowercase().as_str())
    })
}

fn apim_user_id(cell: &str) -> Result<&str, String> {
    // ARM and its exports write the id as a path.
    let id = cell.rsplit_once("/users/").map_or(cell, |(_, id)| id);
    if id == "1" {
        Err("APIM user 1 is the administrator, who is never linked".to_owned())
    } else if id.to_uppercase().contains("E+") {
        Err(format!(
            "the APIM user id {id:?} looks like a number that a spreadsheet has rounded; export the column as text"
        ))
    } else if id.is_empty()
        || id.len() > 80
        || id.contains(|c: char| c.is_control() || "*#&+:<>?/".contains(c))
    {
        Err(format!("{id:?} is not an APIM user id"))
    } else {
        Ok(id)
    }
}

impl Row {
    /// The error names every cause. It never repeats a hash, which may be a password in the wrong column.
    pub fn check(line: u64, [email, first_name, last_name, hash, user_id]: &Cells) -> Result<Self, String> {
        let email = Email::parse(email.trim_start_matches("mailto:")).ok_or_else(|| match email.as_str() {
            "" => "the e-mail address is missing".to_owned(),
            _ => format!("{:?} is not an e-mail address", email.chars().take(80).collect::<String>()),
        });
        let name = Name::parse(first_name, last_name)
            .map_err(|flaws| flaws.iter().map(describe).collect::<Vec<_>>().join("; "));
        // Django marks an account without a usable password with "!".
        let hash = present(hash).filter(|hash| !hash.starts_with('!'));
        let cost = hash
            .map(|hash| StoredHash::parse(hash).map(|hash| hash.cost()))
            .transpose()
            .map_err(|error| error.to_string());
        match (email, name, cost, present(user_id).map(apim_user_id).transpose()) {
            (Ok(email), Ok(name), Ok(imported_cost), Ok(user_id)) => Ok(Self {
                line,
                email_key: email.key(),
                email: email.as_str().to_owned(),
                first_name: name.first,
                last_name: name.last,
                password_hash: hash.map(str::to_owned),
                imported_cost,
                apim_user_id: user_id.map(str::to_owned),
            }),
            (email, name, cost, user_id) => Err([email.err(), name.err(), cost.err(), user_id.err()]
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join("; ")),
        }
    }
}

fn describe(flaw: &Flaw) -> String {
    match flaw {
        Flaw::NameTooLong { field, maximum } => format!("the {field} is longer than {maximum} characters"),
        Flaw::NameUnprintable { field } => {
            format!("the {field} holds a line break or another control character")
        }
        Flaw::NameMissing { field } => format!("the {field} is missing"),
        _ => "the name cannot be used".to_owned(),
    }
    .replace('_', " ")
}
