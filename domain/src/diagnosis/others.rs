//! The checks of everything but Azure.

use std::time::Duration;

use futures_util::future::join_all;
use secrecy::ExposeSecret;
use sqlx::PgConnection;

use super::Grade::{Fail, Warn};
use super::{Finding, Setup, SiteAnswer};
use crate::oidc::Oidc;
use crate::services::{self, MIGRATIONS};
use crate::smtp::Smtp;
use crate::stripe::{Stripe, StripeError};
use crate::wording::Wording;

impl Setup {
    pub(super) fn configuration(&self) -> Vec<Finding> {
        let settings = &self.settings;
        let mut findings = vec![Finding::pass("Configuration", "it has no mistakes")];
        if settings.public_url.scheme() != "https" {
            findings.push(Finding::new(
                Warn,
                "Configuration",
                "public_url can be reached from this machine only",
                "set it to the site's https address",
            ));
        }
        if settings.owners.is_empty() {
            findings.push(Finding::new(
                Warn,
                "Configuration",
                "nobody can open the console or gets requests for approval",
                "list their addresses in owners",
            ));
        }
        for (language, source) in &settings.wording {
            let unknown = Wording::unknown_ids(source);
            if !unknown.is_empty() {
                findings.push(Finding::new(
                    Warn,
                    "Wording",
                    format!("{language}.ftl has messages that nothing uses: {}", unknown.join(", ")),
                    "compare their ids with locales/en",
                ));
            }
        }
        findings
    }

    pub(super) async fn postgres(&self) -> Vec<Finding> {
        match services::connect(self.settings.database_url.expose_secret()).await {
            Ok((mut connection, _)) => self.schema(&mut connection).await.unwrap_or_else(|error| {
                vec![Finding::new(Fail, "Postgres", error, "connect as the user who owns the database")]
            }),
            Err(error) => vec![Finding::new(
                Fail,
                "Postgres",
                error,
                "check database_url, that the database exists, and that its firewall lets this machine in",
            )],
        }
    }

    async fn schema(&self, connection: &mut PgConnection) -> Result<Vec<Finding>, sqlx::Error> {
        let (major, encoding, may_create, migrated): (i32, String, Option<bool>, bool) = sqlx::query_as(
            "SELECT current_setting('server_version_num')::int / 10000, current_setting('server_encoding'),
                    has_schema_privilege(current_schema(), 'CREATE'), to_regclass('_sqlx_migrations') IS NOT NULL",
        )
        .fetch_one(&mut *connection)
        .await?;
        let applied = sqlx::query_scalar("SELECT coalesce(max(version), 0) FROM _sqlx_migrations");
        let applied: i64 = if migrated { applied.fetch_one(&mut *connection).await? } else { 0 };
        let newest = MIGRATIONS.iter().map(|migration| migration.version).max().unwrap_or(0);
        let finding = match () {
            () if major < 13 => {
                Finding::new(Fail, "Postgres", format!("version {major} is too old"), "use 13 or later")
            }
            () if encoding != "UTF8" => Finding::new(
                Fail,
                "Postgres",
                format!("the database's encoding is {encoding}"),
                "create it with ENCODING 'UTF8'",
            ),
            () if applied > newest => Finding::new(
                Fail,
                "Postgres",
                services::StartError::NewerSchema(applied),
                "upgrade this executable",
            ),
            () if applied < newest && may_create != Some(true) => Finding::new(
                Fail,
                "Postgres",
                "this user may not create tables",
                "make them the database's owner",
            ),
            () if applied < newest => Finding::pass(
                "Postgres",
                format!("version {major}; serve will migrate the schema from {applied} to {newest}"),
            ),
            () => Finding::pass("Postgres", format!("version {major}; the schema is current")),
        };
        let mut findings = vec![finding];
        if applied == newest {
            let sealed = sqlx::query_as("SELECT id, totp_secret FROM accounts WHERE totp_secret IS NOT NULL");
            let sealed: Vec<(uuid::Uuid, String)> = sealed.fetch_all(&mut *connection).await?;
            findings.push(match crate::account::count_by_key(&self.settings.secret_key, &sealed) {
                (0, 0) => Finding::pass("Secret key", "it opens every second factor"),
                (older, 0) => Finding::new(
                    Warn,
                    "Secret key",
                    format!("{older} second factors are still sealed with a previous key"),
                    "start serve once more before you remove previous_secret_keys",
                ),
                (_, lost) => Finding::new(
                    Fail,
                    "Secret key",
                    format!("no configured key opens {lost} second factors"),
                    "add the former secret_key to previous_secret_keys",
                ),
            });
        }
        Ok(findings)
    }

    pub(super) async fn mail(&self) -> Finding {
        let probe = async { Smtp::new(&self.settings.smtp)?.probe().await };
        let cause = match tokio::time::timeout(Duration::from_secs(12), probe).await {
            Ok(Ok(true)) => return Finding::pass("SMTP", "the server takes our connection"),
            Ok(Ok(false)) => "the server hung up".to_owned(),
            Ok(Err(error)) => error.to_string(),
            Err(_) => "the server does not answer".to_owned(),
        };
        Finding::new(
            Fail,
            "SMTP",
            cause,
            "check mail.smtp_url: smtps:// is TLS on port 465, and smtp:// is STARTTLS on port 587",
        )
    }

    pub(super) async fn providers(&self) -> Vec<Finding> {
        let oidc = Oidc::new(self.http.clone());
        let check = async |provider| match oidc.discover(provider).await {
            Ok(_) => Finding::pass(
                "OIDC discovery",
                format!(
                    "{}; its redirect URI must be {}",
                    provider.issuer,
                    self.settings.site_link("/sign-in/callback")
                ),
            ),
            Err(fault) => Finding::new(
                Fail,
                "OIDC discovery",
                fault,
                "set issuer to exactly what the provider's /.well-known/openid-configuration says",
            ),
        };
        join_all(self.settings.providers.iter().map(check)).await
    }

    pub(super) async fn stripe(&self) -> Vec<Finding> {
        let Some(settings) = &self.settings.stripe else { return Vec::new() };
        vec![match (Stripe { settings, http: &self.http }).probe().await {
            Ok(()) => Finding::pass(
                "Stripe",
                format!(
                    "the key works; its webhook must go to {}",
                    self.settings.site_link("/webhooks/stripe")
                ),
            ),
            Err(error @ StripeError::Unreachable(_)) => {
                Finding::new(Fail, "Stripe", error, "check stripe.api_url, and the way out to that host")
            }
            Err(error) => Finding::new(
                Fail,
                "Stripe",
                error,
                "take a secret key from Stripe's Dashboard, or give a restricted one the rights in docs/billing.md",
            ),
        }]
    }

    pub(super) async fn site(&self) -> Finding {
        match self.ask_site().await {
            SiteAnswer::Accepts => {
                Finding::pass("Running site", "it accepts a link that is signed with our first key")
            }
            SiteAnswer::RefusesKey => Finding::new(
                Fail,
                "Running site",
                "it refuses a link that is signed with our first key",
                "restart it with this configuration",
            ),
            SiteAnswer::Silent(cause) => Finding::new(
                Warn,
                "Running site",
                format!("public_url does not serve yet: {cause}"),
                "start `vestibule serve`",
            ),
        }
    }
}
