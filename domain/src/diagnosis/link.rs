//! Why a pasted delegation link does not verify. It tries what is known to go wrong, and names what would mend it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use percent_encoding::percent_decode_str;

use super::Grade::Fail;
use super::{Finding, Setup};
use crate::delegation::{Link, LinkError};
use crate::settings::ValidationKey;

const SIGNATURE_LENGTH: usize = 88;

impl Setup {
    pub async fn explain_link(&self, pasted: &str) -> Vec<Finding> {
        let pasted = pasted.trim().trim_matches(['"', '\'', '<', '>']).replace(['\r', '\n'], "");
        let (address, query) = pasted.split_once('?').unwrap_or(("", &pasted));
        let ours = self.wanted().url;
        let mut findings = Vec::new();
        if !address.is_empty() && !ours.ends_with(address) {
            findings.push(Finding::new(
                Fail,
                "Link",
                format!("it leads to {address}, and we serve {ours}"),
                "run `vestibule connect`, and let it republish the portal",
            ));
        }
        let keys = &self.settings.validation_keys;
        // A browser does not send the fragment.
        let sent = query.split('#').next().unwrap_or_default();
        let (fact, cure) = match Link::verify(sent, keys) {
            Ok(link) => {
                let place = keys
                    .iter()
                    .position(|key| Link::verify(sent, std::slice::from_ref(key)).is_ok())
                    .unwrap_or(0)
                    + 1;
                findings.push(Finding::pass(
                    "Signature",
                    format!("it verifies with validation key {place}, for {:?}", link.operation()),
                ));
                return findings;
            }
            Err(error) => self.find_cause(query, error).await,
        };
        findings.push(Finding::new(Fail, "Signature", fact, cure));
        findings
    }

    async fn find_cause(&self, query: &str, error: LinkError) -> (String, &'static str) {
        let keys = &self.settings.validation_keys;
        // The untouched query comes first, or a mending that changes nothing would get the credit.
        let mended = [
            (
                query.to_owned(),
                "a # in it was not encoded, so browsers cut the link there",
                "stop the proxy or redirect in front of the site from decoding the query",
            ),
            (
                query.replace("&amp;", "&"),
                "it verifies once each &amp; is read as &",
                "copy the link from the browser's address bar, not from a page's source",
            ),
            (
                percent_decode_str(query).decode_utf8_lossy().into_owned(),
                "its values were percent-encoded twice",
                "stop the proxy or redirect in front of the site from encoding the query again",
            ),
        ];
        if let Some((_, fact, cure)) =
            mended.into_iter().find(|(query, ..)| Link::verify(query, keys).is_ok())
        {
            return (fact.to_owned(), cure);
        }
        if error != LinkError::BadSignature {
            return (
                format!("the link is malformed: {error}"),
                "copy the whole link; if the portal made it so, republish the portal",
            );
        }
        let signature = query.split('&').find_map(|pair| pair.strip_prefix("sig=")).unwrap_or_default();
        let length = percent_decode_str(signature).count();
        if length != SIGNATURE_LENGTH {
            return (
                format!("sig has {length} characters, and a whole one has {SIGNATURE_LENGTH}"),
                "copy the whole link",
            );
        }
        let as_text: Vec<ValidationKey> =
            keys.iter().filter_map(|key| ValidationKey::new(key.base64.as_bytes())).collect();
        if Link::verify(query, &as_text).is_ok() {
            return (
                "it was signed with the key's base64 text, and not with the bytes that the text stands for"
                    .to_owned(),
                "decode the key in whatever made the link; APIM does",
            );
        }
        let in_apim = self
            .current()
            .await
            .ok()
            .and_then(|(_, delegation)| ValidationKey::new(&STANDARD.decode(delegation.key?).ok()?));
        match in_apim.map(|key| Link::verify(query, &[key]).is_ok()) {
            Some(true) => (
                "it was signed with APIM's key, which is not among apim.validation_keys".to_owned(),
                "add that key there, or run `vestibule connect`",
            ),
            Some(false) => (
                "neither our keys nor APIM's present one signed these values".to_owned(),
                "the link was altered, or is older than the key: republish the portal and take a new one",
            ),
            None => (
                format!("{error}, and APIM's key cannot be read to compare"),
                "copy the key from Azure's portal, under Delegation, into apim.validation_keys",
            ),
        }
    }
}
