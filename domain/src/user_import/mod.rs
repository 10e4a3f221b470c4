//! Accounts from a CSV file. Rows pass through a temporary table, which finds repeats and clashes, so memory stays
//! flat however long the file is. An account that exists is never changed.

mod error;
mod records;
mod row;
mod sheet;

use std::path::Path;

use futures_util::TryStreamExt;
use sqlx::PgConnection;

pub use error::SheetError;
use row::Row;
use sheet::Sheet;

use crate::audit::{Actor, Event};
use crate::error::Error;
use crate::services::Services;

const BATCH: usize = 2000;

pub enum Report<'a> {
    /// How the file was understood.
    Note(&'a str),
    Progress {
        rows: u64,
    },
    BadRow {
        line: u64,
        cause: &'a str,
    },
}

#[derive(Debug, Default)]
pub struct Summary {
    pub imported: u64,
    pub existing: u64,
    pub bad: u64,
}

/// Imports the good rows and reports the others. A dry run does the same work and then takes it back.
pub async fn import(
    services: &Services,
    path: &Path,
    dry_run: bool,
    mut report: impl FnMut(Report<'_>),
) -> Result<Summary, Error<SheetError>> {
    let mut sheet = Sheet::open(path).map_err(Error::Refused)?;
    sheet.notes().iter().for_each(|note| report(Report::Note(note)));
    let mut transaction = services.db.begin().await?;
    sqlx::query(
        "CREATE TEMPORARY TABLE incoming (line bigint, email text, email_key text, first_name text, last_name text,
                                          password_hash text, imported_cost integer, apim_user_id text, problem text)
         ON COMMIT DROP",
    )
    .execute(&mut *transaction)
    .await?;
    let (mut summary, mut rows, mut batch) = (Summary::default(), 0, Vec::new());
    while let Some((line, cells)) = sheet.next_row().map_err(Error::Refused)? {
        match cells.and_then(|cells| Row::check(line, &cells)) {
            Ok(row) => batch.push(row),
            Err(cause) => {
                summary.bad += 1;
                report(Report::BadRow { line, cause: &cause });
            }
        }
        rows += 1;
        if batch.len() == BATCH {
            stage(&mut transaction, &std::mem::take(&mut batch)).await?;
            report(Report::Progress { rows });
        }
    }
    stage(&mut transaction, &batch).await?;

    sqlx::raw_sql(FIND_CLASHES).execute(&mut *transaction).await?;
    let clashes = sqlx::query_as::<_, (i64, String)>(
        "SELECT line, problem FROM incoming WHERE problem IS NOT NULL ORDER BY line",
    );
    let mut clashes = clashes.fetch(&mut *transaction);
    while let Some((line, cause)) = clashes.try_next().await? {
        summary.bad += 1;
        report(Report::BadRow { line: line as u64, cause: &cause });
    }
    drop(clashes);
    let insert = sqlx::query(
        "INSERT INTO accounts (id, email, email_key, email_proven, first_name, last_name, password_hash, imported_cost,
                               language, apim_user_id)
         SELECT gen_random_uuid(), email, email_key, false, first_name, last_name, password_hash, imported_cost, $1,
                coalesce(apim_user_id, replace(gen_random_uuid()::text, '-', ''))
         FROM incoming WHERE problem IS NULL ON CONFLICT DO NOTHING",
    );
    summary.imported =
        insert.bind(services.wording.default_language()).execute(&mut *transaction).await?.rows_affected();
    summary.existing = rows - summary.bad - summary.imported;
    if !dry_run && summary.imported > 0 {
        Event::by(Actor::Operator, None, "accounts.imported")
            .about(&summary.imported.to_string())
            .record(&mut *transaction)
            .await?;
        sqlx::query("ANALYZE accounts").execute(&mut *transaction).await?;
        transaction.commit().await?;
    }
    Ok(summary)
}

const FIND_CLASHES: &str = "
    ANALYZE incoming;
    UPDATE incoming SET problem = 'the e-mail address is on line ' || first || ' already'
    FROM (SELECT email_key AS key, min(line) AS first FROM incoming GROUP BY 1 HAVING count(*) > 1) repeats
    WHERE email_key = key AND line > first;
    UPDATE incoming SET problem = 'the APIM user id is on line ' || first || ' already'
    FROM (SELECT lower(apim_user_id) AS key, min(line) AS first FROM incoming WHERE problem IS NULL
          GROUP BY 1 HAVING count(*) > 1) repeats
    WHERE lower(apim_user_id) = key AND line > first AND problem IS NULL;
    UPDATE incoming SET problem = 'the APIM user id belongs to an account with another e-mail address' FROM accounts
    WHERE lower(accounts.apim_user_id) = lower(incoming.apim_user_id) AND accounts.email_key <> incoming.email_key
      AND problem IS NULL";

async fn stage(connection: &mut PgConnection, rows: &[Row]) -> Result<(), sqlx::Error> {
    let insert =
        sqlx::query("INSERT INTO incoming SELECT * FROM jsonb_populate_recordset(NULL::incoming, $1)");
    insert.bind(sqlx::types::Json(rows)).execute(connection).await.map(drop)
}
