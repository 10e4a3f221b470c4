//! Flows in Postgres. Each is kept as the text that its owner wrote, comments and all; the newest version serves.

use sqlx::{PgConnection, PgExecutor};
use uuid::Uuid;

use super::{Flow, Needs};
use crate::audit::{Actor, Event};
use crate::document::Mistakes;
use crate::error::{Error, Fault};
use crate::services::Services;

#[derive(sqlx::FromRow)]
pub struct Version {
    pub(crate) id: i64,
    pub number: i32,
    pub source: String,
}

impl Version {
    pub fn flow(&self) -> Result<Flow, Fault> {
        Flow::parse(&self.source, Needs { has_stripe: true })
            .map_err(|mistakes| Fault::Internal(format!("a stored flow cannot be read:\n{mistakes}")))
    }
}

pub struct Imported {
    pub product: String,
    pub number: i32,
    /// False if the newest version has this very text.
    pub is_new: bool,
}

pub async fn import(services: &Services, source: &str) -> Result<Imported, Error<Mistakes>> {
    let flow = Flow::parse(source, Needs::of(&services.settings)).map_err(Error::Refused)?;
    let mut transaction = services.db.begin().await?;
    let imported = publish(&mut transaction, &flow.product, source, None).await?;
    transaction.commit().await?;
    Ok(imported)
}

/// Makes checked text the product's newest version. `author` is an owner, or else it was the command line.
pub(crate) async fn publish(
    connection: &mut PgConnection,
    product: &str,
    source: &str,
    author: Option<Uuid>,
) -> Result<Imported, Fault> {
    sqlx::query("LOCK flow_versions IN SHARE ROW EXCLUSIVE MODE").execute(&mut *connection).await?;
    let newest = newest(&mut *connection, product).await?;
    let is_new = newest.as_ref().is_none_or(|newest| newest.source != source);
    let number = newest.map_or(0, |newest| newest.number) + i32::from(is_new);
    if is_new {
        let insert = sqlx::query(
            "INSERT INTO flow_versions (product_id, number, source, author_id) VALUES ($1, $2, $3, $4)",
        );
        insert.bind(product).bind(number).bind(source).bind(author).execute(&mut *connection).await?;
        let actor = if author.is_some() { Actor::Owner } else { Actor::Operator };
        Event::by(actor, author, "flow.published")
            .about(&format!("{product} #{number}"))
            .record(connection)
            .await?;
    }
    Ok(Imported { product: product.to_owned(), number, is_new })
}

pub async fn export(services: &Services, product: &str) -> Result<Option<Version>, Fault> {
    newest(&services.db, product).await
}

async fn newest(db: impl PgExecutor<'_>, product: &str) -> Result<Option<Version>, Fault> {
    let query = sqlx::query_as(
        "SELECT * FROM flow_versions WHERE product_id = lower($1) ORDER BY number DESC LIMIT 1",
    );
    Ok(query.bind(product).fetch_optional(db).await?)
}

/// The version that a new order for the product starts on.
pub(crate) async fn current(services: &Services, product: &str) -> Result<Option<Version>, Fault> {
    let query = sqlx::query_as(
        "SELECT * FROM flow_versions WHERE product_id IN (lower($1), '*') ORDER BY product_id = '*', number DESC LIMIT 1",
    );
    Ok(query.bind(product).fetch_optional(&services.db).await?)
}

/// The flow of an order; one without a version has the default flow.
pub(crate) async fn version(db: impl PgExecutor<'_>, id: Option<i64>) -> Result<Flow, Fault> {
    let Some(id) = id else { return Ok(Flow::default()) };
    sqlx::query_as::<_, Version>("SELECT * FROM flow_versions WHERE id = $1")
        .bind(id)
        .fetch_one(db)
        .await?
        .flow()
}
