use crate::diagnostic::{Doubt, Refused};

pub(super) fn doubt(doubt: Doubt) -> &'static str {
    match doubt {
        Doubt::ForAllValuesOnMissingKey => {
            "sources disagree on whether `ForAllValues:` holds when the request lacks the key"
        }
        Doubt::QualifierWithIfExists => {
            "sources disagree on whether a set qualifier with `IfExists` holds when the request lacks the key"
        }
        Doubt::SeveralValues => {
            "no source says how an operator without a set qualifier treats several values"
        }
        Doubt::FailedVariableUnderNegation => {
            "no source says whether a negation holds when one of its variables has no value"
        }
        Doubt::S3StringLikeCase => "sources disagree on whether `StringLike` ignores case in the S3 format",
        Doubt::NullTestValue => "no source says whether `false` negates `IsNull` and the related operators",
        Doubt::MappedAddress => "no source says whether an IPv4-mapped address counts as the IPv4 address",
        Doubt::WorkBudget => "the patterns overlap in too many ways to try them all",
        Doubt::Variables => "a statement that changed has variables, which could have any value",
        Doubt::MixedTypes => "one key is compared as several types, such as text and number",
        Doubt::Languages => {
            "the two sides are in different languages or of different kinds, and apply to different requests"
        }
        Doubt::UnknownUntilApply => "the new policy is unknown until apply",
        Doubt::Holes => "the answer depends on an unknown value in the policy",
        Doubt::LeftOut => {
            "every real request has a time and a transport, and the answer depends on one that was left out"
        }
        Doubt::Errors => "the policy has errors or was not read, so its meaning is not certain",
        Doubt::Depends => "the roles in `Depends` have changed, and what they grant is not read",
        Doubt::Target => "the policy now applies to another bucket or target",
        Doubt::Deferred => "the plan defers this change, and does not say what it will be",
        Doubt::NoPolicy => "this resource affects access in a way that is not compared",
        Doubt::RemoteModule => "a module was not read",
        Doubt::UnknownContents => "the answer depends on a policy whose contents are not known",
        Doubt::NotCompared => "an edit can affect access, and its effect could not be computed",
        Doubt::Overridable => "an edit grants more if a variable's default is overridden",
        Doubt::Organization => "the files do not show which SCPs apply",
        Doubt::OutsideTheFiles => "the account may have grants or limits that the files do not show",
        Doubt::Program => "a program is run, and what it does is not read",
        Doubt::UnreadFile => "a changed file may affect access, and was not read",
        Doubt::UnresolvedLink => "the plan does not say which objects this link connects",
    }
}

pub(super) fn refusal(reason: &Refused) -> String {
    match reason {
        Refused::HasErrors => "a policy with errors has no certain meaning; fix them first".into(),
        Refused::StandsAlone(kind) => {
            format!("a {} policy is evaluated separately; pass it alone, without a limit", kind.name())
        }
        Refused::TooLong(most) => {
            format!("this text is longer than the {most} bytes that a request may have; shorten it")
        }
        Refused::ActionPattern(written) => format!(
            "{written} has a wildcard, but a request has one action; name it, or ask about many with the expectation `never`"
        ),
        Refused::NotAnAction(written) => {
            format!("{written} is not an action; write `service:type:operation`, such as `ecs:servers:list`")
        }
        Refused::NotABucketAction(written) => {
            format!("{written} is not an action on a bucket; write one such as `GetObject`")
        }
        Refused::NotAUrn(written) => {
            format!("{written} is not a resource; write `service:region:account:type:path`, or leave it out")
        }
        Refused::NotABucket(written) => {
            format!("{written} is not a bucket or an object; write `BUCKET` or `BUCKET/KEY`")
        }
        Refused::NotACaller(written) => {
            format!("{written} is not a principal; write an account ID, a URN, `service.NAME` or `anonymous`")
        }
        Refused::NotABucketCaller(written) => format!(
            "{written} is not a principal; write `domain/ACCOUNT:user/NAME`, `domain/ACCOUNT:root` or `anonymous`"
        ),
        Refused::NotAnAddress(written) => {
            format!("{written} is not an IP address; write one such as `192.0.2.1`")
        }
        Refused::NotABoolean(written) => format!("{written} is not a boolean; write `true` or `false`"),
        Refused::NotANumber(written) => format!("{written} is not a number; write one such as `300`"),
        Refused::NotATime(written) => {
            format!("{written} is not a time; write one such as `2030-01-01T00:00:00Z`")
        }
        Refused::BareBucket { action, bucket } => {
            format!(
                "{action} acts on an object, but {bucket} is a bucket; name an object in it, as in `BUCKET/KEY`"
            )
        }
        Refused::NotAKey(written) => {
            format!("{written} is not a condition key; write it as the policy does, such as `g:SourceIp`")
        }
    }
}
