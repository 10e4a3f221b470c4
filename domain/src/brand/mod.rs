//! The owner's name, pictures, colour and links, for pages and mail alike.

mod colour;

pub use colour::{Colour, Palette};
use sha2::{Digest, Sha256};
use url::Url;

pub struct Brand {
    pub name: String,
    pub logo: Option<Asset>,
    pub favicon: Option<Asset>,
    pub stylesheet: Option<Asset>,
    pub palette: Palette,
    pub support_url: Option<Url>,
    pub privacy_url: Option<Url>,
    pub terms_url: Option<Url>,
}

impl Brand {
    /// The footer's links, each with the id of its label.
    pub fn links(&self) -> impl Iterator<Item = (&'static str, &str)> {
        [
            ("link-support", &self.support_url),
            ("link-privacy", &self.privacy_url),
            ("link-terms", &self.terms_url),
        ]
        .into_iter()
        .filter_map(|(label, url)| Some((label, url.as_ref()?.as_str())))
    }

    pub fn assets(&self) -> impl Iterator<Item = &Asset> {
        [&self.logo, &self.favicon, &self.stylesheet].into_iter().flatten()
    }
}

pub enum Asset {
    /// Read at the start and served by us, under a path that changes with the content.
    File {
        path: String,
        content_type: &'static str,
        bytes: Vec<u8>,
    },
    Remote(Url),
}

impl Asset {
    pub fn file(extension: &str, content_type: &'static str, bytes: Vec<u8>) -> Self {
        let path = format!("/brand/{}.{extension}", hex::encode(&Sha256::digest(&bytes)[..8]));
        Self::File { path, content_type, bytes }
    }

    pub fn href(&self) -> &str {
        match self {
            Self::File { path, .. } => path,
            Self::Remote(url) => url.as_str(),
        }
    }

    pub(crate) fn address(&self, site: &Url) -> String {
        site.join(self.href()).map(String::from).unwrap_or_default()
    }
}
