//! Puts a file's modules under headings, and lists where each heading is.

use super::{file, layout};

pub struct Contents {
    /// The comment at the top of the file. A line that starts with a space is kept as it is.
    pub head: String,
    pub chapters: Vec<Chapter>,
}

pub struct Chapter {
    pub title: &'static str,
    pub introduction: &'static str,
    /// In the order of printing. A module stands in the first chapter that names it.
    pub modules: Vec<String>,
    /// Whether the table of contents gives each module's line too.
    pub lists_modules: bool,
}

impl Contents {
    pub(super) fn arrange(&self, mut modules: Vec<(String, String)>) -> String {
        let mut body = String::new();
        // Each entry of the table, with the lines of the body that come before it.
        let mut entries = Vec::new();
        for (number, chapter) in (1..).zip(&self.chapters) {
            let title = format!("{number}. {}", chapter.title);
            let rule = format!("// {}", "=".repeat(94));
            body += &format!("\n{rule}\n");
            entries.push((title.clone(), body.lines().count()));
            let introduction = layout::comment(0, chapter.introduction);
            body += &format!("// {title}\n//\n{introduction}\n{rule}\n");
            for name in &chapter.modules {
                let Some(place) = modules.iter().position(|(other, _)| other == name) else {
                    continue;
                };
                let (_, text) = modules.remove(place);
                if chapter.lists_modules {
                    let comment = text.lines().take_while(|it| !it.starts_with("module "));
                    let before = body.lines().count() + comment.count();
                    entries.push((format!("   {name}"), before));
                }
                body += &text;
            }
        }
        if let Some((name, _)) = modules.first() {
            panic!("{name} is in no chapter, and would be left out");
        }
        let head = self.printed_head() + "//\n// Contents, with their lines:\n";
        // The two lines are those that `file` puts between head and body.
        let first_line = head.lines().count() + entries.len() + 2 + 1;
        let table = (entries.iter())
            .map(|(title, before)| format!("//   {title:48}{:5}\n", first_line + before));
        file(&(head + &table.collect::<String>()), &body)
    }

    fn printed_head(&self) -> String {
        let print = |line: &str| match line {
            "" => "//\n".to_owned(),
            kept if kept.starts_with(' ') => format!("//{kept}\n"),
            filled => layout::comment(0, filled) + "\n",
        };
        self.head.lines().map(print).collect()
    }
}
