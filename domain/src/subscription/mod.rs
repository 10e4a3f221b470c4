//! Subscriptions: ordering one through a flow, holding it, and following what becomes of it in APIM.

mod catalogue;
mod eligibility;
mod ending;
mod external;
mod holding;
mod mirror;
mod order;
mod outcome;
mod overview;
mod place;
mod record;
mod renewal;
mod watch;
mod wish;
mod wizard;

pub use catalogue::product;
pub use eligibility::Ineligible;
pub use ending::{cancel, keep};
pub use external::{ExternalAnswer, ExternalRefusal, accept_external, external_address};
pub use holding::{Held, HoldingRefusal, Progress, held, keys, regenerate_key};
pub use order::{Agreement, Order};
pub use overview::{Listed, Offer, Overview, overview};
pub use place::{Confirmation, PlaceRefusal, Placed, name_question, place};
pub(crate) use record::Record;
pub(crate) use renewal::check_before_payment;
pub use renewal::{renew, renewal};
pub(crate) use watch::{look, watch};
pub(crate) use wish::{MirrorSubscription, UNPAID, ask_for_payment, want};
pub use wizard::{Arrival, arrive, discard, open_order, save_review, save_step};
