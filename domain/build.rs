//! `sqlx::migrate!` embeds the folder, but cargo would not notice a file that is added to it.

fn main() {
    println!("cargo::rerun-if-changed=../migrations");
}
