//! Builds the islands to WebAssembly and embeds them, with the styles and pictures, compressed and under one hash.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use sha2::{Digest, Sha256};

const TARGET: &str = "wasm32-unknown-unknown";
const NO_TOOLCHAIN: &str = "no WebAssembly toolchain was found, so the site will work as plain forms, without its \
    islands. To get them, run `rustup target add wasm32-unknown-unknown` (on Debian without rustup's targets: \
    `apt-get install rustc-web cargo-web rust-web-src`) and install again.";

fn main() -> Result<()> {
    for path in [
        "app/src/islands",
        "app/src/lib.rs",
        "frontend",
        "rules/src",
        "style",
        "public",
        "Cargo.lock",
        "scripts/wasm-cargo",
    ] {
        println!("cargo::rerun-if-changed=../{path}");
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut assets = vec![("favicon.svg".to_owned(), fs::read("../public/favicon.svg")?)];
    for sheet in sorted_entries(Path::new("../style"))? {
        let parts: Vec<Vec<u8>> = sorted_entries(&sheet)?.iter().map(fs::read).collect::<Result<_, _>>()?;
        assets.push((format!("{}.css", sheet.file_name().unwrap_or_default().display()), parts.concat()));
    }
    let islands = build_islands(&out)?;
    match &islands {
        Some(wasm) => assets.extend(bind(wasm, &out)?),
        None if env::var_os("REQUIRE_ISLANDS").is_some() => bail!(NO_TOOLCHAIN),
        None => {
            println!("cargo::warning={NO_TOOLCHAIN}");
            // A path that does not exist has this script run again, and so notice a toolchain that comes later.
            println!("cargo::rerun-if-changed=no-webassembly-toolchain");
        }
    }

    let mut hash = Sha256::new();
    let mut table = String::new();
    for (name, bytes) in &assets {
        hash.update(bytes);
        fs::write(out.join(name), bytes)?;
        let mut compressed = brotli::CompressorWriter::new(Vec::new(), 4096, 11, 22);
        compressed.write_all(bytes)?;
        fs::write(out.join(format!("{name}.br")), compressed.into_inner())?;
        let include =
            |suffix: &str| format!("include_bytes!(concat!(env!(\"OUT_DIR\"), \"/{name}{suffix}\"))");
        table +=
            &format!("Embedded {{ name: {name:?}, plain: {}, brotli: {} }},\n", include(""), include(".br"));
    }
    let (path, has_islands) = (format!("/assets/{}", hex::encode(&hash.finalize()[..6])), islands.is_some());
    let constants = format!("pub const PATH: &str = {path:?};\npub const HAS_ISLANDS: bool = {has_islands};");
    Ok(fs::write(
        out.join("assets.rs"),
        format!("{constants}\nconst EMBEDDED: &[Embedded] = &[\n{table}];\n"),
    )?)
}

fn sorted_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    paths.retain(|path| !path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b"."));
    paths.sort();
    Ok(paths)
}

/// Returns the module's path, or `None` where there is no toolchain for it.
fn build_islands(out: &Path) -> Result<Option<PathBuf>> {
    // Beside the profiles' folders, so that they share it. In theirs, it would wait for the outer build's lock.
    let folder = out.ancestors().nth(4).context("OUT_DIR is not below a target folder")?.join("front");
    let libraries =
        Command::new(env::var("RUSTC")?).args(["--print", "target-libdir", "--target", TARGET]).output()?;
    let mut command;
    if Path::new(String::from_utf8(libraries.stdout)?.trim()).is_dir() {
        command = Command::new(env::var("CARGO")?);
        command.args(["build", "--target", TARGET]);
    } else if cfg!(unix) {
        command = Command::new("bash");
        command.args(["scripts/wasm-cargo", "build"]);
    } else {
        return Ok(None);
    }
    command
        .current_dir("..")
        .args(["--locked", "-p", "frontend", "--profile", "wasm-release", "--target-dir"])
        .arg(&folder);
    for inherited in ["RUSTC_WORKSPACE_WRAPPER", "LD_LIBRARY_PATH", "CLIPPY_ARGS"] {
        command.env_remove(inherited);
    }
    // Both sides must draw the same markup, and `cargo install` does not read .cargo/config.toml.
    let erased = env::var_os("CARGO_CFG_ERASE_COMPONENTS").is_some();
    command.env("CARGO_ENCODED_RUSTFLAGS", if erased { "--cfg\u{1f}erase_components" } else { "" });
    match command.status().context("cannot start the WebAssembly build")?.code() {
        Some(0) => Ok(Some(folder.join(TARGET).join("wasm-release/frontend.wasm"))),
        Some(3) => Ok(None),
        _ => bail!("the WebAssembly build failed"),
    }
}

fn bind(wasm: &Path, out: &Path) -> Result<[(String, Vec<u8>); 2]> {
    let folder = out.join("bindings");
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen
        .input_path(wasm)
        .web(true)?
        .typescript(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(&folder)?;
    let read = |name: &str| fs::read(folder.join(name)).map(|bytes| (name.to_owned(), bytes));
    Ok([read("frontend.js")?, read("frontend_bg.wasm")?])
}
