//! An invoice for each period, which is then paid or declined.

use crate::stripe::{
    account::Subject,
    account::{Account, DAY, Invoice, Subscription, new_id, now},
    problem::Problem,
};

impl Account {
    /// Bills the subscription's current period, and gives the open invoice's id.
    pub(super) fn raise_invoice(&mut self, subscription: &mut Subscription, renews: Option<i64>) -> String {
        let (id, plan) = (new_id("in"), subscription.plan.clone());
        let customer_email = self.customer(&subscription.customer).ok().and_then(|it| it.email.clone());
        self.invoices.push(Invoice {
            id: id.clone(),
            created: now(),
            number: format!("SANDBOX-{:04}", self.invoices.len() + 1),
            customer: subscription.customer.clone(),
            customer_email,
            subscription: subscription.id.clone(),
            amount: if renews.is_some() { plan.amount() } else { plan.due_at_checkout() },
            plan,
            period: subscription.period,
            renews,
            status: "open".into(),
            attempts: 0,
            next_attempt: None,
            paid_at: None,
        });
        subscription.latest_invoice = Some(id.clone());
        id
    }

    pub(super) fn collect(&mut self, id: &str) -> Result<(), Problem> {
        let invoice = self.invoice(id)?;
        invoice.attempts += u32::from(invoice.amount > 0);
        (invoice.status, invoice.paid_at, invoice.next_attempt) = ("paid".into(), Some(now()), None);
        let subject = Subject::Invoice(invoice.clone());
        self.record("invoice.paid", subject);
        Ok(())
    }

    pub(super) fn decline(&mut self, id: &str, will_retry: bool) -> Result<(), Problem> {
        let invoice = self.invoice(id)?;
        invoice.attempts += 1;
        invoice.next_attempt = will_retry.then(|| now() + 3 * DAY);
        let subject = Subject::Invoice(invoice.clone());
        self.record("invoice.payment_failed", subject);
        Ok(())
    }
}
