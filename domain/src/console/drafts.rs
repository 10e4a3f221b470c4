//! Drafts and versions of flows. Each change names the state that it was made against, and is refused if another
//! owner has changed the flow since.

use chrono::{DateTime, Utc};
use sqlx::PgTransaction;

use super::{PAGE, Paged, Staff};
use crate::apim::Product;
use crate::document::Mistakes;
use crate::error::{Error, Fault, refuse};
use crate::flow::{self, Flow, Needs};
use crate::services::Services;

const MAX_SOURCE_BYTES: usize = 1024 * 1024;

/// A product's flow as the editor has it: the draft, or else the published version, or else an empty flow.
#[derive(sqlx::FromRow)]
pub struct Working {
    pub product_id: String,
    pub source: String,
    /// The published version, or 0.
    pub number: i32,
    /// The version that the draft started from; `None` without a draft.
    pub base_number: Option<i32>,
    pub editor: Option<String>,
    revision: Option<i64>,
}

impl Working {
    /// Changes with each change by anybody.
    pub fn stamp(&self) -> String {
        format!("{}.{}", self.number, self.revision.unwrap_or(0))
    }
}

#[derive(Debug)]
pub enum DraftRefusal {
    Overtaken,
    Mistakes(Mistakes),
    /// The file is for the product with this id.
    OtherProduct(String),
    TooLarge,
}

pub struct Listed {
    /// `None` for the flow that serves every other product.
    pub product: Option<Product>,
    pub number: Option<i32>,
    pub has_draft: bool,
}

/// Every product in APIM, by name.
pub async fn list(services: &Services, _: Staff, after: &str) -> Result<Paged<Listed>, Fault> {
    let mut products = services.apim.products().await?;
    products.sort_by_cached_key(|product| product.name.to_lowercase());
    let known: Vec<(String, Option<i32>, bool)> = sqlx::query_as(
        "SELECT product_id, number, revision IS NOT NULL
         FROM (SELECT product_id, max(number) AS number FROM flow_versions GROUP BY 1) published FULL JOIN flow_drafts USING (product_id)",
    )
    .fetch_all(&services.db)
    .await?;
    let listed = |product: Option<Product>| {
        let id = product.as_ref().map_or("*".to_owned(), |product| product.id.to_lowercase());
        let found = known.iter().find(|(known, ..)| *known == id);
        Listed {
            product,
            number: found.and_then(|found| found.1),
            has_draft: found.is_some_and(|found| found.2),
        }
    };
    let skip: usize = after.parse().unwrap_or(0);
    let rows = products.into_iter().map(Some).chain([None]).skip(skip).take(PAGE + 1).map(listed).collect();
    Ok(Paged::cut(rows, PAGE, |_| (skip + PAGE).to_string()))
}

async fn read(db: impl sqlx::PgExecutor<'_>, product: &str) -> Result<Working, Fault> {
    let product = super::searchable(product).to_lowercase();
    let query = sqlx::query_as(
        "SELECT $1 AS product_id, coalesce(d.source, v.source, $2) AS source, coalesce(number, 0) AS number, base_number, revision,
                (SELECT email FROM accounts WHERE id = coalesce(editor_id, author_id)) AS editor
         FROM (SELECT) one LEFT JOIN flow_drafts d ON d.product_id = $1
         LEFT JOIN (SELECT * FROM flow_versions WHERE product_id = $1 ORDER BY number DESC LIMIT 1) v ON true",
    );
    let empty = format!("version = 1\nproduct = {}\n", toml::Value::from(product.as_str()));
    Ok(query.bind(&product).bind(empty).fetch_one(db).await?)
}

pub async fn working(services: &Services, _: Staff, product: &str) -> Result<Working, Fault> {
    read(&services.db, product).await
}

async fn begin(
    services: &Services,
    product: &str,
    stamp: &str,
) -> Result<(PgTransaction<'static>, Working), Error<DraftRefusal>> {
    let mut transaction = services.db.begin().await?;
    // The same lock as publishing takes, from here or from the command line.
    sqlx::query("LOCK flow_versions IN SHARE ROW EXCLUSIVE MODE").execute(&mut *transaction).await?;
    let working = read(&mut *transaction, product).await?;
    if working.stamp() == stamp { Ok((transaction, working)) } else { refuse(DraftRefusal::Overtaken) }
}

