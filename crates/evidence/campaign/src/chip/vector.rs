//! The busiest methods of a chip, compiled for each width of vector and chosen at run time.

use super::{Chip, Lanes, Layout};

macro_rules! vectorised {
    ($($(#[$doc:meta])* $vis:vis fn $name:ident($($arg:ident: $type:ty),*) = |$chip:ident| $body:expr;)*) => {
        impl Chip {$(
            $(#[$doc])*
            #[inline(always)]
            $vis fn $name(&mut self, $($arg: $type),*) {
                #[multiversion::multiversion(targets(
                    "x86_64+avx512f+avx512vl+avx512bw+avx2+bmi1+bmi2+popcnt",
                    "x86_64+avx2+bmi1+bmi2+popcnt",
                ))]
                fn widest($chip: &mut Chip, $($arg: $type),*) {
                    $body
                }
                #[cfg(test)]
                if self.is_portable {
                    #[inline(never)]
                    fn portable($chip: &mut Chip, $($arg: $type),*) {
                        $body
                    }
                    return portable(self, $($arg),*);
                }
                widest(self, $($arg),*)
            }
        )*}
    };
}

vectorised! {
    /// One rising clock edge, with the level of the partner's frame wire.
    pub fn clock(layout: &Layout, frame: &Lanes) = |chip| chip.clock_inline(layout, frame);
    pub(super) fn evaluate(layout: &Layout, node: usize) = |chip| chip.evaluate_inline(layout, node);
    pub(super) fn set(layout: &Layout, node: usize, lanes: &Lanes) = |chip| chip.set_inline(layout, node, *lanes);
}
