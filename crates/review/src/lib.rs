//! The drawings of the logic, and the review pack that carries them.

pub mod drawing;
pub mod pack;
