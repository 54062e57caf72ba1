//! Reads the actions and condition values of a tree exactly as the evaluator does.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::ops::RangeInclusive;
use std::time::{Duration, SystemTime};

use super::budget::Budget;
use super::matching::value::{self, Decimal};
use super::matching::{Network, Pattern};
use crate::ast::{Action, ConditionValue, Text};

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
