//! `include_dir!` notices a changed file, but not a new one.

fn main() {
    for folder in ["constraints", "proofs", "src/panel/page", "tests/tables"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
