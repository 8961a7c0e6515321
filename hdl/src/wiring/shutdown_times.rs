//! How long a fault may last before the channel acts on it. None of these is a setting.

use std::time::Duration;

/// Covers the driver, a slow relay and the contact filter.
pub const SIGNAL_DROP_TIME: Duration = Duration::from_millis(500);
/// A sound latch needs a fraction of this. Its feed sticks, so this is also the longest that a feed
/// outlives the conditions that began it.
pub const LATCH_TRAVEL_TIME: Duration = Duration::from_secs(1);
/// Bounce makes the channels differ for a cycle or two; a stuck input, for good.
pub const DISCORD_TIME: Duration = Duration::from_secs(1);
/// Far longer than any bounce, and no sound relay makes both contacts at all.
pub const BOTH_MADE_TIME: Duration = Duration::from_secs(1);
