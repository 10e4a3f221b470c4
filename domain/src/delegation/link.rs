//! Parses and verifies a delegation query. A [`Link`] can come from nowhere else.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::Mac;
use percent_encoding::percent_decode_str;

use crate::settings::ValidationKey;

const MAX_QUERY_BYTES: usize = 6 * 1024;
const FIELDS: [&str; 7] = ["operation", "salt", "sig", "returnUrl", "userId", "productId", "subscriptionId"];

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Operation {
    SignIn { return_url: String },
    SignUp { return_url: String },
    SignOut,
    ChangeProfile,
    ChangePassword,
    CloseAccount,
    Subscribe { product_id: String },
    Unsubscribe { subscription_id: String },
    Renew { subscription_id: String },
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error("the query is longer than {MAX_QUERY_BYTES} bytes")]
    TooLong,
    #[error("{0} is missing")]
    Missing(&'static str),
    #[error("{0} is given twice")]
    Repeated(&'static str),
    #[error("{0} holds a control character, or is not UTF-8")]
    Unreadable(&'static str),
    #[error("the operation is not one that APIM sends")]
    UnknownOperation,
    #[error("the signature matches none of apim.validation_keys")]
    BadSignature,
}

#[derive(Debug, Clone)]
pub struct Link {
    operation: Operation,
    user_id: Option<String>,
    signature: String,
    query: String,
}

impl Link {
    /// Takes the query as it came over the wire: each value is decoded here, once.
    pub fn verify(query: &str, keys: &[ValidationKey]) -> Result<Self, LinkError> {
        let fields = Fields::parse(query)?;
        let (name, salt, signature) = (fields.need("operation")?, fields.need("salt")?, fields.need("sig")?);
        let signature = STANDARD.decode(signature).unwrap_or_default();
        let signed = |values: &[&str]| {
            let message = [&[salt], values].concat().join("\n");
            keys.iter().any(|key| key.mac.clone().chain_update(&message).verify_slice(&signature).is_ok())
        };
        // Each arm yields the operation, and the user whom the signature names, if it names one.
        let verified = match name {
            "SignIn" | "SignUp" => {
                let return_url = fields.get("returnUrl").ok_or(LinkError::Missing("returnUrl"))?.to_owned();
                signed(&[&return_url]).then_some(match name {
                    "SignIn" => (Operation::SignIn { return_url }, None),
                    _ => (Operation::SignUp { return_url }, None),
                })
            }
            "SignOut" | "ChangePassword" | "CloseAccount" | "ChangeProfile" => {
                let user = fields.need("userId")?;
                let operation = match name {
                    "SignOut" => Operation::SignOut,
                    "ChangePassword" => Operation::ChangePassword,
                    "CloseAccount" => Operation::CloseAccount,
                    _ => Operation::ChangeProfile,
                };
                if signed(&[user]) {
                    Some((operation, Some(user)))
                } else {
                    // Managed portals have signed this one operation over the salt alone.
                    (operation == Operation::ChangeProfile && signed(&[])).then_some((operation, None))
                }
            }
            "Subscribe" => {
                let (product, user) = (fields.need("productId")?, fields.need("userId")?);
                let user_first = || {
                    let matches = signed(&[user, product]);
                    if matches {
                        tracing::info!("the portal signed userId before productId, as old releases do");
                    }
                    matches
                };
                (signed(&[product, user]) || user_first())
                    .then(|| (Operation::Subscribe { product_id: product.to_owned() }, Some(user)))
            }
            "Unsubscribe" | "Renew" | "RenewSubscription" => {
                let id = fields.need("subscriptionId")?;
                let subscription_id = id.to_owned();
                let operation = match name {
                    "Unsubscribe" => Operation::Unsubscribe { subscription_id },
                    _ => Operation::Renew { subscription_id },
                };
                if signed(&[id]) {
                    Some((operation, None))
                } else {
                    fields
                        .get("userId")
                        .filter(|user| signed(&[id, user]))
                        .map(|user| (operation, Some(user)))
                }
            }
            _ => return Err(LinkError::UnknownOperation),
        };
        let (operation, user_id) = verified.ok_or(LinkError::BadSignature)?;
        Ok(Self {
            operation,
            user_id: user_id.map(str::to_owned),
            signature: STANDARD.encode(&signature),
            query: query.to_owned(),
        })
    }

    pub fn operation(&self) -> &Operation {
        &self.operation
    }

    /// The user whom the signature names. An unsigned `userId` is never returned.
    pub fn user_id(&self) -> Option<&str> {
        self.user_id.as_deref()
    }

    /// What tells one link from another, however it was encoded on the way.
    pub(crate) fn signature(&self) -> &str {
        &self.signature
    }

    pub fn query(&self) -> &str {
        &self.query
    }
}

struct Fields([Option<String>; FIELDS.len()]);

impl Fields {
    fn parse(query: &str) -> Result<Self, LinkError> {
        if query.len() > MAX_QUERY_BYTES {
            return Err(LinkError::TooLong);
        }
        let mut fields = Self(Default::default());
        for pair in query.split('&') {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            let name = percent_decode_str(name).decode_utf8_lossy();
            let Some(at) = FIELDS.iter().position(|field| *field == name) else { continue };
            let name = FIELDS[at];
            // Base64 has plus signs and no spaces, and some senders leave the plus signs unescaped.
            let value =
                if matches!(name, "salt" | "sig") { value.to_owned() } else { value.replace('+', " ") };
            let value = percent_decode_str(&value).decode_utf8().map_err(|_| LinkError::Unreadable(name))?;
            // A line feed would let one field pass for two in the signed text.
            if value.contains(char::is_control) {
                return Err(LinkError::Unreadable(name));
            }
            if fields.0[at].replace(value.into_owned()).is_some() {
                return Err(LinkError::Repeated(name));
            }
        }
        Ok(fields)
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.0[FIELDS.iter().position(|field| *field == name)?].as_deref()
    }

    fn need(&self, name: &'static str) -> Result<&str, LinkError> {
        self.get(name).filter(|value| !value.is_empty()).ok_or(LinkError::Missing(name))
    }
}
