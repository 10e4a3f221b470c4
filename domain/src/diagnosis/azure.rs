//! The checks against Azure: credential, service, permissions, delegation settings and the portal's host.

use futures_util::future::join_all;

use super::Grade::{Fail, Warn};
use super::{Finding, Setup};
use crate::apim::{ApimError, CredentialKind, Delegation, Service};

const PREFIX: &str = "Microsoft.ApiManagement/service/";
/// Stands in a path for an id that nothing has.
const NOBODY: &str = "vestibule-doctor-no-such-entity";

/// Each action that serving needs, and a call that takes it.
const ACTIONS: [(&str, &str, &[&str]); 13] = [
    ("users/read", "GET", &["users", NOBODY]),
    ("users/write", "PATCH", &["users", NOBODY]),
    ("users/delete", "DELETE", &["users", NOBODY]),
    ("users/token/action", "POST", &["users", NOBODY, "token"]),
    ("users/groups/read", "GET", &["users", NOBODY, "groups"]),
    ("users/subscriptions/read", "GET", &["users", NOBODY, "subscriptions"]),
    ("products/read", "GET", &["products", NOBODY]),
    ("products/groups/read", "GET", &["products", NOBODY, "groups"]),
    ("subscriptions/read", "GET", &["subscriptions", NOBODY]),
    ("subscriptions/write", "PATCH", &["subscriptions", NOBODY]),
    ("subscriptions/listSecrets/action", "POST", &["subscriptions", NOBODY, "listSecrets"]),
    ("subscriptions/regeneratePrimaryKey/action", "POST", &["subscriptions", NOBODY, "regeneratePrimaryKey"]),
    (
        "subscriptions/regenerateSecondaryKey/action",
        "POST",
        &["subscriptions", NOBODY, "regenerateSecondaryKey"],
    ),
];
const FOR_GROUPS: [(&str, &str, &[&str]); 2] = [
    ("groups/users/write", "PUT", &["groups", NOBODY, "users", NOBODY]),
    ("groups/users/delete", "DELETE", &["groups", NOBODY, "users", NOBODY]),
];
const FOR_SSO_URL: (&str, &str, &[&str]) =
    ("users/generateSsoUrl/action", "POST", &["users", NOBODY, "generateSsoUrl"]);

fn credential_cure(kind: CredentialKind) -> &'static str {
    match kind {
        CredentialKind::ManagedIdentity => {
            "run this where the identity is assigned, and set AZURE_CLIENT_ID for a user-assigned one; from a workstation, set VESTIBULE_APIM__CREDENTIAL=azure-cli"
        }
        CredentialKind::ClientSecret => {
            "check AZURE_TENANT_ID, AZURE_CLIENT_ID and AZURE_CLIENT_SECRET, and that the secret has not expired"
        }
        CredentialKind::WorkloadIdentity => {
            "check AZURE_TENANT_ID, AZURE_CLIENT_ID, AZURE_FEDERATED_TOKEN_FILE and the federated credential"
        }
        CredentialKind::AzureCli => "install Azure's CLI and run `az login`",
    }
}

impl Setup {
    pub(super) async fn azure(&self) -> Vec<Finding> {
        let service = self.apim.service().await;
        let mut findings = match &service {
            Err(error) if matches!(error, ApimError::Credential(_)) || error.status() == Some(401) => {
                return vec![Finding::new(
                    Fail,
                    "Azure credential",
                    error,
                    credential_cure(self.settings.apim.credential),
                )];
            }
            _ => vec![Finding::pass("Azure credential", "it gives a token")],
        };
        let service = match service {
            Ok(service) => service,
            Err(error) if error.status() == Some(403) => {
                findings.push(Finding::new(
                    Fail,
                    "API Management",
                    error,
                    format!("grant {PREFIX}read, as the role in deploy/ does"),
                ));
                findings.extend(self.permissions().await);
                return findings;
            }
            Err(error) => {
                findings.push(Finding::new(
                    Fail,
                    "API Management",
                    error,
                    "check apim.resource_id and apim.management_url, and the way out to that host",
                ));
                return findings;
            }
        };
        findings.push(match service.tier.as_str() {
            "Consumption" => Finding::new(
                Fail,
                "API Management",
                "the Consumption tier has no developer portal",
                "move to another tier",
            ),
            tier => Finding::pass("API Management", format!("{}, in the {tier} tier", service.name)),
        });
        let (permissions, delegation) = tokio::join!(self.permissions(), self.apim.delegation(&service));
        findings.extend(permissions);
        match delegation {
            Ok(delegation) => findings.extend(self.compare(&delegation)),
            Err(error) => {
                let grade = if error.status() == Some(403) { Warn } else { Fail };
                findings.push(Finding::new(
                    grade,
                    "Delegation settings",
                    error,
                    "run doctor as somebody who may read the portal's settings",
                ));
            }
        }
        findings.push(self.portal_host(&service));
        findings
    }

