//! The stretches of a journey that many tests pass through on the way to their own subject.

use super::{App, Browser, Page, Value};

pub const ADA: &str = "ada@example.com";
pub const BOB: &str = "bob@example.com";
pub const PASSWORD: &str = "tangerine velvet compass 41";
pub const NEW_PASSWORD: &str = "walrus umbrella gravel 77";

/// Somebody who is signed in, here and at the portal.
pub struct Person {
    pub browser: Browser,
    /// Their user's id in APIM.
    pub id: String,
}

impl std::ops::Deref for Person {
    type Target = Browser;

    fn deref(&self) -> &Browser {
        &self.browser
    }
}

impl Page {
    /// Sends the sign-up form, as Ada Lovelace.
    #[track_caller]
    pub fn sign_up(&self, email: &str, password: &str) -> impl Future<Output = Page> + use<> {
        self.submit(&[
            ("first_name", "Ada"),
            ("last_name", "Lovelace"),
            ("email", email),
            ("password", password),
        ])
    }

    #[track_caller]
    pub fn sign_in(&self, email: &str, password: &str) -> impl Future<Output = Page> + use<> {
        self.submit(&[("email", email), ("password", password)])
    }

    /// Sends the review page, with its terms accepted if it has any.
    #[track_caller]
    pub fn confirm(&self) -> impl Future<Output = Page> + use<> {
        self.submit(if self.has("[name=accept_terms]") { &[("accept_terms", "true")] } else { &[] })
    }

    #[track_caller]
    pub fn primary_key(&self) -> String {
        self.text_of("#primary-key")
    }
}

impl Browser {
    /// Clicks Sign in at the portal, and sends the form.
    pub async fn sign_in(&self, email: &str, password: &str) -> Page {
        self.open_portal("/signin").await.sign_in(email, password).await
    }

    /// Clicks Subscribe at the portal.
    pub async fn begin_order(&self, product: &str) -> Page {
        self.open_portal(&format!("/delegation-subscribe?productId={product}")).await
    }

    /// For a product without steps. Gives the subscription's id and its primary key.
    pub async fn subscribe(&self, product: &str) -> (String, String) {
        let result = self.begin_order(product).await.confirm().await;
        (result.parameter("id"), result.primary_key())
    }
}

impl App {
    /// From the portal and back, in a new browser, with [`PASSWORD`].
    pub async fn sign_up(&self, email: &str) -> Person {
        let browser = self.browser();
        let page = browser.open_portal("/signup").await.sign_up(email, PASSWORD).await;
        self.enter_code(&page, email).await.is_portal_for(Some(email));
        let id = self.user_in_azure(email).await["id"].as_str().unwrap().to_owned();
        Person { browser, id }
    }

    /// Signs in with [`PASSWORD`] in a new browser.
    pub async fn second_device(&self, email: &str) -> Browser {
        let page = self.browser().sign_in(email, PASSWORD).await;
        page.is_portal_for(Some(email));
        page.browser
    }

    /// Waits for the code, and types it.
    pub async fn enter_code(&self, page: &Page, email: &str) -> Page {
        page.is_at("/code").submit(&[("code", &self.code(email).await)]).await
    }

    /// The APIM user with this address, or null.
    pub async fn user_in_azure(&self, email: &str) -> Value {
        let mut users = self.list_in_azure("users").await.into_iter();
        users.find(|user| user["email"].as_str().unwrap().eq_ignore_ascii_case(email)).unwrap_or_default()
    }

    pub async fn subscriptions_of(&self, person: &Person) -> Vec<Value> {
        self.list_in_azure(&format!("users/{}/subscriptions", person.id)).await
    }

    pub async fn import_flow(&self, flow: &str) {
        self.write("flow.toml", flow);
        self.run(&["flows", "import", "flow.toml"]).await.success();
    }
}
