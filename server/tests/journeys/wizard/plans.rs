//! Plans, prices and billing details, and what an order records of them.

use super::{BILLING, INVOICED, orders, review_invoiced, with_flow};
use crate::harness::*;

#[tokio::test]
async fn an_order_keeps_its_version_answers_price_and_terms() {
    let (app, ada) = with_flow(INVOICED).await;
    let questions = ada.begin_order("pro").await.submit(&[("plan", "monthly")]).await;
    app.import_flow(&INVOICED.replace("49.00", "59.00").replace("use_case", "purpose")).await;

    let review = questions.submit(&[("use_case", "internal")]).await.submit(&BILLING).await;
    review.shows("€49.00 per month").shows("First 14 days free").shows("By invoice").shows("United Kingdom");
    ada.begin_order("pro").await.confirm().await.shows("You are subscribed");
    app.arm("PATCH", "products/pro", json!({ "terms": "Other terms." })).await;

    let order = &orders(&ada).await[0];
    assert_eq!([&order["plan"]["price"], &order["plan"]["payment"]], ["49.00", "invoice"]);
    assert_eq!(order["answers"], json!({ "use_case": "internal" }));
    assert!(order["terms"].as_str().unwrap().starts_with("Billed in advance."));
    assert_eq!(app.count("orders WHERE terms_accepted_at BETWEEN created_at AND now()").await, 1);
    ada.open("/account").await.shows("Monthly · €49.00 per month").shows("Active");
    ada.begin_order("pro").await.shows("€59.00 per month");
    app.finish().await;
}

#[tokio::test]
async fn billing_is_checked_recorded_and_prefilled_the_next_time() {
    let (app, ada) = with_flow("version = 1\nproduct = '*'\n[[steps]]\nkind = 'billing'").await;
    let step = ada.begin_order("unlimited").await;
    assert_eq!(step.form().value("invoice_email"), ADA);
    let empty = step.submit(&[("invoice_email", "")]).await;
    for field in ["company", "address", "country", "invoice_email"] {
        assert!(empty.has(&format!("#{field}-error[role=alert]")), "{field} is not required");
    }
    let details = [
        ("company", "Müller & Söhne"),
        ("address", "Hauptstraße 1\n10115 Berlin"),
        ("country", "DE"),
        ("vat_id", "DE123456789"),
        ("invoice_email", "invoices@example.com"),
        ("order_number", "PO 7"),
    ];
    for wrong in ["DE12345", "DEABCDEFGHI", "hello"] {
        step.form().fill(&details).fill(&[("vat_id", wrong)]).send().await.faults("vat_id", "VAT id");
    }
    step.form().fill(&details).alter(&[("country", "XX")]).send().await.faults("country", "options shown");
    step.form().fill(&details).fill(&[("vat_id", "de 123.456.789")]).send().await.confirm().await;

    let (recorded, next) = (orders(&ada).await, ada.begin_order("insights").await.form());
    for (field, value) in details {
        assert_eq!(recorded[0]["billing"][field], value);
        assert_eq!(next.value(field), value);
    }
    app.sign_up(BOB).await.begin_order("insights").await.lacks("Müller");
    app.finish().await;
}

#[tokio::test]
async fn money_is_exact_and_written_in_the_readers_way() {
    let plans = [
        ("EUR", "1234.50", "€1,234.50", "1.234,50 €"),
        ("JPY", "5000", "¥5,000", "5.000 ¥"),
        ("KWD", "1.005", "KWD 1.005", "1,005 KWD"),
        // Through a float, this one comes to 1,998 cents.
        ("USD", "19.99", "$19.99", "19,99 $"),
    ];
    let mut flow = "version = 1\nproduct = 'unlimited'\nsteps = [{ kind = 'plan' }]\n".to_owned();
    for (code, price, ..) in plans {
        flow += &format!(
            "[[plans]]\nid = '{code}'\nname = 'Plan'\nprice = '{price}'\ncurrency = '{code}'\ninterval = 'month'\n"
        );
    }
    let (app, ada) = with_flow(&flow).await;
    let english = ada.begin_order("unlimited").await;
    let german = ada.with_header("accept-language", "de").begin_order("unlimited").await;
    assert_eq!(english.texts_of(".price"), plans.map(|plan| format!("{} per month", plan.2)));
    assert_eq!(german.texts_of(".price"), plans.map(|plan| format!("{} pro Monat", plan.3)));

    english.submit(&[("plan", "USD")]).await.confirm().await;
    assert_eq!(orders(&ada).await[0]["plan"]["price"], "19.99");
    app.finish().await;
}

#[tokio::test]
async fn a_renewed_subscription_keeps_its_plan() {
    let (app, ada) = with_flow(INVOICED).await;
    let id = review_invoiced(&ada, "yearly").await.confirm().await.parameter("id");
    app.set_state("subscriptions", &id, "expired").await;
    let page = ada.open(&format!("/account/subscription?id={id}")).await.click("Renew subscription").await;
    page.shows("€490.00 per year").confirm().await.shows("Active").shows("€490.00 per year");
    app.finish().await;
}
