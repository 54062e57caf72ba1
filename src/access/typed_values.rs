//! Reads the actions and condition values of a tree exactly as the evaluator does.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::ops::RangeInclusive;
use std::time::{Duration, SystemTime};

use super::budget::Budget;
use super::matching::value::{self, Decimal};
use super::matching::{Network, Pattern, covers_ignoring_case};
use crate::ast::{Action, ConditionValue, Scope, Statement, Text};
use crate::vocabulary::Language;
use crate::vocabulary::bucket::bare_action;

impl Statement<'_> {
    /// Returns whether the statement can apply to any action of `service`, such as `iam`.
    ///
    /// Only the actions are considered, and not the effect, resources or condition. A `NotAction` applies to the
    /// service unless one of its patterns excludes the whole service. Every action of a bucket policy belongs to `obs`.
    ///
    /// ```
    /// use hwpolicy::ast::Policy;
    ///
    /// let policy: Policy = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "NotAction": ["iam:*:*"]}]}"#.parse()?;
    /// let statement = policy.statements().next().unwrap();
    /// assert!(statement.may_match_service("ecs"));
    /// assert!(!statement.may_match_service("iam"));
    /// # Ok::<(), hwpolicy::Error>(())
    /// ```
    pub fn may_match_service(self, service: &str) -> bool {
        let covers = |wide: &str, narrow: &str| covers_ignoring_case(wide, narrow, &Budget::default());
        let mut patterns = self.actions().listed().iter().map(|action| action.text().as_str());
        if self.language() == Language::Bucket {
            return service.eq_ignore_ascii_case("obs")
                && match self.actions() {
                    Scope::Only(listed) => !listed.is_empty(),
                    Scope::AllExcept(_) => !patterns.any(|pattern| covers(bare_action(pattern), "?*")),
                };
        }
        match self.actions() {
            Scope::Only(_) => {
                patterns.any(|pattern| covers(pattern.split(':').next().unwrap_or_default(), service))
            }
            Scope::AllExcept(_) => {
                let every_action = format!("{service}:*:?*");
                !patterns.any(|pattern| covers(pattern, &every_action))
            }
        }
    }
}

impl Action<'_> {
    /// Returns whether this pattern matches `action`, without regard to case.
    ///
    /// ```
    /// use hwpolicy::ast::{Policy, Scope};
    ///
    /// let policy: Policy = r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["ecs:*:delete*"]}]}"#.parse()?;
    /// let Scope::Only(actions) = policy.statements().next().unwrap().actions() else { unreachable!() };
    /// assert!(actions.iter().any(|action| action.matches("ECS:cloudServers:deleteServers")));
    /// assert!(!actions.iter().any(|action| action.matches("evs:volumes:delete")));
    /// # Ok::<(), hwpolicy::Error>(())
    /// ```
    pub fn matches(self, action: &str) -> bool {
        Pattern::action(self.text()).covers(&Pattern::action(Text::constant(action)), &Budget::default())
    }
}

impl ConditionValue<'_> {
    /// Returns the value as the `Bool` operator reads it.
    pub fn as_boolean(self) -> Option<bool> {
        value::boolean(&self.text())
    }

    /// Returns the value as the `Number` operators read it.
    pub fn as_number(self) -> Option<Decimal> {
        Decimal::parse(&self.text())
    }

    /// Returns the value as the `Date` operators read it. A time without a zone is in UTC.
    pub fn as_time(self) -> Option<SystemTime> {
        let time = value::instant(&self.text())?;
        let distance =
            Duration::new(time.as_second().unsigned_abs(), time.subsec_nanosecond().unsigned_abs());
        if time.as_nanosecond() < 0 {
            SystemTime::UNIX_EPOCH.checked_sub(distance)
        } else {
            SystemTime::UNIX_EPOCH.checked_add(distance)
        }
    }

    /// Returns the addresses that the `IpAddress` operator takes the value to cover.
    pub fn as_network(self) -> Option<RangeInclusive<IpAddr>> {
        let network = Network::parse(&self.text())?;
        let address = |bits: u128| {
            if network.is_v6 {
                Ipv6Addr::from_bits(bits).into()
            } else {
                Ipv4Addr::from_bits(bits as u32).into()
            }
        };
        Some(address(network.first)..=address(network.last))
    }
}
