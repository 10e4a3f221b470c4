//! Products as pages show them, from a short-lived cache.

use std::sync::Arc;

use futures_util::{StreamExt, TryStreamExt, stream};

use crate::apim::{ApimError, Product};
use crate::error::Fault;
use crate::services::{Catalogue, Services};

const CALLS_AT_ONCE: usize = 12;

/// A product to show, at most half a minute old.
pub async fn product(services: &Services, id: &str) -> Result<Option<Product>, Fault> {
    if let Some(product) = services.products.get(&id.to_owned()) {
        return Ok(Some(product));
    }
    let product = services.apim.product(id).await?;
    Ok(product.inspect(|product| services.products.put(id.to_owned(), product.clone())))
}

pub(super) async fn all_products(services: &Services) -> Result<Catalogue, ApimError> {
    if let Some(catalogue) = services.catalogue.get(&()) {
        return Ok(catalogue);
    }
    let with_groups = |product: Product| async move {
        let offered = product.published && product.needs_subscription;
        let groups = if offered { services.apim.product_groups(&product.id).await? } else { Vec::new() };
        Ok::<_, ApimError>((product, groups))
    };
    let products = stream::iter(services.apim.products().await?).map(with_groups).buffered(CALLS_AT_ONCE);
    let catalogue = Arc::new(products.try_collect::<Vec<_>>().await?);
    services.catalogue.put((), catalogue.clone());
    Ok(catalogue)
}
