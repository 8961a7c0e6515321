//! The tutorial works as written, and every link in the docs leads somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::cargo::cargo_bin_cmd;

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.map(|block| {
        let (language, text) = block.split_once('\n').unwrap();
        (language.trim(), text)
    })
}

/// The page without its fenced blocks.
fn prose(path: &Path) -> String {
    let page = fs::read_to_string(path).unwrap();
    page.split("```").step_by(2).collect()
}

fn run(folder: &Path, arguments: &str) -> String {
    let mut command = cargo_bin_cmd!("bpac");
    command
        .current_dir(folder)
        .args(arguments.split_whitespace());
    let run = command.assert().success();
    let output = run.get_output();
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

/// A `toml` block is a file, named by its first line. A `text` block is what the last command
/// prints, where `...` stands for the rest of a line.
#[test]
fn the_tutorial_s_commands_print_what_it_promises() {
    let folder = tempfile::tempdir().unwrap();
    let mut printed = String::new();
    for (language, text) in blocks(TUTORIAL) {
        match language {
            "sh" => {
                for arguments in text.lines().filter_map(|line| line.strip_prefix("bpac ")) {
                    printed = run(folder.path(), arguments);
                }
            }
            "toml" => {
                let name = text.lines().next().and_then(|line| line.strip_prefix("# "));
                let name = name.expect("a file's first line is its name");
                fs::write(folder.path().join(name), text).unwrap();
            }
            "text" => {
                for line in text.lines() {
                    let promised = line.trim_end_matches("...");
                    assert!(printed.contains(promised), "no `{line}` in:\n{printed}");
                }
            }
            _ => panic!("nothing checks the tutorial's `{language}` block"),
        }
    }
    for name in ["single-a.bin", "single-b.bin", "manifest.json"] {
        let file = folder.path().join("build/ice40").join(name);
        assert!(file.is_file(), "the tutorial did not make {name}");
    }
}

fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let mut pages = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            pages.extend(pages_in(&path));
        } else if path.extension().is_some_and(|it| it == "md") {
            pages.push(path);
        }
    }
    pages
}

/// A heading's anchor, as GitHub makes it.
fn anchor_of(heading: &str) -> String {
    let mut anchor = heading.trim_start_matches('#').trim().to_lowercase();
    anchor.retain(|letter| letter.is_alphanumeric() || " -_".contains(letter));
    anchor.replace(' ', "-")
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.to_path_buf(),
        _ => page.parent().unwrap().join(file),
    };
    let is_heading = |line: &str| line.starts_with('#') && anchor_of(line) == anchor;
    target.exists() && (anchor.is_empty() || prose(&target).lines().any(is_heading))
}

#[test]
fn every_relative_link_and_anchor_resolves() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pages = pages_in(&root.join("docs"));
    pages.push(root.join("README.md"));
    let mut broken = Vec::new();
    for page in &pages {
        for rest in prose(page).split("](").skip(1) {
            let (link, _) = rest.split_once(')').unwrap();
            if !link.contains("://") && !resolves(page, link) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "broken links:\n{}", broken.join("\n"));
}
