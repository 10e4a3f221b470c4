//! Runs a sandbox by itself until Ctrl-C: `cargo run -p sandbox --example standalone [PORT [SITE_URL]]`.

use sandbox::{Options, Sandbox};

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let portal_port = arguments.next().map_or(Ok(0), |port| port.parse())?;
    let site_url = arguments.next().as_deref().unwrap_or("http://127.0.0.1:8701").parse()?;
    let sandbox = Sandbox::start(Options { portal_port, site_url, state_file: None }).await?;
    println!("{}", sandbox.portal_url());
    Ok(tokio::signal::ctrl_c().await?)
}
