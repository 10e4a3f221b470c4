//! Where a person goes once they have signed in or finished a form. It rides through the pages as one opaque
//! value, `via`, and a delegation link in it is verified again on each request.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use domain::delegation::{Link, LinkError, Operation, PortalPath};
use domain::settings::Settings;

const DELEGATION: &str = "/apimdelegation?";
const PAGES: [&str; 5] = ["/account", "/console", "/order", "/subscribe", "/sign-in/join"];

#[derive(Clone)]
pub(crate) enum Onward {
    Account,
    Link(Link),
    Page(String),
}

/// A path with its query.
pub(crate) fn address(path: &str, query: &[(&str, &str)]) -> String {
    if query.is_empty() {
        return path.to_owned();
    }
    form_urlencoded::Serializer::for_suffix(format!("{path}?"), path.len() + 1).extend_pairs(query).finish()
}

/// Whether a browser that is sent to `target` stays on this site.
pub(crate) fn is_local(target: &str) -> bool {
    target.starts_with('/')
        && !target[1..].starts_with(['/', '\\'])
        && target.bytes().all(|byte| byte.is_ascii_graphic())
}

impl Onward {
    /// `target` is a path of this site with its query. One that is not a place to go on to leads to the account.
    pub fn to(target: &str, settings: &Settings) -> Result<Self, LinkError> {
        match target.strip_prefix(DELEGATION) {
            Some(query) => Link::verify(query, &settings.validation_keys).map(Self::Link),
            None if is_local(target) && PAGES.iter().any(|page| target.starts_with(page)) => {
                Ok(Self::Page(target.to_owned()))
            }
            None => Ok(Self::Account),
        }
    }

    pub fn decode(via: &str, settings: &Settings) -> Result<Self, LinkError> {
        let target = URL_SAFE_NO_PAD.decode(via).ok().and_then(|bytes| String::from_utf8(bytes).ok());
        Self::to(&target.ok_or(LinkError::Unreadable("via"))?, settings)
    }

    pub fn encode(&self) -> Option<String> {
        (!matches!(self, Self::Account)).then(|| URL_SAFE_NO_PAD.encode(self.path()))
    }

    pub fn path(&self) -> String {
        match self {
            Self::Account => "/account".to_owned(),
            Self::Link(link) => format!("{DELEGATION}{}", link.query()),
            Self::Page(page) => page.clone(),
        }
    }

    pub fn link(&self) -> Option<&Link> {
        match self {
            Self::Link(link) => Some(link),
            _ => None,
        }
    }

    /// The portal's page, where signing in is all that the link asks for.
    pub fn portal_page(&self, settings: &Settings) -> Option<PortalPath> {
        match self.link()?.operation() {
            Operation::SignIn { return_url } | Operation::SignUp { return_url } => {
                Some(PortalPath::parse(return_url, &settings.portal_url))
            }
            _ => None,
        }
    }
}
