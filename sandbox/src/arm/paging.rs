//! Filters a list and cuts it into pages, small ones, so that a client which ignores `nextLink` fails early.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{
    call::{Call, within_service},
    filter::Filter,
    reply::{Outcome, Problem, Reply},
};

const PAGE_SIZE: usize = 5;

pub fn page(call: &Call, filter_fields: &[&str], entities: impl Iterator<Item = Value>) -> Outcome {
    let malformed =
        || Problem::invalid_field("$filter", "The filter is malformed or names an unknown field.");
    let filter =
        call.parameter("$filter").map(|source| Filter::parse(source, filter_fields).ok_or_else(malformed));
    let filter = filter.transpose()?;
    let top = number(call, "$top", 1)?.unwrap_or(PAGE_SIZE);
    let skip = number(call, "$skip", 0)?.unwrap_or(0);

    let matching: Vec<_> = entities
        .filter(|entity| {
            filter.as_ref().is_none_or(|filter| filter.matches(&|field| spellings(entity, field)))
        })
        .collect();
    let value: Vec<_> = matching.iter().skip(skip).take(top).collect();
    let mut body = json!({ "value": value, "count": matching.len() });
    if skip + top < matching.len() {
        let mut link = call.own_url();
        for name in ["$filter", "expandGroups"] {
            if let Some(value) = call.parameter(name) {
                link += &format!(
                    "&{}={}",
                    name.replace('$', "%24"),
                    utf8_percent_encode(value, NON_ALPHANUMERIC)
                );
            }
        }
        body["nextLink"] = format!("{link}&%24top={top}&%24skip={}", skip + top).into();
    }
    Ok(Reply::ok(body))
}

fn number(call: &Call, name: &str, least: i32) -> Result<Option<usize>, Problem> {
    let parse = |text: &str| text.parse::<i32>().ok().filter(|number| *number >= least)?.try_into().ok();
    let invalid = || Problem::invalid_field(name, format!("{name} must be a whole number from {least}."));
    call.parameter(name).map(|text| parse(text).ok_or_else(invalid)).transpose()
}

fn spellings(entity: &Value, field: &str) -> Vec<String> {
    let text = |name: &str| entity["properties"][name].as_str();
    let relative = |name: &str| text(name).and_then(within_service);
    let forms = match field {
        "name" => [entity["name"].as_str(), None],
        "userId" => [relative("ownerId").and_then(|path| path.strip_prefix("/users/")), None],
        "productId" => [relative("scope").and_then(|path| path.strip_prefix("/products/")), None],
        _ => [text(field), relative(field)],
    };
    forms.into_iter().flatten().map(String::from).collect()
}
