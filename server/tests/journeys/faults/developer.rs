//! Somebody who uses the site while things fail. They try again after an error, and remember what was confirmed.
//!
//! Each journey returns `Some` if its last page confirmed it. A change without that may or may not have happened.

use std::time::Duration;

use crate::harness::*;

const TRIES: usize = 6;
const PAUSE: Duration = Duration::from_millis(400);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Told {
    NeverAsked,
    Unsure,
    Confirmed,
}

#[derive(Debug)]
pub struct Order {
    pub name: String,
    /// Known once the subscription is confirmed.
    pub id: Option<String>,
    pub cancelled: Told,
}

pub struct Developer {
    browser: Browser,
    pub email: String,
    pub signed_up: Told,
    pub closed: Told,
    /// The last first name that was confirmed, and each that was sent since.
    pub names: Vec<String>,
    pub orders: Vec<Order>,
}

async fn insist(attempt: impl AsyncFn() -> Page) -> Option<Page> {
    for _ in 0..TRIES {
        let page = attempt().await;
        if page.status < 500 {
            return (page.status < 400).then_some(page);
        }
        tokio::time::sleep(PAUSE).await;
    }
    None
}

/// Sends the same form again after an error, as the browser's reload does.
async fn send(form: Form) -> Option<Page> {
    insist(async || form.clone().send().await).await
}

impl Developer {
    pub fn new(browser: Browser, email: String) -> Self {
        let (signed_up, closed) = (Told::Unsure, Told::NeverAsked);
        Self { browser, email, signed_up, closed, names: vec!["Ada".to_owned()], orders: Vec::new() }
    }

    pub fn can_go_on(&self) -> bool {
        self.signed_up == Told::Confirmed && self.closed == Told::NeverAsked
    }

    async fn open(&self, path: &str) -> Option<Page> {
        let page = insist(async || self.browser.open(path).await).await?;
        Some(page).filter(|page| path.starts_with(page.url.path()))
    }

    /// Sends the form of a page, and gives the address that the site then leads to.
    async fn change(&self, path: &str, answers: &[(&str, &str)]) -> Option<String> {
        let form = self.open(path).await?.form().fill(answers).by(&self.browser.staying());
        Some(send(form).await?.header("location").to_owned())
    }

    fn is_at_portal(&self, page: &Page) -> Option<()> {
        page.texts_of("[data-testid=portal-user]").contains(&self.email).then_some(())
    }

    /// The mail may have to outlast the lease of a replica that was killed.
    async fn code(&self) -> String {
        eventually("a mailed code", async || {
            tokio::time::sleep(Duration::from_millis(100)).await;
            let inbox = self.browser.open_portal(&format!("/_sandbox/api/mail?to={}", self.email)).await;
            let inbox: Vec<Value> = serde_json::from_str(&inbox.body).unwrap();
            let mut words = inbox.last()?["text"].as_str()?.split_whitespace();
            words.find(|word| word.len() == 8 && word.parse::<u32>().is_ok()).map(str::to_owned)
        })
        .await
    }

    pub async fn sign_up(&mut self) -> Option<()> {
        let page = insist(async || self.browser.open_portal("/signup").await).await?;
        let page = insist(async || page.sign_up(&self.email, PASSWORD).await).await?;
        self.is_at_portal(&send(page.form().fill(&[("code", &self.code().await)])).await?)?;
        self.signed_up = Told::Confirmed;
        Some(())
    }

    pub async fn sign_in(&self, device: Browser) -> Option<()> {
        let page = insist(async || device.open_portal("/signin").await).await?;
        self.is_at_portal(&insist(async || page.sign_in(&self.email, PASSWORD).await).await?)
    }

    pub async fn rename(&mut self, name: String) -> Option<()> {
        self.names.push(name.clone());
        self.change("/account/profile", &[("first_name", &name)]).await.filter(|next| next == "/account")?;
        self.names = vec![name];
        Some(())
    }

    pub async fn subscribe(&mut self, name: String) -> Option<()> {
        let review = insist(async || self.browser.begin_order("unlimited").await).await?;
        self.orders.push(Order { name: name.clone(), id: None, cancelled: Told::NeverAsked });
        let result = send(review.form().fill(&[("subscription_name", &name)])).await?;
        ["You are subscribed", "We are setting up"].iter().find(|words| result.text().contains(*words))?;
        self.orders.last_mut()?.id = Some(result.parameter("id"));
        Some(())
    }

    pub fn live_order(&self) -> Option<usize> {
        self.orders.iter().position(|order| order.id.is_some() && order.cancelled == Told::NeverAsked)
    }

    pub async fn cancel(&mut self, order: usize) -> Option<()> {
        self.orders[order].cancelled = Told::Unsure;
        let path = format!("/account/subscription/cancel?id={}", self.orders[order].id.as_ref()?);
        self.change(&path, &[]).await.filter(|next| next == "/account")?;
        self.orders[order].cancelled = Told::Confirmed;
        Some(())
    }

    pub async fn close(&mut self) -> Option<()> {
        self.closed = Told::Unsure;
        let next = self.change("/account/close", &[("current_password", PASSWORD)]).await?;
        next.starts_with("/account/closed").then(|| self.closed = Told::Confirmed)
    }
}
