//! Amounts, prices and dates, as the pages write them.

use chrono::DateTime;

use crate::stripe::account::Plan;

const WITHOUT_DECIMALS: &str = "bif clp djf gnf jpy kmf krw mga pyg rwf ugx vnd vuv xaf xof xpf";
const WITH_THREE_DECIMALS: &str = "bhd jod kwd omr tnd";

pub fn money(amount: i64, currency: &str) -> String {
    let code = currency.to_uppercase();
    if WITHOUT_DECIMALS.contains(currency) {
        format!("{amount} {code}")
    } else if WITH_THREE_DECIMALS.contains(currency) {
        format!("{}.{:03} {code}", amount / 1_000, amount % 1_000)
    } else {
        format!("{}.{:02} {code}", amount / 100, amount % 100)
    }
}

pub fn price(plan: &Plan) -> String {
    let amount = money(plan.amount(), &plan.currency);
    match plan.interval_count {
        1 => format!("{amount} per {}", plan.interval),
        count => format!("{amount} every {count} {}s", plan.interval),
    }
}

pub fn date(time: i64) -> String {
    DateTime::from_timestamp(time, 0).unwrap_or_default().format("%-d %B %Y").to_string()
}

pub fn status(status: &str) -> String {
    status.replace('_', " ")
}
