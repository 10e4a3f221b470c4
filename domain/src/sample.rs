//! Sample data for `vestibule demo`. Nothing else calls this, so a served site has no account that it did not get.

use chrono::{Duration, Utc};
use serde_json::{Value, json};
use sqlx::PgConnection;
use uuid::Uuid;

use crate::account::{self, Account, MirrorUser};
use crate::apim::SubscriptionState::{Active, Submitted};
use crate::audit::Actor;
use crate::error::Fault;
use crate::queue::Job;
use crate::services::Services;
use crate::{flow, queue, subscription};

const DEVELOPERS: i64 = 18;

pub struct OwnersKeys {
    pub totp_secret: String,
    pub recovery_codes: Vec<String>,
}

/// Makes sure that the owner can sign in with `password`, and fills a database that is empty.
pub async fn seed(services: &Services, owner: &str, password: &str) -> Result<OwnersKeys, Fault> {
    let hash = services.hasher.hash(password).await?;
    let mut transaction = services.db.begin().await?;
    if sqlx::query_scalar("SELECT NOT EXISTS (SELECT FROM accounts)").fetch_one(&mut *transaction).await? {
        for number in 1..=DEVELOPERS {
            developer(services, &mut transaction, number).await?;
        }
    }
    let owner = account(&mut transaction, owner, "Owner", Some(&hash), 0).await?;
    let (totp_secret, recovery_codes) =
        account::install_second_factor(services, &mut transaction, &owner).await?;
    // No request will try these jobs, so they need no head start. Users come before their subscriptions.
    let hurry = sqlx::query(
        "UPDATE jobs SET run_at = now() - interval '1 second' * (kind = $1)::integer WHERE created_at = now()",
    );
    hurry.bind(MirrorUser::KIND).execute(&mut *transaction).await?;
    transaction.commit().await?;
    Ok(OwnersKeys { totp_secret, recovery_codes })
}

/// Whether the worker has taken the sample subscriptions to APIM.
pub async fn is_in_place(services: &Services) -> Result<bool, Fault> {
    let query = sqlx::query_scalar(
        "SELECT NOT EXISTS (SELECT FROM subscriptions JOIN accounts ON accounts.id = account_id
                            WHERE email LIKE 'developer%@example.org' AND state IS NULL AND wanted_state IS NOT NULL)",
    );
    Ok(query.fetch_one(&services.db).await?)
}

async fn account(
    connection: &mut PgConnection,
    email: &str,
    last_name: &str,
    hash: Option<&str>,
    days_ago: i64,
) -> Result<Account, Fault> {
    let id = Uuid::new_v4();
    let upsert = sqlx::query_as(
        "INSERT INTO accounts (id, email, email_key, first_name, last_name, password_hash, language, apim_user_id, created_at)
         VALUES ($1, $2, $2, 'Sample', $3, $4, 'en', $5, $6) ON CONFLICT (email_key) DO UPDATE SET password_hash = $4 RETURNING *",
    );
    let upsert = upsert
        .bind(id)
        .bind(email)
        .bind(last_name)
        .bind(hash)
        .bind(id.simple().to_string())
        .bind(Utc::now() - Duration::days(days_ago));
    let account: Account = upsert.fetch_one(&mut *connection).await?;
    if account.id == id {
        queue::enqueue(connection, &MirrorUser::new_user(id)).await?;
    }
    Ok(account)
}

async fn developer(services: &Services, connection: &mut PgConnection, number: i64) -> Result<(), Fault> {
    let days_ago = (DEVELOPERS - number).pow(2) / 11;
    let person = account(
        connection,
        &format!("developer{number}@example.org"),
        &format!("Developer {number}"),
        None,
        days_ago,
    )
    .await?;
    let company = format!("Sample Company {number}");
    let billing = json!({ "company": [company], "address": ["1 Example Street\nBerlin"], "country": ["DE"], "invoice_email": [person.email] });
    let (product, name, mut answers, steps, billing) = match number % 3 {
        _ if number > DEVELOPERS - 2 => (
            "enterprise",
            "Enterprise",
            json!({ "organisation": [company], "purpose": ["Order tracking for our customers."] }),
            1,
            None,
        ),
        0 => ("insights", "Insights", json!({ "project": ["Sales dashboard"], "stage": ["idea"] }), 1, None),
        _ => ("pro", "Pro", json!({ "plan": ["monthly"], "use_case": ["internal"] }), 3, Some(billing)),
    };
    if let (Some(answers), Some(Value::Object(billing))) = (answers.as_object_mut(), &billing) {
        answers.extend(billing.clone());
    }
    let agreement = billing.as_ref().map(|_| {
        json!({ "plan": "monthly", "price": { "minor_units": 4900, "currency": "EUR" }, "interval": "month", "trial_days": 14, "payment": "invoice" })
    });
    // Some give up on the way.
    let stopped_at = (number % 4 == 0).then(|| (steps - 1).min(number as i32 % 3));
    let order_id = Uuid::new_v4();
    sqlx::query(
        "WITH funnel AS (INSERT INTO funnel VALUES ($1, $3, $5, $11, $10)),
              events AS (INSERT INTO audit_events (at, action, actor, account_id, object)
                         SELECT $10, 'account.created', 'holder', $2, NULL
                         UNION ALL SELECT $10, 'order.placed', 'holder', $2, $12 WHERE $11 IS NULL),
              placed AS (INSERT INTO orders (id, account_id, product_id, product_name, flow_version_id, answers, steps_done,
                                             billing, agreement, placed_at)
                         SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9, $10 WHERE $11 IS NULL RETURNING id)
         INSERT INTO subscriptions (id, account_id, order_id, product_id, product_name, name, created_at)
         SELECT $12, $2, id, $3, $4, $4, $10 FROM placed",
    )
    .bind(order_id)
    .bind(person.id)
    .bind(product)
    .bind(name)
    .bind(flow::current(services, product).await?.map(|version| version.id))
    .bind(answers)
    .bind(Vec::from_iter(0..steps))
    .bind(billing)
    .bind(agreement)
    .bind(person.created_at)
    .bind(stopped_at)
    .bind(order_id.simple().to_string())
    .execute(&mut *connection)
    .await?;
    let state = if product == "enterprise" { Submitted } else { Active };
    match stopped_at {
        Some(_) => Ok(()),
        None => {
            subscription::want(connection, &order_id.simple().to_string(), state, Actor::Holder, None).await
        }
    }
}
