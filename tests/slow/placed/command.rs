//! The command, from its arguments to the review pack.

use std::path::Path;
use std::process::Command;

use sha2::{Digest, Sha256};

use super::*;

/// Runs in `folder`, and gives what was printed on standard output and then on standard error.
#[track_caller]
fn bpac(folder: &Path, args: &[&str], status: i32) -> [String; 2] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bpac"));
    let output = command.current_dir(folder).args(args).output().unwrap();
    let printed = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert_eq!(output.status.code(), Some(status), "{printed:?}");
    printed
}

#[track_caller]
pub fn prove(folder: &Path, args: &[&str], status: i32) -> Value {
    let args = [&["prove", "--netlists", "--json"], args].concat();
    serde_json::from_str(&bpac(folder, &args, status)[0]).unwrap()
}

pub fn sha256(file: &Path) -> String {
    format!("{:x}", Sha256::digest(fs::read(file).unwrap()))
}

fn site(name: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(
        format!("sites/{name}.toml"),
        folder.path().join("bpac.toml"),
    )
    .unwrap();
    folder
}

/// On the smallest kind of module.
#[test]
fn a_full_run_is_about_the_delivered_files_and_reaches_the_pack() {
    let site = site("sge");
    let (folder, build) = (site.path(), site.path().join("build"));
    bpac(folder, &["bitstream"], 0);
    let report = prove(folder, &[], 0);
    let results = || fs::read(build.join("netlists/results.json")).unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&results()).unwrap(), report);

    // A run of only some proofs leaves the results alone, even when it fails.
    let whole = results();
    let hurried = prove(folder, &["--sample", "1", "--timeout", "0"], 1);
    assert!(
        hurried.to_string().contains(r#""result":"undecided""#),
        "{hurried}"
    );
    assert!(results() == whole);

    let [summary, _] = bpac(folder, &["review", "--only", "dispatch"], 0);
    assert!(
        summary.contains("passed: 4 of 4 netlists and 4 of 4 placed"),
        "{summary}"
    );
    let page = fs::read_to_string(build.join("review/sge/results.html")).unwrap();
    let (_, part) = page.split_once(r#"id="netlists""#).unwrap();
    let part = part.split_once("</table>").unwrap().0.replace("<wbr>", "");
    let files = [
        "machxo2/sge-a.bit",
        "machxo2/sge-b.bit",
        "ice40/sge-a.bin",
        "ice40/sge-b.bin",
    ];
    for (number, file) in files.iter().enumerate() {
        let delivered = sha256(&build.join(file));
        assert_eq!(report["placed"][number]["sha256"], delivered, "{file}");
        assert!(part.contains(&delivered), "{file}");
    }
}

#[test]
fn a_part_that_the_module_does_not_fit_is_not_proved() {
    let site = site("single-ibs-sidings");
    let [_, error] = bpac(site.path(), &["prove", "--netlists", "routed"], 2);
    assert!(
        error.contains("nothing to prove") && error.contains("pins"),
        "{error}"
    );

    let names = ["a-routed", "ice40-single-ibs-sidings-a-netlist"];
    let report = prove(site.path(), &names, 0);
    assert_eq!(report["netlists"][0]["result"], "equivalent");
    assert_eq!(report["placed"][0]["result"], "does-not-fit");
    assert_eq!(report["placed"][0].get("sha256"), None);
}
