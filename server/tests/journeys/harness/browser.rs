//! A browser without scripts: cookies by host, and redirects. A clone is another tab, with the same cookies.

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::sync::{Arc, Mutex};

use reqwest::Method;
use reqwest::header::{COOKIE, HeaderMap, HeaderName, LOCATION, SET_COOKIE};
use url::{Position, Url};

use super::Page;
use super::app::Secrets;

#[derive(Clone)]
pub struct Browser {
    pub(super) site: Url,
    pub(super) portal: Url,
    http: reqwest::Client,
    /// Where requests for `site` go, in plain HTTP, as a proxy in front would send them.
    server: SocketAddr,
    cookies: Arc<Mutex<BTreeMap<(String, String), String>>>,
    headers: HeaderMap,
    follows_redirects: bool,
    secrets: Secrets,
}

impl Browser {
    pub(super) fn new(
        http: reqwest::Client,
        site: Url,
        portal: Url,
        server: SocketAddr,
        secrets: Secrets,
    ) -> Self {
        let (cookies, headers) = Default::default();
        Self { site, portal, http, server, cookies, headers, follows_redirects: true, secrets }
    }

    /// A tab that sends this header with each request, in place of its own.
    pub fn with_header(&self, name: &'static str, value: &str) -> Self {
        let mut tab = self.clone();
        tab.headers.insert(HeaderName::from_static(name), value.parse().unwrap());
        tab
    }

    /// A tab whose requests reach another replica.
    pub fn through(&self, server: SocketAddr) -> Self {
        Self { server, ..self.clone() }
    }

    /// A tab that shows a redirect in place of following it.
    pub fn staying(&self) -> Self {
        Self { follows_redirects: false, ..self.clone() }
    }

    /// One of the site's cookies.
    pub fn cookie(&self, name: &str) -> Option<String> {
        self.cookies.lock().unwrap().get(&(host(&self.site), name.to_owned())).cloned()
    }

    pub fn set_cookie(&self, name: &str, value: &str) {
        self.cookies.lock().unwrap().insert((host(&self.site), name.to_owned()), value.to_owned());
    }

    /// Opens a path of the site, or a whole address.
    pub async fn open(&self, target: &str) -> Page {
        self.request(Method::GET, target, None).await
    }

    pub async fn open_portal(&self, path: &str) -> Page {
        self.open(self.portal.join(path).unwrap().as_str()).await
    }

    /// Whether the site's own session is alive.
    pub async fn is_signed_in(&self) -> bool {
        self.staying().open("/account/security").await.status == 200
    }

    pub async fn request(
        &self,
        mut method: Method,
        target: &str,
        mut form: Option<&[(String, String)]>,
    ) -> Page {
        let (mut url, mut trail) = (self.site.join(target).unwrap(), Vec::new());
        loop {
            let reply = self.exchange(method, &url, form).await;
            trail.push(url.clone());
            match reply.headers().get(LOCATION).filter(|_| self.follows_redirects) {
                Some(next) => url = url.join(next.to_str().unwrap()).unwrap(),
                None => {
                    let (status, headers) = (reply.status().as_u16(), reply.headers().clone());
                    let body = reply.text().await.unwrap();
                    return Page { browser: self.clone(), url, trail, status, headers, body };
                }
            }
            assert!(trail.len() < 20, "a loop of redirects: {trail:?}");
            (method, form) = (Method::GET, None);
        }
    }

    async fn exchange(
        &self,
        method: Method,
        url: &Url,
        form: Option<&[(String, String)]>,
    ) -> reqwest::Response {
        let address = if url.origin() == self.site.origin() {
            format!("http://{}{}", self.server, &url[Position::BeforePath..])
        } else {
            assert!(matches!(&*host(url), "localhost" | "127.0.0.1"), "the browser was sent away, to {url}");
            url.to_string()
        };
        self.note_secrets(url, form.unwrap_or_default());
        let mut request = self.http.request(method, address).header("accept", "text/html,*/*");
        let cookies: Vec<String> = (self.cookies.lock().unwrap().iter())
            .filter(|((of, _), _)| *of == host(url))
            .map(|((_, name), value)| format!("{name}={value}"))
            .collect();
        if !cookies.is_empty() {
            request = request.header(COOKIE, cookies.join("; "));
        }
        if let Some(form) = form {
            request = request.header("origin", url.origin().ascii_serialization()).form(form);
        }
        let reply = request.headers(self.headers.clone()).send().await.unwrap();
        for line in reply.headers().get_all(SET_COOKIE) {
            self.take_cookie(url, line.to_str().unwrap());
        }
        reply
    }

    fn take_cookie(&self, url: &Url, line: &str) {
        let (name, value) = line.split(';').next().unwrap().split_once('=').unwrap();
        let (mut cookies, key) = (self.cookies.lock().unwrap(), (host(url), name.to_owned()));
        if line.contains("Max-Age=0") {
            cookies.remove(&key);
        } else {
            cookies.insert(key, value.to_owned());
            self.secrets.lock().unwrap().insert(value.to_owned());
        }
    }

    fn note_secrets(&self, url: &Url, form: &[(String, String)]) {
        let raw = url.query().unwrap_or_default().split('&').filter_map(|pair| pair.split_once('='));
        let pairs = raw.map(|(name, value)| (name.to_owned(), value.to_owned()));
        let pairs = pairs.chain(url.query_pairs().into_owned()).chain(form.iter().cloned());
        let is_secret = |name: &str| {
            name.ends_with("password")
                || matches!(name, "code" | "sig" | "signature" | "token" | "via" | "_token")
        };
        self.secrets
            .lock()
            .unwrap()
            .extend(pairs.filter(|(name, _)| is_secret(name)).map(|(_, value)| value));
    }
}

fn host(url: &Url) -> String {
    url.host_str().unwrap_or_default().to_owned()
}
