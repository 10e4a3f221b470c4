//! The life of a subscription. A period ends when somebody says so, never by the clock.

use serde::{Deserialize, Serialize};

use crate::stripe::{
    account::Subject,
    account::{Account, Subscription, now},
    problem::Problem,
};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Action {
    Advance,
    AdvanceDeclined,
    GiveUp,
    Recover,
    Cancel,
}

impl Subscription {
    pub fn allows(&self, action: Action) -> bool {
        let status = self.status.as_str();
        let is_paid_up = matches!(status, "active" | "trialing");
        match action {
            Action::Advance => is_paid_up || self.cancels_by(self.period.1),
            Action::AdvanceDeclined => is_paid_up && self.plan.amount() > 0,
            Action::GiveUp => matches!(status, "past_due" | "incomplete"),
            Action::Recover => matches!(status, "past_due" | "unpaid" | "incomplete"),
            Action::Cancel => !self.has_ended(),
        }
    }

    /// `None` calls the cancellation off.
    pub fn schedule_cancellation(&mut self, at: Option<i64>, as_period_end: bool) {
        self.cancel_at = at;
        self.cancel_at_period_end = as_period_end;
        self.canceled_at = at.map(|_| now());
    }
}

impl Account {
    pub fn act(&mut self, id: &str, action: Action) -> Result<Subscription, Problem> {
        let subscription = self.subscription(id)?.clone();
        if !subscription.allows(action) {
            let message = format!("That cannot happen to this `{}` subscription.", subscription.status);
            return Err(Problem::new(400, message));
        }
        match action {
            Action::Advance | Action::AdvanceDeclined if subscription.cancels_by(subscription.period.1) => {
                Ok(self.end(subscription))
            }
            Action::Advance => self.renew(subscription, true),
            Action::AdvanceDeclined => self.renew(subscription, false),
            Action::GiveUp => self.give_up(subscription),
            Action::Recover => self.recover(subscription),
            Action::Cancel => Ok(self.end(Subscription {
                cancel_at: None,
                cancel_at_period_end: false,
                canceled_at: Some(now()),
                ..subscription
            })),
        }
    }

    pub fn update_subscription(&mut self, subscription: Subscription) -> Subscription {
        self.save_subscription(subscription, "customer.subscription.updated")
    }

    pub(super) fn end(&mut self, subscription: Subscription) -> Subscription {
        // An open invoice stays open, but nothing tries to collect it any more.
        for invoice in self.invoices.iter_mut().filter(|invoice| invoice.subscription == subscription.id) {
            invoice.next_attempt = None;
        }
        let ended = Subscription { status: "canceled".into(), ended_at: Some(now()), ..subscription };
        self.save_subscription(ended, "customer.subscription.deleted")
    }

    fn renew(&mut self, mut subscription: Subscription, is_paid: bool) -> Result<Subscription, Problem> {
        let (start, end) = subscription.period;
        subscription.period = subscription.plan.period_from(end);
        let invoice = self.raise_invoice(&mut subscription, Some(start));
        if is_paid {
            self.collect(&invoice)?;
        } else {
            self.decline(&invoice, true)?;
        }
        subscription.status = if is_paid { "active" } else { "past_due" }.into();
        Ok(self.update_subscription(subscription))
    }

    fn give_up(&mut self, mut subscription: Subscription) -> Result<Subscription, Problem> {
        let invoice = subscription.latest_invoice.clone().unwrap_or_default();
        self.decline(&invoice, false)?;
        if subscription.status == "incomplete" {
            self.invoice(&invoice)?.status = "void".into();
            self.settle_session(&subscription.id, false);
            (subscription.status, subscription.ended_at) = ("incomplete_expired".into(), Some(now()));
        } else {
            subscription.status = "unpaid".into();
        }
        Ok(self.update_subscription(subscription))
    }

    fn recover(&mut self, subscription: Subscription) -> Result<Subscription, Problem> {
        self.collect(subscription.latest_invoice.as_deref().unwrap_or_default())?;
        if subscription.status == "incomplete" {
            self.settle_session(&subscription.id, true);
        }
        Ok(self.update_subscription(Subscription { status: "active".into(), ..subscription }))
    }

    fn save_subscription(&mut self, subscription: Subscription, event: &str) -> Subscription {
        if let Ok(stored) = self.subscription(&subscription.id) {
            stored.clone_from(&subscription);
        }
        self.record(event, Subject::Subscription(subscription.clone()));
        subscription
    }
}
