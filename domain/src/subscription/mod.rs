//! Subscriptions: ordering one through a flow, holding it, and following what becomes of it in APIM.

mod catalogue;
mod eligibility;
mod external;
mod holding;
mod mirror;
mod order;
mod outcome;
mod place;
mod record;
mod watch;
mod wizard;

pub use catalogue::{Listed, Offer, Overview, overview, product};
pub use eligibility::Ineligible;
pub use external::{ExternalAnswer, ExternalRefusal, accept_external, external_address};
pub use holding::{Held, HoldingRefusal, Progress, cancel, held, keys, regenerate_key, renew, renewal};
pub(crate) use mirror::MirrorSubscription;
pub use order::{Agreement, Order};
pub use place::{Confirmation, PlaceRefusal, Placed, name_question, place};
pub(crate) use watch::watch;
pub use wizard::{Arrival, arrive, discard, open_order, save_review, save_step};
