//! Wording, dates and prices in the reader's language, for use while a page is drawn.

use chrono::{DateTime, Utc};
use domain::flow::Interval;
use domain::money::Money;
use domain::wording::Message;
use leptos::prelude::expect_context;

use crate::site::web::Visit;

pub(crate) fn visit() -> Visit {
    expect_context()
}

pub(crate) fn t(message: impl Into<Message>) -> String {
    visit().text(message)
}

pub(crate) fn date(at: DateTime<Utc>) -> String {
    let visit = visit();
    visit.services().wording.date(&visit.client.language, at.date_naive())
}

pub(crate) fn moment(at: DateTime<Utc>) -> String {
    t(Message::new("moment")
        .with("date", date(at))
        .with("time", at.time().to_string().get(..5).unwrap_or_default()))
}

/// "€49.00 per month", or "Free".
pub(crate) fn price(amount: &Money, interval: Interval) -> String {
    let visit = visit();
    if amount.is_zero() {
        return t("price-free");
    }
    t(Message::new("price")
        .part(interval.name())
        .with("amount", amount.text(&visit.services().wording, &visit.client.language)))
}
