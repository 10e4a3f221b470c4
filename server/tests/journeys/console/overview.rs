//! The numbers on the console's first page.

use super::{owner, site};
use crate::harness::*;

#[tokio::test]
async fn the_overview_counts_sign_ups_orders_and_where_people_stop() {
    let app = site().await;
    app.import_flow(include_str!("../../../demo/enterprise.toml")).await;
    let olive = owner(&app).await;
    app.sql("UPDATE audit_events SET at = at - interval '60 days'").await;
    let (ada, bob) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    let answers = [("organisation", "Engines"), ("purpose", "Tables")];
    olive.begin_order("enterprise").await;
    bob.begin_order("enterprise").await.submit(&answers).await.press("Discard this order").await;
    ada.begin_order("enterprise").await.submit(&answers).await.confirm().await;

    let page = olive.open("/console").await;
    assert_eq!(page.texts_of(".chart .figure"), ["2", "1"]);
    assert_eq!(
        page.texts_of(".funnel li"),
        ["Your organisation 1 stopped here 3", "Review 1 stopped here 2", "Ordered 1"]
    );
    for range in ["90 days", "52 weeks"] {
        assert_eq!(page.click(range).await.texts_of(".chart .figure"), ["3", "1"]);
    }
    app.finish().await;
}
