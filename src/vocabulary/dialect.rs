//! The languages that look like Version 5.0, and the words that identify each.

use super::{Language, obs};

/// A policy language, whether it is read or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Own(Language),
    Aws,
    Alibaba,
    Tencent,
    Volcengine,
    /// Huawei's policy for a topic of Simple Message Notification.
    Topic,
    OtherCloud,
}

/// The values of `Version`, and the starts of resource names.
pub(crate) const FOREIGN_MARKS: [(&str, Dialect); 11] = [
    ("2012-10-17", Dialect::Aws),
    ("2008-10-17", Dialect::Aws),
    ("2016-09-07", Dialect::Topic),
    ("2015-11-01", Dialect::OtherCloud),
    ("arn:", Dialect::Aws),
    ("acs:", Dialect::Alibaba),
    ("qcs:", Dialect::Tencent),
    ("trn:", Dialect::Volcengine),
    ("urn:smn:", Dialect::Topic),
    ("krn:", Dialect::OtherCloud),
    ("jrn:", Dialect::OtherCloud),
];

/// Services that only Huawei has under this name.
const OWN_SERVICES: [&str; 8] = ["obs", "cce", "cts", "lts", "ces", "dws", "dli", "sfs"];
const FOREIGN_SERVICES: [&str; 10] =
    ["s3", "ec2", "lambda", "dynamodb", "oss", "ram", "tos", "cos", "cvm", "cam"];

impl Dialect {
    pub(crate) fn of_version(version: &str) -> Option<Self> {
        match version {
            "5.0" => Some(Self::Own(Language::V5)),
            "1.1" => Some(Self::Own(Language::Classic)),
            "1.0" => Some(Self::Own(Language::Role)),
            _ => FOREIGN_MARKS.iter().find(|(mark, _)| *mark == version).map(|&(_, dialect)| dialect),
        }
    }

    /// A version that a Huawei policy could also have by mistake.
    pub(crate) fn of_short_version(version: &str) -> Option<Self> {
        match version {
            "1" => Some(Self::Alibaba),
            "2.0" => Some(Self::Tencent),
            _ => None,
        }
    }

    /// The cloud that writes a resource or principal in this form.
    pub(crate) fn of_name(name: &str) -> Option<Self> {
        FOREIGN_MARKS.iter().find(|(mark, _)| name.starts_with(mark)).map(|&(_, dialect)| dialect)
    }

    pub(crate) fn is_foreign(self) -> bool {
        !matches!(self, Self::Own(_))
    }
}

/// A service that only another cloud has under this name, with Huawei's service for the same job.
pub(crate) fn counterpart_of_foreign_service(service: &str) -> Option<&'static str> {
    const LONGEST: usize = 20;
    let mut buffer = [0; LONGEST];
    let lower = buffer.get_mut(..service.len())?;
    for (lower, byte) in lower.iter_mut().zip(service.bytes()) {
        *lower = byte | 0x20;
    }
    Some(match &*lower {
        b"s3" | b"cos" | b"tos" => "obs",
        b"ec2" | b"cvm" => "ecs",
        b"ebs" => "evs",
        b"cam" => "iam",
        b"eks" | b"tke" => "cce",
        b"ecr" => "swr",
        b"sns" => "smn",
        b"sqs" => "dms",
        b"acm" => "scm",
        b"lambda" => "functiongraph",
        b"dynamodb" => "nosql",
        b"route53" => "dns",
        b"kinesis" => "dis",
        b"redshift" => "dws",
        b"athena" => "dli",
        b"logs" => "lts",
        b"cloudwatch" => "ces",
        b"cloudtrail" => "cts",
        b"cloudfront" => "cdn",
        b"cloudformation" => "rf",
        b"secretsmanager" => "csms",
        b"elasticache" => "dcs",
        b"elasticfilesystem" => "sfsturbo",
        b"elasticloadbalancing" | b"slb" => "elb",
        b"sagemaker" => "modelarts",
        _ => return None,
    })
}

/// Only Huawei's actions have three parts, or one.
pub(crate) fn is_huawei_action(action: &str) -> bool {
    let Some((service, rest)) = action.split_once(':') else { return obs::action(action).is_some() };
    let is_name = |part: &str| part.chars().all(|c| c.is_ascii_alphanumeric() || "_-.*?".contains(c));
    let has_three_parts = rest.split_once(':').is_some_and(|(kind, operation)| {
        [service, kind, operation].into_iter().all(is_name) && !service.is_empty() && !operation.is_empty()
    });
    (has_three_parts && Dialect::of_name(action).is_none())
        || OWN_SERVICES.iter().any(|own| service.eq_ignore_ascii_case(own))
}

/// `service:Operation`, as the other clouds write it.
pub(crate) fn is_foreign_action(action: &str) -> bool {
    action.trim_start_matches("name/").split_once(':').is_some_and(|(service, operation)| {
        !is_huawei_action(action)
            && !operation.contains(':')
            && (FOREIGN_SERVICES.contains(&service) || operation.starts_with(char::is_uppercase))
    })
}
