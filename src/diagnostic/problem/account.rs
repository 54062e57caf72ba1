use crate::text::Quoted;

problems! {
/// A problem with who holds what, or with a comment that suppresses findings.
Account {
CompetingPolicies => {
/// The value is the name of the other policy.
CompetingPolicies(Quoted),
}
PublicAcl => { PublicAcl { is_writable: bool }, }
UnknownAcl => { UnknownAcl { written: Quoted, meant: Option<Quoted>, known: &'static [&'static str] }, }
HighRiskAssignment => { HighRiskAssignment { policy: Quoted, is_agency: bool }, }
UnusedSuppression => {
UnknownCode { name: Quoted, meant: Option<Quoted> },
NothingSuppressed(Quoted),
}
}
}
