//! The client of OpenID Connect providers: discovery, the code flow with PKCE, and the checks on the ID token.

use std::pin::Pin;
use std::time::Duration;

use openidconnect::core::{
    CoreAuthPrompt, CoreAuthenticationFlow, CoreClient, CoreClientAuthMethod, CoreProviderMetadata,
    CoreUserInfoClaims,
};
use openidconnect::{
    AsyncHttpClient, AuthType, AuthorizationCode, ClientId, ClientSecret, CsrfToken, EndpointMaybeSet,
    EndpointNotSet, EndpointSet, HttpRequest, HttpResponse, IssuerUrl, Nonce, OAuth2TokenResponse,
    PkceCodeChallenge, PkceCodeVerifier, RedirectUrl, Scope, TokenResponse,
};
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};
use url::Url;

use crate::cache::Cache;
use crate::error::Fault;

const TIMEOUT: Duration = Duration::from_secs(8);
const MAX_REPLY_BYTES: usize = 1024 * 1024;

type Client = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;

pub struct Provider {
    pub id: String,
    pub name: String,
    /// Exactly as the provider writes it, trailing slash or not.
    pub issuer: String,
    pub client_id: String,
    pub client_secret: Option<SecretString>,
}

/// What the browser keeps, sealed, while it is at the provider.
#[derive(Serialize, Deserialize)]
pub(crate) struct Attempt {
    pub state: String,
    nonce: String,
    verifier: String,
    pub started_at: i64,
    /// The provider was told to ask for credentials even if it has a session.
    pub afresh: bool,
}

pub(crate) struct Claims {
    pub subject: String,
    pub email: Option<String>,
    pub email_verified: bool,
    /// The provider says that it asked the person for their credentials just now.
    pub is_recent: bool,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
}

pub(crate) struct Oidc {
    http: Http,
    metadata: Cache<String, CoreProviderMetadata>,
}

fn failure(provider: &Provider, error: &dyn std::error::Error) -> Fault {
    Fault::Internal(format!("provider {}: {}", provider.id, crate::http::with_sources(error)))
}

impl Oidc {
    pub fn new(http: reqwest::Client) -> Self {
        Self { http: Http(http), metadata: Cache::new(Duration::from_secs(10 * 60)) }
    }

    pub async fn discover(&self, provider: &Provider) -> Result<CoreProviderMetadata, Fault> {
        let issuer = IssuerUrl::new(provider.issuer.clone()).map_err(|error| failure(provider, &error))?;
        let metadata = CoreProviderMetadata::discover_async(issuer, &self.http).await;
        let metadata = metadata.map_err(|error| failure(provider, &error))?;
        self.metadata.put(provider.id.clone(), metadata.clone());
        Ok(metadata)
    }

    async fn client(&self, provider: &Provider, callback: &str) -> Result<Client, Fault> {
        let metadata = match self.metadata.get(&provider.id) {
            Some(metadata) => metadata,
            None => self.discover(provider).await?,
        };
        let methods = metadata.token_endpoint_auth_methods_supported();
        let takes_basic =
            methods.is_none_or(|methods| methods.contains(&CoreClientAuthMethod::ClientSecretBasic));
        let secret = provider
            .client_secret
            .as_ref()
            .map(|secret| ClientSecret::new(secret.expose_secret().to_owned()));
        Ok(CoreClient::from_provider_metadata(metadata, ClientId::new(provider.client_id.clone()), secret)
            .set_auth_type(if takes_basic { AuthType::BasicAuth } else { AuthType::RequestBody })
            .set_redirect_uri(
                RedirectUrl::new(callback.to_owned()).map_err(|error| failure(provider, &error))?,
            ))
    }

