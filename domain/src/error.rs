//! Which error goes where.
//!
//! A use case that can turn a person down returns [`Error`] with a small enum of its own reasons; the
//! views word each reason. Everything that is not the person's doing is a [`Fault`]: it is logged, and the
//! person sees only that the fault is ours. The two never share a message.

use crate::apim::ApimError;
use crate::stripe::StripeError;

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("Postgres: {0}")]
    Database(#[from] sqlx::Error),
    #[error("API Management: {0}")]
    Apim(#[from] ApimError),
    #[error("Stripe: {0}")]
    Stripe(#[from] StripeError),
    /// The change is recorded, and a worker will finish it.
    #[error("not finished yet: {0}")]
    Delayed(String),
    #[error("too many requests, or passwords to check, are waiting")]
    Overloaded,
    #[error("{0}")]
    Internal(String),
}

impl Fault {
    pub(crate) fn internal(cause: impl std::fmt::Display) -> Self {
        Self::Internal(cause.to_string())
    }
}

#[derive(Debug)]
pub enum Error<Reason> {
    Refused(Reason),
    Fault(Fault),
}

impl<Reason> Error<Reason> {
    /// Passes an inner use case's refusal on as one of the caller's reasons.
    pub(crate) fn map<Outer>(self, wrap: impl FnOnce(Reason) -> Outer) -> Error<Outer> {
        match self {
            Self::Refused(reason) => Error::Refused(wrap(reason)),
            Self::Fault(fault) => Error::Fault(fault),
        }
    }
}

impl<Reason, Cause: Into<Fault>> From<Cause> for Error<Reason> {
    fn from(cause: Cause) -> Self {
        Self::Fault(cause.into())
    }
}

pub(crate) fn refuse<T, Reason>(reason: Reason) -> Result<T, Error<Reason>> {
    Err(Error::Refused(reason))
}
