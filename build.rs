//! Records what a results file says about the build, and exports the functions that plug-ins call.
//! The search library alone needs none of this.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// A change to any of these makes the build differ from its commit.
const SOURCES: [&str; 4] = ["src", "build.rs", "Cargo.toml", "Cargo.lock"];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_HARNESS").is_none() {
        return;
    }
    for source in SOURCES {
        watch(source);
    }
    let profile = format!("{}, opt-level {}", var("PROFILE"), var("OPT_LEVEL"));
    record("RUSTC", output(&var("RUSTC"), &["-V"]));
    record("PROFILE", Some(profile));
    record("COMMIT", commit());
    for peer in [
        "memchr",
        "bio",
        "aho-corasick",
        "daachorse",
        "genedex",
        "triple_accel",
    ] {
        let name = peer.to_uppercase().replace('-', "_");
        record(&format!("{name}_VERSION"), locked_version(peer));
    }

    // An executable's symbols are hidden from the libraries that it loads, unless it says otherwise.
    match var("CARGO_CFG_TARGET_OS").as_str() {
        "linux" | "freebsd" => {
            // Every linker takes a list in a file. `--export-dynamic-symbol` needs binutils 2.35.
            let list = Path::new(&var("OUT_DIR")).join("exports");
            let symbols = "{ needlemap_setup_done; needlemap_search_done; };\n";
            fs::write(&list, symbols).expect("OUT_DIR is writable");
            println!("cargo::rustc-link-arg=-Xlinker");
            println!("cargo::rustc-link-arg=--dynamic-list={}", list.display());
        }
        "macos" => println!("cargo::rustc-link-arg=-Wl,-export_dynamic"),
        _ => {}
    }
}

fn var(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

fn record(name: &str, value: Option<String>) {
    if let Some(value) = value {
        println!("cargo::rustc-env=NEEDLEMAP_{name}={value}");
    }
}

/// Watching a missing file would rerun this script on every build.
fn watch(path: &str) {
    if Path::new(path).exists() {
        println!("cargo::rerun-if-changed={path}");
    }
}

fn output(program: &str, args: &[&str]) -> Option<String> {
    let output = Command::new(program).args(args).output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| text.trim().to_owned())
}

fn commit() -> Option<String> {
    // Otherwise git would answer for whatever repository encloses this copy of the crate.
    if !Path::new(".git").exists() {
        return None;
    }
    for file in ["HEAD", "logs/HEAD"] {
        watch(&output("git", &["rev-parse", "--git-path", file])?);
    }
    let commit = output("git", &["rev-parse", "--short=12", "HEAD"])?;
    let status = ["--no-optional-locks", "status", "--porcelain", "--"];
    let changes = output("git", &[&status[..], &SOURCES].concat())?;
    Some(commit + if changes.is_empty() { "" } else { "-dirty" })
}

/// The version in `Cargo.lock`, for crates that cannot be asked at run time.
fn locked_version(package: &str) -> Option<String> {
    let lock = fs::read_to_string("Cargo.lock").ok()?;
    let name = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != name).nth(1)?;
    let version = line.strip_prefix("version = ")?.trim_matches('"');
    // The lock file of a published crate does not bind those who build it.
    let published = Path::new("Cargo.toml.orig").exists();
    Some(version.to_owned() + if published { " or compatible" } else { "" })
}
