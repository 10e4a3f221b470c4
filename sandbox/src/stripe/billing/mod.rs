//! What happens to sessions, subscriptions and invoices, and the events that tell of it.
//! The API, the hosted pages and the control API all act through here.

mod checkout;
mod invoices;
mod subscriptions;

use chrono::{DateTime, Months};

pub use self::subscriptions::Action;
use super::account::{Account, DAY, Plan, Session, Subscription, now};

impl Plan {
    pub fn amount(&self) -> i64 {
        self.unit_amount * self.quantity
    }

    pub fn due_at_checkout(&self) -> i64 {
        if self.trial_days.is_some() { 0 } else { self.amount() }
    }

    fn period_from(&self, start: i64) -> (i64, i64) {
        let after_months = |months: i64| {
            let months = Months::new(u32::try_from(months * self.interval_count).ok()?);
            Some(DateTime::from_timestamp(start, 0)?.checked_add_months(months)?.timestamp())
        };
        let end = match self.interval.as_str() {
            "day" => Some(start + self.interval_count * DAY),
            "week" => Some(start + self.interval_count * 7 * DAY),
            "month" => after_months(1),
            _ => after_months(12),
        };
        (start, end.unwrap_or(start))
    }
}

impl Session {
    fn is_due_to_expire(&self) -> bool {
        self.status == "open" && self.expires_at <= now()
    }
}

impl Subscription {
    pub fn has_ended(&self) -> bool {
        self.ended_at.is_some()
    }

    fn cancels_by(&self, time: i64) -> bool {
        !self.has_ended() && self.cancel_at.is_some_and(|at| at <= time)
    }
}

impl Account {
    pub fn has_work_due(&self) -> bool {
        self.sessions.iter().any(Session::is_due_to_expire)
            || self.subscriptions.iter().any(|subscription| subscription.cancels_by(now()))
    }

    pub fn do_work_due(&mut self) {
        while let Some(session) = self.sessions.iter().find(|session| session.is_due_to_expire()) {
            self.close_session(session.clone());
        }
        while let Some(subscription) = self.subscriptions.iter().find(|it| it.cancels_by(now())) {
            self.end(subscription.clone());
        }
    }
}
