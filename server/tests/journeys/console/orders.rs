//! The list of orders, and its export for invoicing.

use std::collections::BTreeSet;

use super::{all_rows, decide, owner, request, site};
use crate::harness::*;

const INVOICED: &str = r#"
version = 1
product = "premium"
plans = [{ id = "monthly", name = "Monthly", price = "1049.50", currency = "EUR", interval = "month" }]
steps = [{ kind = "billing" }]
"#;

async fn export(list: &Page, language: &str) -> String {
    let request = request(list, reqwest::Method::GET, &list.link("Export as CSV"));
    let reply = request.header("accept-language", language).send().await.unwrap();
    assert_eq!(reply.headers()["content-type"], "text/csv; charset=utf-8");
    String::from_utf8(reply.bytes().await.unwrap().into()).unwrap()
}

#[tokio::test]
async fn orders_are_filtered_and_exported_so_that_excel_reads_them_and_runs_nothing() {
    let app = site().await;
    app.import_flow(INVOICED).await;
    let (olive, ada) = (owner(&app).await, app.sign_up(ADA).await);
    let billing = [
        ("company", "=HYPERLINK(\"x\")"),
        ("address", "Müller & Söhne; Łódź"),
        ("country", "DE"),
        ("order_number", "-1+2"),
    ];
    let review = ada.begin_order("premium").await.submit(&billing).await;
    let id = review.submit(&[("subscription_name", "@SUM(A1)")]).await.parameter("id");
    app.sql("UPDATE subscriptions SET created_at = '2025-01-31 23:59:59Z'").await;
    decide(&olive, &ada.subscribe("unlimited").await.0, "suspend", "").await;
    olive.subscribe("unlimited").await;

    let list = olive.open("/console/orders").await;
    for (filter, count) in [
        (&[][..], 3),
        (&[("product", "unlimited")], 2),
        (&[("product", "unlimited"), ("state", "active")], 1),
        (&[("payment", "invoice")], 1),
        (&[("payment", "card")], 0),
        (&[("email", " ADA@example.com ")], 2),
        (&[("from", "2025-01-31"), ("until", "2025-01-31")], 1),
        (&[("from", "2025-02-01")], 2),
    ] {
        assert_eq!(list.submit(filter).await.texts_of("tbody tr").len(), count, "{filter:?}");
    }
    olive.open("/console/orders.csv?from=31.01.2025").await.has_status(400);

    let invoiced = list.submit(&[("payment", "invoice")]).await;
    for (language, between, price) in [("en", ",", "1049.50"), ("de", ";", "1049,50")] {
        let file = export(&invoiced, language).await;
        assert!(file.starts_with(&format!("\u{feff}\"subscription_id\"{between}")), "{file}");
        let [_, row, ""] = file.split("\r\n").collect::<Vec<_>>()[..] else { panic!("{file}") };
        for cell in [&id, price, "'@SUM(A1)", "'=HYPERLINK(\"\"x\"\")", "Müller & Söhne; Łódź", "'-1+2"]
        {
            assert!(row.contains(&format!("\"{cell}\"")), "no {cell} in {row}");
        }
    }
    app.finish().await;
}

#[tokio::test]
async fn paging_loses_and_repeats_no_order_even_among_those_of_one_moment() {
    let app = site().await;
    let olive = owner(&app).await;
    app.sql(
        "INSERT INTO subscriptions (id, account_id, product_id, product_name, name, state)
         SELECT 'old-' || n, id, 'product-' || n % 20, 'Old', 'Number ' || n, 'cancelled'
         FROM accounts, generate_series(1, 2100) n",
    )
    .await;
    let rows = all_rows(olive.open("/console/orders?product=product-7").await).await;
    assert_eq!((rows.len(), BTreeSet::from_iter(&rows).len()), (105, 105));
    let file = export(&olive.open("/console/orders").await, "en").await;
    assert_eq!((file.lines().count(), BTreeSet::from_iter(file.lines()).len()), (2101, 2101));
    assert_eq!(file.matches('\u{feff}').count(), 1);
    app.finish().await;
}
