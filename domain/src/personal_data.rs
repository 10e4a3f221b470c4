//! All that we hold about a person, for them to download. Hashes and secrets are left out.

use serde_json::{Value, json};
use uuid::Uuid;

use crate::account::SignedIn;
use crate::audit::Event;
use crate::error::Fault;
use crate::services::Services;
use crate::subscription::Order;

pub async fn download(services: &Services, person: &SignedIn) -> Result<Value, Fault> {
    let id = person.account.id;
    let mut transaction = services.db.begin().await?;
    let mut data: Value = sqlx::query_scalar(
        "SELECT jsonb_build_object(
             'account', (SELECT to_jsonb(a) FROM (
                 SELECT id, email, first_name, last_name, language, profile, terms, terms_accepted_at, apim_user_id,
                        password_hash IS NOT NULL AS has_password, totp_secret IS NOT NULL AS has_second_factor, created_at
                 FROM accounts WHERE id = $1) a),
             'sessions', ARRAY(SELECT to_jsonb(s) FROM (
                 SELECT user_agent, address, created_at, last_seen_at FROM sessions WHERE account_id = $1) s),
             'identities', ARRAY(SELECT to_jsonb(i) FROM (
                 SELECT issuer, subject, created_at FROM identities WHERE account_id = $1) i),
             'subscriptions', ARRAY(SELECT to_jsonb(s) FROM (
                 SELECT id, name, product_id, order_id, state, reason, created_at FROM subscriptions WHERE account_id = $1) s),
             'payments', ARRAY(SELECT to_jsonb(p) FROM (
                 SELECT subscription_id, status, customer_id, stripe_subscription_id, period_end, ends_at FROM payments
                 WHERE subscription_id IN (SELECT id FROM subscriptions WHERE account_id = $1)) p),
             'history', ARRAY(SELECT to_jsonb(e) FROM (
                 SELECT at, action, actor, object FROM audit_events WHERE account_id = $1 ORDER BY id) e))",
    )
    .bind(id)
    .fetch_one(&mut *transaction)
    .await?;
    let ids =
        sqlx::query_as("SELECT id, terms FROM orders WHERE account_id = $1 ORDER BY created_at").bind(id);
    let ids: Vec<(Uuid, Option<String>)> = ids.fetch_all(&mut *transaction).await?;
    let mut orders = Vec::new();
    for (order_id, terms) in ids {
        let Some(order) = Order::load(&mut transaction, order_id, id).await? else { continue };
        let mut order = order.to_json();
        order["terms"] = json!(terms);
        orders.push(order);
    }
    data["orders"] = orders.into();
    Event::own("data.downloaded", id).record(&mut *transaction).await?;
    transaction.commit().await?;
    Ok(data)
}
