//! Sends one signed GET, retries it if that may help, and judges a failure by its error code.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use jiff::Timestamp;
use serde_json::Value;
use ureq::tls::{RootCerts, TlsConfig};

use super::hosts::{Hosts, Service};
use super::signing::{Credentials, Headers, query_text};

const TIMEOUT: Duration = Duration::from_secs(30);
const LARGEST_RESPONSE: u64 = 32 << 20;
const FIRST_PAUSE: Duration = Duration::from_millis(400);

pub(super) struct Client {
    agent: ureq::Agent,
    pub(super) hosts: Hosts,
    credentials: Credentials,
    /// Empty until it is known.
    pub(super) account_id: String,
}

/// Why a request has no answer. No text from the service is kept except a code, since a message may repeat the key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    WrongKey,
    WrongClock,
    Refused,
    /// The service says that there is no such thing.
    Absent,
    NotTheManager,
    NoSuchApi,
    Throttled,
    BadMarker,
    /// Another try may succeed.
    Passing(String),
    Other(String),
}

pub(super) fn now() -> Timestamp {
    let seconds = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs();
    Timestamp::from_second(seconds as i64).unwrap_or_default()
}

impl Client {
    pub(super) fn new(hosts: Hosts, credentials: Credentials) -> Self {
        // rustls prefers aws-lc, which needs more than a C compiler to build for Windows.
        #[allow(deprecated)]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(provider);
        let mut config = ureq::Agent::config_builder()
            .tls_config(tls.build())
            .http_status_as_error(false)
            .max_redirects(0)
            .max_idle_connections_per_host(4)
            .timeout_global(Some(TIMEOUT));
        if matches!(hosts, Hosts::One { is_loopback: true, .. }) {
            config = config.proxy(None);
        }
        Self { agent: config.build().into(), hosts, credentials, account_id: String::new() }
    }

    /// `path` is encoded.
    pub(super) fn get(
        &self,
        service: Service,
        path: &str,
        query: &[(&str, String)],
    ) -> Result<String, Fault> {
        let origin = self.hosts.origin(service);
        let query = query_text(query);
        self.send(&origin, path, &query, || match service {
            Service::Obs => self.credentials.sign_for_obs(path, now()),
            _ => {
                let mut headers =
                    Headers::from([("host", origin.split("//").last().unwrap_or_default().into())]);
                headers
                    .extend((!self.account_id.is_empty()).then(|| ("x-domain-id", self.account_id.clone())));
                self.credentials.sign(path, &query, headers, now())
            }
        })
    }

    /// `setting` is such as `acl`.
    pub(super) fn get_from_bucket(
        &self,
        bucket: &str,
        location: &str,
        setting: &str,
    ) -> Result<String, Fault> {
        let [origin, path, resource] =
            self.hosts.of_bucket(bucket, location).ok_or(Fault::Other("no host for this name".into()))?;
        self.send(&origin, &path, setting, || {
            self.credentials.sign_for_obs(&format!("{resource}?{setting}"), now())
        })
    }

    /// Each try is signed anew, because a signature expires.
    fn send(
        &self,
        origin: &str,
        path: &str,
        query: &str,
        sign: impl Fn() -> Headers,
    ) -> Result<String, Fault> {
        let url = format!("{origin}{path}{}{query}", if query.is_empty() { "" } else { "?" });
        let mut retries = 0;
        loop {
            let result = self.send_once(&url, sign());
            let most_retries = match result {
                Err(Fault::Throttled) => 5,
                Err(Fault::Passing(_)) => 2,
                _ => 0,
            };
            if retries >= most_retries {
                return result;
            }
            let jitter = Duration::from_millis(RandomState::new().hash_one(&url) % 200);
            std::thread::sleep(FIRST_PAUSE * (1 << retries) + jitter);
            retries += 1;
        }
    }

    fn send_once(&self, url: &str, headers: Headers) -> Result<String, Fault> {
        let fault = |error: ureq::Error| match error {
            ureq::Error::BodyExceedsLimit(_) | ureq::Error::Http(_) | ureq::Error::Rustls(_) => {
                Fault::Other(error.to_string())
            }
            _ => Fault::Passing(error.to_string()),
        };
        let request =
            headers.iter().fold(self.agent.get(url), |request, (name, value)| request.header(*name, value));
        let mut response = request.call().map_err(fault)?;
        let body =
            response.body_mut().with_config().limit(LARGEST_RESPONSE).read_to_string().map_err(fault)?;
        match response.status().as_u16() {
            200 => Ok(body),
            status => Err(judge(status, &body)),
        }
    }
}

fn error_code(body: &str) -> Option<String> {
    let in_json = serde_json::from_str::<Value>(body)
        .ok()
        .and_then(|json| Some(json.get("error_code")?.as_str()?.to_owned()));
    let in_xml = || {
        let document = roxmltree::Document::parse(body).ok()?;
        Some(document.descendants().find(|node| node.has_tag_name("Code"))?.text()?.to_owned())
    };
    let is_plain = |code: &String| {
        code.len() < 48 && code.chars().all(|character| character.is_ascii_alphanumeric() || character == '.')
    };
    in_json.or_else(in_xml).filter(is_plain)
}

fn judge(status: u16, body: &str) -> Fault {
    let code = error_code(body).unwrap_or_default();
    let description = || format!("HTTP {status} {code}").trim_end().to_owned();
    match (&*code, status) {
        ("RequestTimeTooSkewed", _) => Fault::WrongClock,
        ("APIGW.0301", _) if body.contains("signature expired") => Fault::WrongClock,
        (
            "Organizations.1015"
            | "Organizations.1100"
            | "NoSuchBucketPolicy"
            | "NoSuchPublicAccessBlockConfiguration",
            _,
        ) => Fault::Absent,
        ("Organizations.1001" | "Organizations.1002", _) => Fault::NotTheManager,
        ("APIGW.0101", _) => Fault::NoSuchApi,
        ("PAP5.0010", _) => Fault::BadMarker,
        ("APIGW.0308" | "IAM.0012" | "TooManyRequests" | "SlowDown", _) | (_, 429) => Fault::Throttled,
        ("SignatureDoesNotMatch" | "InvalidAccessKeyId" | "IAM.0080" | "IAM.0081" | "IAM.0082", _)
        | ("APIGW.0301" | "IAM.0001" | "", 401) => Fault::WrongKey,
        ("VirtualHostDomainRequired", _) => Fault::Other(description()),
        (_, 403) => Fault::Refused,
        (_, 500..) => Fault::Passing(description()),
        _ => Fault::Other(description()),
    }
}
