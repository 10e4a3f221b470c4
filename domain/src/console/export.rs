//! Orders as CSV for invoicing, written so that Excel reads it right and runs nothing in it.

use futures_util::{Stream, stream};

use super::Staff;
use super::orders::{self, Filter, Row};
use crate::error::Fault;
use crate::services::Services;
use crate::subscription::Progress;

const ROWS_AT_ONCE: usize = 1000;
/// Without it, Excel reads the file in the system's code page.
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
const BILLING: [&str; 6] = ["company", "address", "country", "vat_id", "invoice_email", "order_number"];
const HEADER: [&str; 16] = [
    "subscription_id",
    "ordered_at",
    "state",
    "state_since",
    "product_id",
    "product",
    "subscription_name",
    "name",
    "email",
    "plan",
    "price",
    "currency",
    "interval",
    "trial_days",
    "payment",
    "payment_state",
];

/// The file in pieces, so that memory stays flat. Where the reader's language has a decimal comma, Excel expects
/// that in numbers, and semicolons between cells.
pub async fn export(
    services: &Services,
    staff: Staff,
    filter: Filter,
    language: &str,
) -> Result<impl Stream<Item = Result<Vec<u8>, Fault>> + use<>, Fault> {
    staff.event("orders.exported").record(&services.db).await?;
    let decimal_comma = services.wording.number(language, "0.5") == "0,5";
    let piece = move |(services, filter, after): (Services, Filter, Option<String>)| async move {
        let Some(after) = after else { return Ok(None) };
        let page = orders::page(&services, &filter, &after, ROWS_AT_ONCE).await?;
        let start = if after.is_empty() { BYTE_ORDER_MARK.to_vec() } else { Vec::new() };
        let delimiter = if decimal_comma { b';' } else { b',' };
        let mut file = csv::WriterBuilder::new()
            .delimiter(delimiter)
            .terminator(csv::Terminator::CRLF)
            .quote_style(csv::QuoteStyle::Always)
            .from_writer(start);
        if after.is_empty() {
            file.write_record(HEADER.iter().chain(&BILLING)).map_err(Fault::internal)?;
        }
        for row in &page.rows {
            file.write_record(cells(row, decimal_comma).into_iter().map(as_text)).map_err(Fault::internal)?;
        }
        Ok(Some((file.into_inner().map_err(Fault::internal)?, (services, filter, page.next))))
    };
    Ok(stream::try_unfold((services.clone(), filter, Some(String::new())), piece))
}

fn cells(row: &Row, decimal_comma: bool) -> Vec<String> {
    let time = |at: chrono::DateTime<chrono::Utc>| at.naive_utc().to_string().chars().take(19).collect();
    let state = match row.progress() {
        _ if row.deleted => "deleted",
        Progress::In(state) | Progress::Becoming(state) => state.name(),
        Progress::SettingUp => "setting-up",
        Progress::AwaitingPayment => "awaiting-payment",
        Progress::Failed => "failed",
    };
    let mut cells = vec![
        row.id.clone(),
        time(row.created_at),
        state.to_owned(),
        time(row.changed_at),
        row.product_id.clone().unwrap_or_default(),
    ];
    cells.extend([&row.product_name, &row.name, &row.full_name, &row.email].map(String::clone));
    cells.extend(row.agreement.as_ref().map_or_else(Default::default, |agreed| {
        [
            agreed.plan.clone(),
            agreed.price.amount().replace('.', if decimal_comma { "," } else { "." }),
            agreed.price.currency().to_owned(),
            agreed.interval.name().to_owned(),
            agreed.trial_days.to_string(),
            agreed.payment.map_or("", |way| way.name()).to_owned(),
        ]
    }));
    cells.push(row.payment_status.map_or("", |status| status.name()).to_owned());
    cells.extend(BILLING.map(|id| {
        row.billing
            .as_ref()
            .and_then(|billing| billing.get(id))
            .map(|values| values.concat())
            .unwrap_or_default()
    }));
    cells
}

/// A spreadsheet takes a leading apostrophe to mean that the cell is text.
fn as_text(cell: String) -> String {
    let formula = cell.starts_with(['\t', '\r', '\n'])
        || cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if formula { format!("'{cell}") } else { cell }
}
