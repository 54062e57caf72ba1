//! Chooses the address of each request. A name from the service becomes a part of one only if it is a plain label.

use std::net::IpAddr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Service {
    Iam,
    Sts,
    Eps,
    Organizations,
    Obs,
}

pub(super) enum Hosts {
    /// Every request goes to this scheme and authority.
    One {
        origin: String,
        is_loopback: bool,
    },
    Cloud {
        region: String,
        suffix: &'static str,
    },
}

const TELEKOM: &str = "otc.t-systems.com";

fn is_label(text: &str) -> bool {
    (1..64).contains(&text.len()) && text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
}

impl Hosts {
    /// `None` unless `url` is only an origin, with HTTPS or on loopback.
    pub(super) fn at(url: &str) -> Option<Self> {
        let uri: ureq::http::Uri = url.parse().ok()?;
        let (scheme, authority) = (uri.scheme_str()?, uri.authority()?);
        let host = authority.host().trim_matches(['[', ']']);
        let is_loopback =
            host == "localhost" || host.parse::<IpAddr>().is_ok_and(|address| address.is_loopback());
        let is_origin = uri.path() == "/" && uri.query().is_none() && !authority.as_str().contains('@');
        let is_safe = scheme == "https" || (scheme == "http" && is_loopback);
        (is_origin && is_safe).then(|| Self::One { origin: format!("{scheme}://{authority}"), is_loopback })
    }

    /// `None` if `region` cannot be the name of a region.
    pub(super) fn of_region(region: &str) -> Option<Self> {
        let suffix = match region {
            "eu-de" | "eu-nl" => TELEKOM,
            _ if region.starts_with("eu-west-1") => "myhuaweicloud.eu",
            _ => "myhuaweicloud.com",
        };
        is_label(region).then(|| Self::Cloud { region: region.into(), suffix })
    }

    /// Open Telekom Cloud has neither Version 5.0 nor organizations.
    pub(super) fn has_only_classic_iam(&self) -> bool {
        matches!(self, Self::Cloud { suffix: TELEKOM, .. })
    }

    pub(super) fn origin(&self, service: Service) -> String {
        let (region, suffix) = match self {
            Self::One { origin, .. } => return origin.clone(),
            Self::Cloud { region, suffix } => (region, suffix),
        };
        let (name, is_global) = match service {
            Service::Iam => ("iam", false),
            Service::Sts => ("sts", false),
            Service::Obs => ("obs", false),
            Service::Eps => ("eps", true),
            Service::Organizations => ("organizations", true),
        };
        if is_global && *suffix == "myhuaweicloud.com" {
            format!("https://{name}.{suffix}")
        } else {
            format!("https://{name}.{region}.{suffix}")
        }
    }

    /// The origin, the path and the signed resource of a bucket. `None` if its name or location is not plain.
    pub(super) fn of_bucket(&self, bucket: &str, location: &str) -> Option<[String; 3]> {
        bucket.split('.').all(is_label).then_some(())?;
        match self {
            Self::One { origin, .. } => Some([origin.clone(), format!("/{bucket}"), format!("/{bucket}")]),
            // A name with a dot does not match the service's certificate.
            Self::Cloud { suffix, .. } => (is_label(bucket) && is_label(location)).then(|| {
                [format!("https://{bucket}.obs.{location}.{suffix}"), "/".into(), format!("/{bucket}/")]
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Hosts, Service};

    #[test]
    fn each_cloud_has_its_own_hosts() {
        let origin = |region, service| Hosts::of_region(region).unwrap().origin(service);
        assert_eq!(origin("cn-north-4", Service::Iam), "https://iam.cn-north-4.myhuaweicloud.com");
        assert_eq!(origin("eu-west-0", Service::Eps), "https://eps.myhuaweicloud.com");
        assert_eq!(origin("eu-west-101", Service::Eps), "https://eps.eu-west-101.myhuaweicloud.eu");
        assert_eq!(origin("eu-de", Service::Obs), "https://obs.eu-de.otc.t-systems.com");
        assert!(Hosts::of_region("a.example.com/").is_none());
    }

    #[test]
    fn a_name_from_the_service_cannot_choose_a_host() {
        let cloud = Hosts::of_region("cn-north-4").unwrap();
        assert_eq!(
            cloud.of_bucket("logs", "ap-southeast-1").unwrap()[0],
            "https://logs.obs.ap-southeast-1.myhuaweicloud.com"
        );
        for (bucket, location) in [("a.b", "x"), ("a/", "x"), ("a", "example.com/"), ("a", ""), ("..", "x")] {
            assert!(cloud.of_bucket(bucket, location).is_none(), "{bucket} {location}");
        }
    }

    #[test]
    fn plain_http_is_only_for_loopback() {
        for url in ["http://127.0.0.1:1", "http://[::1]:1/", "http://localhost", "https://example.com"] {
            assert!(Hosts::at(url).is_some(), "{url}");
        }
        for url in [
            "http://example.com",
            "http://127.0.0.1.example.com",
            "http://127.0.0.1@example.com",
            "https://example.com/v3",
        ] {
            assert!(Hosts::at(url).is_none(), "{url}");
        }
    }
}
