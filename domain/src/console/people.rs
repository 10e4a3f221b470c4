//! Finding people, and acting on their accounts.

use chrono::{DateTime, Utc};
use uuid::Uuid;

use super::{PAGE, Paged, Staff, searchable};
use crate::account::{self, Account, ApimLink, Email, MirrorUser};
use crate::apim::Subscription;
use crate::error::{Error, Fault, refuse};
use crate::services::Services;
use crate::{closing, queue};

/// Up to this many accounts, reading them all is quick enough to do unasked.
const FEW_ACCOUNTS: i64 = 10_000;

#[derive(sqlx::FromRow)]
pub struct Found {
    #[sqlx(flatten)]
    pub account: Account,
    /// What it is sorted by.
    term: String,
}

/// Newest first without `text`. Otherwise by the start of the address, its domain, the full name or the last name,
/// or by the whole APIM id. `anywhere` looks inside names and addresses, which reads every account.
pub async fn search(
    services: &Services,
    staff: Staff,
    text: &str,
    anywhere: bool,
    after: &str,
) -> Result<Paged<Found>, Fault> {
    let (text, after) = (searchable(text), after.replace('\0', ""));
    let (id, term) = after
        .split_once(' ')
        .and_then(|(id, term)| Some((id.parse::<Uuid>().ok()?, term)))
        .unwrap_or_default();
    let limit = PAGE as i64 + 1;
    let by_term =
        |rows| Paged::cut(rows, PAGE, |found: &Found| format!("{} {}", found.account.id, found.term));
    if text.is_empty() {
        let newest = sqlx::query_as(
            "SELECT *, '' AS term FROM accounts WHERE (created_at, id) < (coalesce($1, 'infinity'), $2) ORDER BY created_at DESC, id DESC LIMIT $3",
        );
        let rows = newest
            .bind(term.parse::<DateTime<Utc>>().ok())
            .bind(id)
            .bind(limit)
            .fetch_all(&services.db)
            .await?;
        return Ok(Paged::cut(rows, PAGE, |found: &Found| {
            format!("{} {}", found.account.id, found.account.created_at.to_rfc3339())
        }));
    }
    if anywhere || !are_many(services, staff).await? {
        let inside = sqlx::query_as(
            "SELECT *, email_key AS term FROM accounts
             WHERE strpos(lower(email || ' ' || first_name || ' ' || last_name || ' ' || apim_user_id), lower($1)) > 0
               AND email_key COLLATE \"C\" > $2 ORDER BY email_key COLLATE \"C\" LIMIT $3",
        );
        return Ok(by_term(inside.bind(&text).bind(term).bind(limit).fetch_all(&services.db).await?));
    }
    macro_rules! starting {
        ($($key:literal),*) => {
            concat!(
                "SELECT accounts.*, term FROM (",
                $("(SELECT id, ", $key, " COLLATE \"C\" AS term FROM accounts WHERE (", $key, " COLLATE \"C\", id) > (greatest(lower($1) COLLATE \"C\", $2), $3) AND ",
                  $key, " COLLATE \"C\" < lower($1) || chr(1114111) ORDER BY 2, 1 LIMIT $4) UNION ",)*
                "(SELECT id, lower($1) COLLATE \"C\" FROM accounts WHERE lower(apim_user_id) = lower($1) AND $2 = '')
                 ORDER BY 2, 1 LIMIT $4) found JOIN accounts USING (id) ORDER BY term, id"
            )
        };
    }
    let query = sqlx::query_as(starting!(
        "email_key",
        "split_part(email_key, '@', 2)",
        "lower(first_name || ' ' || last_name)",
        "lower(last_name)"
    ));
    let mut page = by_term(
        query
            .bind(text.trim_start_matches('@'))
            .bind(term)
            .bind(id)
            .bind(limit)
            .fetch_all(&services.db)
            .await?,
    );
    let mut seen = std::collections::HashSet::new();
    page.rows.retain(|found| seen.insert(found.account.id));
    Ok(page)
}

/// Whether a search goes by beginnings only, unless it is told to look anywhere.
pub async fn are_many(services: &Services, _: Staff) -> Result<bool, Fault> {
    let query = sqlx::query_scalar("SELECT EXISTS (SELECT FROM accounts OFFSET $1)");
    Ok(query.bind(FEW_ACCOUNTS).fetch_one(&services.db).await?)
}