    /// Goes by the list of what our roles allow, and tries each read too. Without that list, it tries the writes as well.
    async fn permissions(&self) -> Vec<Finding> {
        let listed = self.apim.permissions().await.ok();
        let for_groups = FOR_GROUPS.into_iter().filter(|_| !self.settings.sign_up.groups.is_empty());
        let needed = ACTIONS
            .into_iter()
            .chain(for_groups)
            .chain(self.settings.apim.uses_sso_url.then_some(FOR_SSO_URL));
        let check = async |(action, method, path): (&str, &str, &[&str])| {
            let allowed = match listed
                .as_ref()
                .map(|listed| listed.iter().any(|role| role.allows(&format!("{PREFIX}{action}"))))
            {
                Some(allowed) if !allowed || method != "GET" => Ok(allowed),
                _ => self.apim.may(method, path).await,
            };
            match allowed {
                Ok(true) => Finding::pass("Permission", action),
                Ok(false) => {
                    let cure = format!(
                        "add {PREFIX}{action} to the identity's role; a managed identity can take a day to notice"
                    );
                    Finding::new(Fail, "Permission", format!("{action} is not granted"), cure)
                }
                Err(error) => Finding::new(
                    Fail,
                    "Permission",
                    format!("{action} cannot be tried: {error}"),
                    "run doctor again once the service answers",
                ),
            }
        };
        join_all(needed.map(check)).await
    }

    fn compare(&self, current: &Delegation) -> Vec<Finding> {
        const CURE: &str = "run `vestibule connect`, and let it republish the portal";
        let wanted = self.wanted();
        let url = match current.url.as_str() {
            url if url == wanted.url => Finding::pass("Delegation URL", url),
            "" => Finding::new(Fail, "Delegation URL", "APIM has none", CURE),
            url => Finding::new(
                Fail,
                "Delegation URL",
                format!("APIM has {url}, and ours is {}", wanted.url),
                CURE,
            ),
        };
        let place = current
            .key
            .as_ref()
            .map(|key| self.settings.validation_keys.iter().position(|ours| ours.base64 == key.trim()));
        let key = match place {
            None => Finding::new(
                Warn,
                "Validation key",
                "APIM's key cannot be read, so it was not compared",
                "check a link from the portal with `vestibule doctor --link URL`",
            ),
            Some(None) => Finding::new(
                Fail,
                "Validation key",
                "APIM's key is not among apim.validation_keys",
                format!("add it there, or {CURE}"),
            ),
            Some(Some(0)) => Finding::pass("Validation key", "APIM signs with our first key"),
            Some(Some(_)) => Finding::new(
                Warn,
                "Validation key",
                "APIM signs with a key that is not our first",
                format!("to finish replacing it, {CURE}"),
            ),
        };
        let switch = |subject: &str, is: bool, should: bool| {
            let word = |on: bool| if on { "on" } else { "off" };
            match is == should {
                true => Finding::pass(subject, word(is)),
                false => Finding::new(
                    Fail,
                    subject,
                    format!("it is {} in APIM, and {} by apim.delegate", word(is), word(should)),
                    CURE,
                ),
            }
        };
        vec![
            url,
            key,
            switch("Sign-in delegation", current.sign_in, wanted.sign_in),
            switch("Subscription delegation", current.subscriptions, wanted.subscriptions),
        ]
    }

    fn portal_host(&self, service: &Service) -> Finding {
        let ours = self.settings.portal_link("");
        let place = service.portal_urls.iter().position(|url| {
            url.parse::<url::Url>().is_ok_and(|url| url.origin() == self.settings.portal_url.origin())
        });
        let best = service.portal_urls.first().map_or("the portal's address", String::as_str);
        match place {
            Some(place) if place == 0 || place + 1 < service.portal_urls.len() => {
                Finding::pass("Portal host", ours)
            }
            Some(_) => Finding::new(
                Warn,
                "Portal host",
                format!("people who start at the custom domain {best} come back to {ours}"),
                format!("set apim.portal_url to {best}"),
            ),
            None => {
                let cure = format!(
                    "set apim.portal_url to {best}, unless the portal is self-hosted or behind a proxy"
                );
                Finding::new(
                    Warn,
                    "Portal host",
                    format!("{ours} is not one of the service's portal hosts"),
                    cure,
                )
            }
        }
    }
}
