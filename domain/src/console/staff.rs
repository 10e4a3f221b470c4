//! Who may act on other people's accounts.

use uuid::Uuid;

use crate::account::SignedIn;
use crate::audit::{Actor, Event};
use crate::services::Services;

/// An owner who has passed every check, or whoever runs the command line.
#[derive(Clone, Copy)]
pub struct Staff {
    pub(super) actor: Actor,
    pub(super) id: Option<Uuid>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum NotAnOwner {
    NotListed,
    /// The address was imported, and no code has reached it yet.
    Unproven,
    NoSecondFactor,
}

impl Staff {
    /// Setting a second factor up ends the other sessions, so a live session of such an account has shown it.
    pub fn owner(services: &Services, person: &SignedIn) -> Result<Self, NotAnOwner> {
        let account = &person.account;
        if !services.settings.owners.contains(&account.email.to_lowercase()) {
            Err(NotAnOwner::NotListed)
        } else if !account.email_proven {
            Err(NotAnOwner::Unproven)
        } else if !account.has_second_factor() {
            Err(NotAnOwner::NoSecondFactor)
        } else {
            Ok(Self { actor: Actor::Owner, id: Some(account.id) })
        }
    }

    /// For the command line only: it holds the configuration, and so the database, anyway.
    pub fn operator() -> Self {
        Self { actor: Actor::Operator, id: None }
    }

    pub(super) fn event(self, action: &str) -> Event<'_> {
        Event::by(self.actor, self.id, action)
    }
}
