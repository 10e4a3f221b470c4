//! The two ends of a Checkout session: it is paid, or it expires.

use crate::stripe::{
    account::Subject,
    account::{Account, Customer, DAY, Session, Subscription, new_id, now},
    problem::Problem,
};

impl Account {
    /// A `delayed` payment, such as a bank debit, completes the session before the money is there.
    pub fn pay_session(&mut self, id: &str, delayed: bool) -> Result<Session, Problem> {
        let mut session = self.open_session(id)?;
        let is_free = session.plan.due_at_checkout() == 0;
        if delayed && is_free {
            return Err(Problem::new(400, "Nothing is due, so no payment can be delayed."));
        }
        let customer = session.customer.clone().unwrap_or_else(|| self.add_payer(&session));
        let (start, plan) = (now(), session.plan.clone());
        let trial_end = plan.trial_days.map(|days| start + days * DAY);
        let (status, payment_status) = match (trial_end, delayed) {
            (Some(_), _) => ("trialing", "no_payment_required"),
            (None, true) => ("incomplete", "unpaid"),
            (None, false) => ("active", if is_free { "no_payment_required" } else { "paid" }),
        };
        let mut subscription = Subscription {
            id: new_id("sub"),
            created: start,
            customer: customer.clone(),
            status: status.into(),
            period: trial_end.map_or_else(|| plan.period_from(start), |end| (start, end)),
            plan,
            trial_end,
            cancel_at_period_end: false,
            cancel_at: None,
            canceled_at: None,
            ended_at: None,
            latest_invoice: None,
        };
        let invoice = self.raise_invoice(&mut subscription, None);
        session.status = "complete".into();
        session.payment_status = payment_status.into();
        session.customer = Some(customer);
        session.subscription = Some(subscription.id.clone());
        session.invoice = Some(invoice.clone());

        self.subscriptions.push(subscription.clone());
        self.record("customer.subscription.created", Subject::Subscription(subscription));
        if !delayed {
            self.collect(&invoice)?;
        }
        Ok(self.save_session(session, "checkout.session.completed"))
    }

    pub fn expire_session(&mut self, id: &str) -> Result<Session, Problem> {
        let session = self.open_session(id)?;
        Ok(self.close_session(session))
    }

    pub(super) fn close_session(&mut self, session: Session) -> Session {
        self.save_session(Session { status: "expired".into(), ..session }, "checkout.session.expired")
    }

    /// Tells how the delayed payment that began this subscription came out.
    pub(super) fn settle_session(&mut self, subscription: &str, is_paid: bool) {
        let found = self.sessions.iter().find(|it| it.subscription.as_deref() == Some(subscription));
        let Some(session) = found.cloned() else { return };
        if is_paid {
            let paid = Session { payment_status: "paid".into(), ..session };
            self.save_session(paid, "checkout.session.async_payment_succeeded");
        } else {
            self.save_session(session, "checkout.session.async_payment_failed");
        }
    }

    fn open_session(&mut self, id: &str) -> Result<Session, Problem> {
        let session = self.session(id)?;
        if session.status != "open" {
            let message = format!("This Checkout Session is not open: its status is `{}`.", session.status);
            return Err(Problem::new(400, message));
        }
        Ok(session.clone())
    }

    fn add_payer(&mut self, session: &Session) -> String {
        let (id, email) = (new_id("cus"), session.customer_email.clone());
        self.customers.push(Customer { id: id.clone(), created: now(), email, ..Customer::default() });
        id
    }

    fn save_session(&mut self, session: Session, event: &str) -> Session {
        if let Ok(stored) = self.session(&session.id) {
            stored.clone_from(&session);
        }
        self.record(event, Subject::Session(session.clone()));
        session
    }
}
