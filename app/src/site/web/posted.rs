//! How a form reaches its server function: as a plain POST, answered with a redirect or with the form drawn again.
//!
//! Every server function takes a [`Posted`], and one exists only once the form's token has been checked.

use axum::body::{Body, to_bytes};
use axum::extract::FromRequestParts;
use axum::http::header::CONTENT_TYPE;
use axum::http::{Method, Request, StatusCode};
use axum::response::IntoResponse;
use domain::error::Fault;
use leptos::server_fn::Protocol;
use leptos::server_fn::client::Client;
use leptos::server_fn::server::Server;
use rules::Answers;

use super::halt::{Halt, Problem, Reply};
use super::visit::Visit;

/// No field of an owner's can have this name: their ids start with a letter or a digit.
pub(crate) const TOKEN_FIELD: &str = "_token";
const MAX_BODY_BYTES: usize = 256 * 1024;
/// The console sends whole flows.
const MAX_CONSOLE_BODY_BYTES: usize = 4 * 1024 * 1024;
const MAX_FIELDS: usize = 5000;
const BODY_TIME: std::time::Duration = std::time::Duration::from_secs(15);

#[derive(Clone)]
pub struct Posted {
    pub(crate) visit: Visit,
    pub(crate) fields: Answers,
    /// An uploaded file, as it was saved.
    pub(crate) file: Option<Vec<u8>>,
}

impl std::fmt::Debug for Posted {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Posted")
    }
}

impl std::ops::Deref for Posted {
    type Target = Visit;

    fn deref(&self) -> &Visit {
        &self.visit
    }
}

impl Posted {
    /// A field's value, which is empty if it is absent.
    pub(crate) fn get(&self, name: &str) -> &str {
        self.fields.get(name).and_then(|values| values.first()).map_or("", String::as_str)
    }

    pub(crate) fn is_ticked(&self, name: &str) -> bool {
        !self.get(name).is_empty()
    }

    async fn read(request: Request<Body>) -> Result<Self, Halt> {
        let (mut parts, body) = request.into_parts();
        let visit = Visit::from_request_parts(&mut parts, &()).await?;
        let is_console = parts.uri.path().starts_with("/console/") && visit.signed_in.is_some();
        let too_large = || Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "problem-too-large");
        let body = to_bytes(body, if is_console { MAX_CONSOLE_BODY_BYTES } else { MAX_BODY_BYTES });
        let body = tokio::time::timeout(BODY_TIME, body).await;
        let body = body.map_err(|_| Problem::new(StatusCode::REQUEST_TIMEOUT, "problem-too-slow"))?;
        let body = body.map_err(|error| too_large().because(error))?;

        let mut posted = Self { visit, fields: Answers::new(), file: None };
        let content_type =
            parts.headers.get(CONTENT_TYPE).and_then(|value| value.to_str().ok()).unwrap_or_default();
        match multer::parse_boundary(content_type) {
            Ok(boundary) => {
                let unreadable =
                    |error| Problem::new(StatusCode::BAD_REQUEST, "problem-stale-form").because(error);
                posted
                    .read_parts(multer::Multipart::new(Body::from(body).into_data_stream(), boundary))
                    .await
                    .map_err(unreadable)?;
            }
            Err(_) => {
                for (count, (name, value)) in form_urlencoded::parse(&body).into_owned().enumerate() {
                    if count == MAX_FIELDS {
                        return Err(too_large().because("too many fields").into());
                    }
                    posted.fields.entry(name).or_default().push(value);
                }
            }
        }
        if !posted.accepts_token(posted.get(TOKEN_FIELD)) {
            let problem = Problem::new(StatusCode::FORBIDDEN, "problem-stale-form")
                .because("the form's token is missing or wrong");
            return Err(problem.action("open-form-again", posted.here.clone()).into());
        }
        Ok(posted)
    }

    async fn read_parts(&mut self, mut parts: multer::Multipart<'_>) -> Result<(), multer::Error> {
        for _ in 0..MAX_FIELDS {
            let Some(part) = parts.next_field().await? else { break };
            match (part.name().unwrap_or_default().to_owned(), part.file_name()) {
                (_, Some(_)) => self.file = Some(part.bytes().await?.into()),
                (name, None) => self.fields.entry(name).or_default().push(part.text().await?),
            }
        }
        Ok(())
    }
}

/// The protocol of our server functions.
pub struct PlainForm;

impl<Input, C, S> Protocol<Input, Reply, C, S, Halt> for PlainForm
where
    Input: From<Posted> + Send,
    C: Client<Halt>,
    S: Server<Halt, Request = Request<Body>, Response = Reply>,
{
    const METHOD: Method = Method::POST;

    async fn run_server<F, Fut>(request: Request<Body>, function: F) -> Result<Reply, Halt>
    where
        F: Fn(Input) -> Fut + Send,
        Fut: Future<Output = Result<Reply, Halt>> + Send,
    {
        // An `Err` from here would become a bare 500.
        Ok(match Posted::read(request).await {
            Ok(posted) => {
                let reply = function(posted.into());
                reply.await.into_response()
            }
            Err(halt) => halt.into_response(),
        })
    }

    async fn run_client(path: &str, _: Input) -> Result<Reply, Halt> {
        Err(Fault::Internal(format!("{path} is called by submitting its form")).into())
    }
}
