//! The flow that a page is about: loading it, its heading, and the words for a change that is refused.

use domain::apim::Product;
use domain::console::Staff;
use domain::console::drafts::{self, DraftRefusal, Working};
use domain::document::Mistakes;
use domain::flow::{Flow, Needs};
use domain::subscription;

use crate::site::pages::prelude::*;

pub(super) struct Subject {
    pub working: Working,
    /// `None` for the flow of all other products, and while APIM cannot be reached.
    pub product: Option<Product>,
}

impl Subject {
    pub async fn load(visit: &Visit, staff: Staff) -> Result<Self, Halt> {
        let id = visit.param("product");
        let product = match id {
            "*" => None,
            _ => match subscription::product(visit.services(), id).await {
                Ok(None) => return Err(Problem::not_found().into()),
                product => product.ok().flatten(),
            },
        };
        Ok(Self { working: drafts::working(visit.services(), staff, id).await?, product })
    }

    pub fn name(&self, visit: &Visit) -> String {
        match &self.product {
            Some(product) => product.name.clone(),
            None if self.working.product_id == "*" => visit.text("all-other-products"),
            None => self.working.product_id.clone(),
        }
    }

    pub fn href(&self, path: &str, more: &[(&str, &str)]) -> String {
        address(path, &[&[("product", self.working.product_id.as_str())], more].concat())
    }

    /// `current` is the path of the page. In the editor, an unseen button comes first, so that Enter still saves.
    pub fn heading(&self, current: &str) -> AnyView {
        let Working { number, base_number, .. } = self.working;
        let version = if number == 0 {
            "no-flow".into()
        } else {
            Message::new("version-serving").count("number", number as usize)
        };
        let link = |(path, label): (&str, &str)| {
            match path.strip_prefix("/console/flow/") {
            // Leaving the editor saves what was typed, as each of its own buttons does.
            Some(page) if current == "/console/flow" => view! { <button form="editor" name="_do" value=page.to_owned()>{t(label)}</button> }.into_any(),
            _ => view! { <a href=self.href(path, &[]) aria-current=(path == current).then_some("page")>{t(label)}</a> }.into_any(),
        }
        };
        let links = [
            ("/console/flow", "editor"),
            ("/console/flow/try", "try-it"),
            ("/console/flow/versions", "versions-and-files"),
        ]
        .map(link);
        let overtaken = base_number.filter(|base| *base != number).map(|_| view! { <p class="alert">{t(Message::new("draft-is-behind").count("number", number as usize))}</p> });
        view! {
            {(current == "/console/flow").then(|| view! { <button class="unseen" form="editor" name="_do" value="save" tabindex="-1" aria-hidden="true"></button> })}
            <div class="heading">
                <div>
                    <h1>{self.name(&visit())}</h1>
                    <p class="help">{t(version)} {base_number.map(|_| view! { " " <span class="badge waiting">{t("draft")}</span> })}</p>
                </div>
                <nav class="segments" aria-label=t("flow")>{links.collect_view()}</nav>
            </div>
            {overtaken}
        }
        .into_any()
    }
}

pub(super) fn parse(visit: &Visit, source: &str) -> Result<Flow, Mistakes> {
    Flow::parse(source, Needs::of(&visit.services().settings))
}

impl Explain for DraftRefusal {
    fn explain(self, _: &Visit) -> Explanation {
        Explanation::Alert(match self {
            Self::Overtaken => "draft-overtaken".into(),
            Self::TooLarge => "draft-too-large".into(),
            Self::OtherProduct(product) => Message::new("draft-other-product").with("product", product),
            Self::Mistakes(mistakes) => {
                Message::new("draft-has-mistakes").with("mistakes", mistakes.to_string())
            }
        })
    }
}
