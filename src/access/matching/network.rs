use std::net::{IpAddr, Ipv6Addr};

/// A range of addresses of one family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Network {
    pub(crate) is_v6: bool,
    pub(crate) first: u128,
    pub(crate) last: u128,
}

impl Network {
    /// Parses an address or a CIDR range.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (address, prefix) =
            text.split_once('/').map_or((text, None), |(address, prefix)| (address, Some(prefix)));
        let (is_v6, width, number) = match address.parse().ok()? {
            IpAddr::V4(address) => (false, 32, address.to_bits().into()),
            IpAddr::V6(address) => (true, 128, address.to_bits()),
        };
        let prefix = prefix.map_or(Some(width), |bits| {
            bits.parse::<u32>().ok().filter(|&length| length <= width && !bits.starts_with('+'))
        })?;
        let free = u128::MAX.checked_shr(128 - (width - prefix)).unwrap_or(0);
        Some(Self { is_v6, first: number & !free, last: number | free })
    }

    /// The IPv4 range that this one stands for, if it lies within `::ffff:0:0/96`.
    pub(in crate::access) fn unmapped(self) -> Option<Self> {
        let ipv4 =
            |bits: u128| Ipv6Addr::from_bits(bits).to_ipv4_mapped().map(|address| address.to_bits().into());
        Some(Self { is_v6: false, first: ipv4(self.first)?, last: ipv4(self.last)? })
    }

    /// False if `other` is more than one address.
    pub(in crate::access) fn has_address(self, other: Self) -> bool {
        self.is_v6 == other.is_v6
            && other.first == other.last
            && (self.first..=self.last).contains(&other.first)
    }

    /// How many addresses of one family `networks` cover together. The count saturates at 128 bits.
    pub(crate) fn count(networks: &[Self], is_v6: bool) -> u128 {
        let mut sorted: Vec<_> = networks.iter().filter(|network| network.is_v6 == is_v6).collect();
        sorted.sort();
        let mut total = 0_u128;
        let mut next = 0;
        for network in sorted {
            if let Some(fresh) = network.last.checked_sub(network.first.max(next)) {
                total = total.saturating_add(fresh).saturating_add(1);
                next = network.last.saturating_add(1);
            }
        }
        total
    }
}
