//! Why a request about an account is turned down.

use std::time::Duration;

use super::details::Flaw;
use super::standing::Barred;
use crate::hooks::Objection;

#[derive(Debug)]
pub enum Refusal {
    /// Says nothing of whether the address has an account.
    WrongPassword,
    WrongCode,
    /// Too old, or tried too often. A new code can be sent.
    CodeExpired,
    /// The step was finished already, is too old, or was begun in another browser.
    Lapsed,
    TooManyFailures(Duration),
    TooMuchMail(Duration),
    Flaws(Vec<Flaw>),
    Objection(Objection),
    Barred(Barred),
    /// The change takes a sign-in within the last few minutes.
    NotFresh,
    SignUpClosed,
    PasswordsOff,
    ClosingOff,
    /// Another account, or another APIM user, has the address.
    AddressTaken,
    ProviderDeclined,
    /// The provider's identity belongs to another account.
    IdentityTaken,
    LastWayIn,
}
