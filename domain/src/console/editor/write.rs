//! Writes a flow as a person would: a section for each plan, step and field, and everything else on one line.

use toml::{Table, Value};

const SECTIONS: [&str; 3] = ["plans", "steps", "fields"];

pub(super) fn to_toml(root: &Table) -> String {
    let mut text = String::new();
    write(root, "", &mut text);
    text
}

fn write(table: &Table, prefix: &str, text: &mut String) {
    let (sections, lines): (Vec<_>, Vec<_>) =
        table.iter().partition(|(key, value)| SECTIONS.contains(&key.as_str()) && value.is_array());
    for (key, value) in lines {
        *text += &match value.as_array().filter(|_| key == "options") {
            Some(options) => format!(
                "options = [\n{}]\n",
                options.iter().map(|option| format!("    {option},\n")).collect::<String>()
            ),
            None => format!("{key} = {value}\n"),
        };
    }
    for (key, parts) in sections {
        for part in parts.as_array().into_iter().flatten().filter_map(Value::as_table) {
            *text += &format!("\n[[{prefix}{key}]]\n");
            write(part, &format!("{prefix}{key}."), text);
        }
    }
}
