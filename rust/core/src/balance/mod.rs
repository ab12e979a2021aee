//! What each part may weigh. A [`Balance`] is what the caller asks for, and [`ExactLimits`] is that
//! request checked for one call. It gives the search its integer limits, and judges the result.

mod exact_limits;
mod fraction;
mod lower_bounds;
mod quantity;
mod request;
mod search_limits;
mod shortfall;
mod verdict;

pub use exact_limits::ExactLimits;
pub use fraction::Fraction;
pub use quantity::Quantity;
pub use request::Balance;
pub use search_limits::SearchLimits;
pub use verdict::Load;