    pub async fn begin(
        &self,
        provider: &Provider,
        callback: &str,
        afresh: bool,
    ) -> Result<(Url, Attempt), Fault> {
        let client = self.client(provider, callback).await?;
        let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
        let mut request = client
            .authorize_url(
                CoreAuthenticationFlow::AuthorizationCode,
                CsrfToken::new_random,
                Nonce::new_random,
            )
            .add_scopes(["email", "profile"].map(|scope| Scope::new(scope.to_owned())))
            .set_pkce_challenge(challenge);
        // Any max_age has the provider say when the person last signed in.
        request = match afresh {
            true => request.add_prompt(CoreAuthPrompt::Login).set_max_age(Duration::ZERO),
            false => request.set_max_age(Duration::from_secs(30 * 24 * 60 * 60)),
        };
        let (url, state, nonce) = request.url();
        let (state, nonce, verifier) = (state.into_secret(), nonce.secret().clone(), verifier.into_secret());
        Ok((url, Attempt { state, nonce, verifier, started_at: chrono::Utc::now().timestamp(), afresh }))
    }

    pub async fn finish(
        &self,
        provider: &Provider,
        callback: &str,
        attempt: Attempt,
        code: &str,
    ) -> Result<Claims, Fault> {
        let mut client = self.client(provider, callback).await?;
        let request = client
            .exchange_code(AuthorizationCode::new(code.to_owned()))
            .map_err(|error| failure(provider, &error))?;
        let request = request.set_pkce_verifier(PkceCodeVerifier::new(attempt.verifier));
        let tokens = request.request_async(&self.http).await.map_err(|error| failure(provider, &error))?;
        let id_token = tokens
            .id_token()
            .ok_or_else(|| Fault::Internal(format!("provider {}: no ID token", provider.id)))?;
        let nonce = Nonce::new(attempt.nonce);
        if id_token.claims(&client.id_token_verifier(), &nonce).is_err() {
            // The provider may have changed its keys since we read them.
            self.discover(provider).await?;
            client = self.client(provider, callback).await?;
        }
        let token = id_token
            .claims(&client.id_token_verifier(), &nonce)
            .map_err(|error| failure(provider, &error))?;
        let is_recent = token.auth_time().is_some_and(|at| at.timestamp() >= attempt.started_at - 60);
        if attempt.afresh && !is_recent {
            return Err(Fault::Internal(format!(
                "provider {}: it was asked to sign the person in afresh, and its ID token has no recent auth_time",
                provider.id
            )));
        }

        macro_rules! claims {
            ($from:expr) => {
                Claims {
                    subject: token.subject().to_string(),
                    is_recent,
                    email: $from.email().map(|email| email.to_string()),
                    email_verified: $from.email_verified() == Some(true),
                    first_name: $from
                        .given_name()
                        .and_then(|name| name.get(None))
                        .map(|name| name.to_string()),
                    last_name: $from
                        .family_name()
                        .and_then(|name| name.get(None))
                        .map(|name| name.to_string()),
                }
            };
        }
        // Some providers keep the profile out of the ID token. Without it, the person is simply asked.
        if token.email().is_none()
            && let Ok(request) =
                client.user_info(tokens.access_token().clone(), Some(token.subject().clone()))
        {
            let info: Result<CoreUserInfoClaims, _> = request.request_async(&self.http).await;
            match info {
                Ok(info) => return Ok(claims!(info)),
                Err(error) => tracing::warn!(fault = %failure(provider, &error), "no user info"),
            }
        }
        Ok(claims!(token))
    }
}

struct Http(reqwest::Client);

impl<'c> AsyncHttpClient<'c> for Http {
    type Error = Fault;
    type Future = Pin<Box<dyn Future<Output = Result<HttpResponse, Fault>> + Send + 'c>>;

    fn call(&'c self, request: HttpRequest) -> Self::Future {
        Box::pin(async move {
            let mut request = reqwest::Request::try_from(request).map_err(Fault::internal)?;
            *request.timeout_mut() = Some(TIMEOUT);
            let response =
                self.0.execute(request).await.map_err(crate::http::cause).map_err(Fault::Internal)?;
            let mut reply = HttpResponse::default();
            (*reply.status_mut(), *reply.headers_mut()) = (response.status(), response.headers().clone());
            *reply.body_mut() =
                crate::http::bounded_body(response, MAX_REPLY_BYTES).await.map_err(Fault::Internal)?;
            Ok(reply)
        })
    }
}
