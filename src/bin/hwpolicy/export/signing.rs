//! Huawei's two signatures for a GET without a body.

use std::collections::BTreeMap;

use base64::Engine;
use hmac::{Hmac, Mac};
use jiff::Timestamp;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use sha1::Sha1;
use sha2::{Digest, Sha256};

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// These are never printed or saved, so the type has no `Debug`.
pub(super) struct Credentials {
    pub(super) access_key: String,
    pub(super) secret_key: String,
    pub(super) token: Option<String>,
}

/// Keyed by the name in lower case.
pub(super) type Headers = BTreeMap<&'static str, String>;

pub(super) fn encoded(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The canonical query, which is also the one that is sent.
pub(super) fn query_text(pairs: &[(&str, String)]) -> String {
    let mut pairs = pairs.to_vec();
    pairs.sort();
    pairs
        .iter()
        .map(|(name, value)| format!("{}={}", encoded(name), encoded(value)))
        .collect::<Vec<_>>()
        .join("&")
}

fn keyed<M: Mac + hmac::digest::KeyInit>(secret: &str, text: &str) -> Vec<u8> {
    // HMAC takes a key of any length.
    let mac = <M as Mac>::new_from_slice(secret.as_bytes());
    mac.map(|mac| mac.chain_update(text).finalize().into_bytes().to_vec()).unwrap_or_default()
}

impl Credentials {
    /// Adds the headers of SDK-HMAC-SHA256. `path` and `query` are encoded, and `headers` include the host.
    pub(super) fn sign(&self, path: &str, query: &str, mut headers: Headers, now: Timestamp) -> Headers {
        let date = now.strftime("%Y%m%dT%H%M%SZ").to_string();
        headers.insert("x-sdk-date", date.clone());
        headers.extend(self.token.clone().map(|token| ("x-security-token", token)));
        let lines: String =
            headers.iter().map(|(name, value)| format!("{name}:{}\n", value.trim())).collect();
        let list = headers.keys().copied().collect::<Vec<_>>().join(";");
        let canonical = format!("GET\n{path}/\n{query}\n{lines}\n{list}\n{}", hex(&Sha256::digest("")));
        let text = format!("SDK-HMAC-SHA256\n{date}\n{}", hex(&Sha256::digest(canonical)));
        let signature = hex(&keyed::<Hmac<Sha256>>(&self.secret_key, &text));
        let access = &self.access_key;
        headers.insert(
            "authorization",
            format!("SDK-HMAC-SHA256 Access={access}, SignedHeaders={list}, Signature={signature}"),
        );
        headers
    }

    /// The headers for OBS. `resource` is such as `/` or `/BUCKET/?acl`.
    pub(super) fn sign_for_obs(&self, resource: &str, now: Timestamp) -> Headers {
        let date = now.strftime("%a, %d %b %Y %H:%M:%S GMT").to_string();
        let token =
            self.token.as_ref().map(|token| format!("x-obs-security-token:{token}\n")).unwrap_or_default();
        let signature = keyed::<Hmac<Sha1>>(&self.secret_key, &format!("GET\n\n\n{date}\n{token}{resource}"));
        let signature = base64::engine::general_purpose::STANDARD.encode(signature);
        let mut headers = Headers::from([
            ("date", date),
            ("authorization", format!("OBS {}:{signature}", self.access_key)),
        ]);
        headers.extend(self.token.clone().map(|token| ("x-obs-security-token", token)));
        headers
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dummy(token: Option<&str>) -> Credentials {
        Credentials {
            access_key: "DUMMYACCESSKEY000000".into(),
            secret_key: "dummy-secret-key-not-a-real-credential00".into(),
            token: token.map(Into::into),
        }
    }

    #[test]
    fn signatures_equal_those_of_the_official_signers() {
        let now = "2026-01-02T03:04:05Z".parse().unwrap();
        let mut headers = Headers::from([("host", "iam.myhuaweicloud.com".into())]);
        let plain = dummy(None).sign("/v3/auth/domains", "", headers.clone(), now);
        assert!(
            plain["authorization"]
                .ends_with("067db95233329bd390c28fd3a036156e0294ae8b5c187741aae8fdf7e5efac9f")
        );

        let temporary = dummy(Some("dummy-security-token"));
        headers.insert("x-domain-id", "0123456789abcdef0123456789abcdef".into());
        let query = query_text(&[("marker", "a+b/c=-_".into()), ("limit", "200".into())]);
        let paged = temporary.sign("/v5/users", &query, headers, now);
        assert!(
            paged["authorization"]
                .ends_with("f7ce7ed1311bc579f8f2b8699cbdd833290aefd3ee7f7f602bb9fcdbf60025f9")
        );

        assert!(
            dummy(None).sign_for_obs("/", now)["authorization"].ends_with(":9nao1/oeLg9+06Vs8aoBAOCMeCg=")
        );
        assert!(
            temporary.sign_for_obs("/example-site/?policy", now)["authorization"]
                .ends_with(":j016j9fMgiUF2V7ZBVdI2pILqI8=")
        );
    }
}