/// Keeps `source` as the draft, mistakes and all. Returns the stamp that the flow has now.
pub async fn save(
    services: &Services,
    staff: Staff,
    product: &str,
    stamp: &str,
    source: &str,
) -> Result<String, Error<DraftRefusal>> {
    if source.len() > MAX_SOURCE_BYTES {
        return refuse(DraftRefusal::TooLarge);
    }
    let (mut transaction, mut working) = begin(services, product, stamp).await?;
    if working.source != source {
        let upsert = sqlx::query_scalar(
            "INSERT INTO flow_drafts VALUES ($1, $2, nextval('flow_draft_revisions'), $3, $4)
             ON CONFLICT (product_id) DO UPDATE SET source = $2, revision = excluded.revision, editor_id = $4, updated_at = now()
             RETURNING revision",
        );
        let upsert = upsert.bind(&working.product_id).bind(source).bind(working.number).bind(staff.id);
        working.revision = upsert.fetch_one(&mut *transaction).await?;
        staff.event("flow.drafted").about(&working.product_id).record(&mut *transaction).await?;
        transaction.commit().await?;
    }
    Ok(working.stamp())
}

fn check(services: &Services, product: &str, source: &str) -> Result<(), Error<DraftRefusal>> {
    match Flow::parse(source, Needs::of(&services.settings)) {
        Ok(flow) if flow.product == product.to_lowercase() => Ok(()),
        Ok(flow) => refuse(DraftRefusal::OtherProduct(flow.product)),
        Err(mistakes) => refuse(DraftRefusal::Mistakes(mistakes)),
    }
}

/// A file becomes the draft only if it has no mistake.
pub async fn upload(
    services: &Services,
    staff: Staff,
    product: &str,
    stamp: &str,
    source: &str,
) -> Result<(), Error<DraftRefusal>> {
    check(services, product, source)?;
    save(services, staff, product, stamp, source).await.map(drop)
}

pub async fn discard(
    services: &Services,
    staff: Staff,
    product: &str,
    stamp: &str,
) -> Result<(), Error<DraftRefusal>> {
    let (mut transaction, working) = begin(services, product, stamp).await?;
    sqlx::query("DELETE FROM flow_drafts WHERE product_id = $1")
        .bind(&working.product_id)
        .execute(&mut *transaction)
        .await?;
    staff.event("flow.draft-discarded").about(&working.product_id).record(&mut *transaction).await?;
    Ok(transaction.commit().await?)
}

/// Returns the version that now serves.
pub async fn publish(
    services: &Services,
    staff: Staff,
    product: &str,
    stamp: &str,
) -> Result<i32, Error<DraftRefusal>> {
    let (mut transaction, Working { product_id, source, .. }) = begin(services, product, stamp).await?;
    check(services, &product_id, &source)?;
    let published = flow::publish(&mut transaction, &product_id, &source, staff.id).await?;
    sqlx::query("DELETE FROM flow_drafts WHERE product_id = $1")
        .bind(&product_id)
        .execute(&mut *transaction)
        .await?;
    transaction.commit().await?;
    Ok(published.number)
}

/// Publishes an earlier version again, as the newest. A draft is left as it is.
pub async fn roll_back(
    services: &Services,
    staff: Staff,
    product: &str,
    stamp: &str,
    number: i32,
) -> Result<i32, Error<DraftRefusal>> {
    let Some(source) = source_of(services, staff, product, number).await? else {
        return refuse(DraftRefusal::Overtaken);
    };
    check(services, product, &source)?;
    let (mut transaction, working) = begin(services, product, stamp).await?;
    let published = flow::publish(&mut transaction, &working.product_id, &source, staff.id).await?;
    transaction.commit().await?;
    Ok(published.number)
}

pub async fn source_of(
    services: &Services,
    _: Staff,
    product: &str,
    number: i32,
) -> Result<Option<String>, Fault> {
    let query =
        sqlx::query_scalar("SELECT source FROM flow_versions WHERE product_id = lower($1) AND number = $2");
    Ok(query.bind(super::searchable(product)).bind(number).fetch_optional(&services.db).await?)
}

#[derive(sqlx::FromRow)]
pub struct Published {
    pub number: i32,
    pub created_at: DateTime<Utc>,
    /// `None` for the command line, or an account that is closed.
    pub author: Option<String>,
}

pub async fn versions(
    services: &Services,
    _: Staff,
    product: &str,
    after: &str,
) -> Result<Paged<Published>, Fault> {
    let query = sqlx::query_as(
        "SELECT number, created_at, (SELECT email FROM accounts WHERE id = author_id) AS author FROM flow_versions
         WHERE product_id = lower($1) AND number < $2 ORDER BY number DESC LIMIT $3",
    );
    let query =
        query.bind(super::searchable(product)).bind(after.parse().unwrap_or(i32::MAX)).bind(PAGE as i64 + 1);
    Ok(Paged::cut(query.fetch_all(&services.db).await?, PAGE, |version: &Published| {
        version.number.to_string()
    }))
}
