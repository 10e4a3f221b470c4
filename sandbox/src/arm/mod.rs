//! Azure Resource Manager for one API Management service, version 2024-05-01.
//! `edge` plays the network and its faults; the rest are plain functions from a call to a reply.

mod call;
mod edge;
mod filter;
mod groups;
mod identity;
mod operations;
mod paging;
mod products;
mod properties;
mod reply;
mod routes;
mod settings;
mod subscriptions;
mod throttle;
mod users;

pub use edge::serve;

pub const RESOURCE_ID: &str = "/subscriptions/00000000-0000-4000-8000-000000000000/resourceGroups/sandbox\
                               /providers/Microsoft.ApiManagement/service/contoso";

/// Where the `foreign-link` fault points, on the portal's origin.
pub const TRAP_PATH: &str = "/_sandbox/trap";

const API_VERSION: &str = "2024-05-01";

/// Another provider's operation on the service, with a version of its own.
const PERMISSIONS_PATH: &str = "/providers/Microsoft.Authorization/permissions";
const PERMISSIONS_API_VERSION: &str = "2022-04-01";
