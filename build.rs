//! Links the program at a fixed address on Linux. Relocating Typst's tables would be most of its start-up time.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let setting = |name: &str| std::env::var(name).unwrap_or_default();
    if setting("TARGET") == "x86_64-unknown-linux-gnu"
        && !setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static")
    {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