pub async fn by_email(services: &Services, _: Staff, email: &str) -> Result<Option<Account>, Fault> {
    match Email::parse(email) {
        Some(email) => Account::by_email(&services.db, &email).await,
        None => Ok(None),
    }
}

pub struct Person {
    pub account: Account,
    pub sessions: i64,
    /// As APIM has them now, with those that were not made here; an error if it cannot be reached.
    pub subscriptions: Result<Vec<Subscription>, Fault>,
}

pub async fn person(services: &Services, _: Staff, id: Uuid) -> Result<Option<Person>, Fault> {
    let Some(account) = Account::find(&services.db, id).await? else { return Ok(None) };
    let sessions = sqlx::query_scalar(
        "SELECT count(*) FROM sessions WHERE account_id = $1 AND last_seen_at > now() - $2",
    );
    let sessions = sessions.bind(id).bind(services.settings.session_idle).fetch_one(&services.db).await?;
    let subscriptions = match account.apim_link {
        ApimLink::Linked => {
            account::notice_block(services, &account, services.apim.user_subscriptions(&account.apim_user_id))
                .await
        }
        _ => Ok(Vec::new()),
    };
    Ok(Account::find(&services.db, id).await?.map(|account| Person { account, sessions, subscriptions }))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Block,
    Unblock,
    EndSessions,
    ResetSecondFactor,
    Delete,
}

#[derive(Debug, PartialEq, Eq)]
pub enum MeasureRefusal {
    Unknown,
    /// An owner would lock themselves out.
    OwnAccount,
}

/// Returns whether APIM has followed already.
pub async fn take(
    services: &Services,
    staff: Staff,
    id: Uuid,
    measure: Measure,
) -> Result<bool, Error<MeasureRefusal>> {
    if staff.id == Some(id) {
        return refuse(MeasureRefusal::OwnAccount);
    }
    let mut transaction = services.db.begin().await?;
    let locked = sqlx::query_as("SELECT * FROM accounts WHERE id = $1 FOR UPDATE").bind(id);
    let Some(account): Option<Account> = locked.fetch_optional(&mut *transaction).await? else {
        return refuse(MeasureRefusal::Unknown);
    };
    if measure != Measure::Unblock {
        account::end_all(&mut *transaction, id).await?;
    }
    match measure {
        Measure::Block | Measure::Unblock => {
            let block = measure == Measure::Block;
            sqlx::query("UPDATE accounts SET wanted_blocked = $2 WHERE id = $1")
                .bind(id)
                .bind(block)
                .execute(&mut *transaction)
                .await?;
            queue::enqueue(&mut transaction, &MirrorUser::update(id)).await?;
            Account::announce(services, &mut transaction, "account.updated", id).await?;
            staff
                .event(if block { "account.blocked" } else { "account.unblocked" })
                .to(id)
                .record(&mut *transaction)
                .await?;
        }
        Measure::EndSessions => staff.event("session.revoked").to(id).record(&mut *transaction).await?,
        Measure::ResetSecondFactor => {
            if account::remove_second_factor(&mut transaction, id).await? {
                let letter = account
                    .letter("mail-second-factor-reset")
                    .link(services.settings.site_link("/account/second-factor"));
                letter.post(services, &mut transaction).await?;
            }
            staff.event("second-factor.reset").to(id).record(&mut *transaction).await?;
        }
        Measure::Delete => closing::erase(services, &mut transaction, id, staff.actor, staff.id).await?,
    }
    services.commit(transaction).await?;
    Ok(matches!(measure, Measure::EndSessions | Measure::ResetSecondFactor)
        || account::try_now(services, id).await)
}

/// Returns how many there were.
pub async fn end_everybodys_sessions(services: &Services, staff: Staff) -> Result<u64, Fault> {
    let mut transaction = services.db.begin().await?;
    let ended = sqlx::query("WITH tickets AS (DELETE FROM tickets) DELETE FROM sessions")
        .execute(&mut *transaction)
        .await?;
    staff.event("session.all-revoked").record(&mut *transaction).await?;
    transaction.commit().await?;
    Ok(ended.rows_affected())
}
