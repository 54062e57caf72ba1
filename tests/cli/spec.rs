//! Runs the pages of `tests/spec`, whose README describes their notation.

use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Parser, Tag, TagEnd};

use super::{Folder, command};

/// A fenced block of a page.
#[derive(Clone)]
struct Block {
    language: String,
    /// The last code span before the block.
    file: String,
    text: String,
}

/// The state of a page while its blocks run.
struct Runner {
    /// The files that each level of the page gives: the page, the current case and the current change.
    files: Vec<Vec<Block>>,
    folder: Option<Folder>,
}

impl Runner {
    fn start_section(&mut self, level: HeadingLevel) {
        self.files.truncate(level as usize - 1);
        self.files.push(Vec::new());
        self.folder = None;
    }

    fn is_in_a_change(&self) -> bool {
        self.files.len() == HeadingLevel::H3 as usize
    }

    /// The section's folder, which starts with the files of the sections around it.
    fn folder(&mut self) -> &Folder {
        let is_in_a_change = self.is_in_a_change();
        self.folder.get_or_insert_with(|| {
            let folder = Folder::with(&[]);
            for block in self.files.iter().flatten() {
                block.write_to(&folder);
            }
            if is_in_a_change {
                folder.git("init -q -b main");
                folder.commit();
            }
            folder
        })
    }

    /// Returns the text that the block should have.
    fn run(&mut self, block: Block) -> String {
        if block.language == "console" {
            let lines = block.text.lines().filter_map(|line| line.strip_prefix("$ "));
            return lines.map(|line| format!("$ {line}\n{}", output_of(line, self.folder()))).collect();
        }
        block.write_to(self.folder());
        self.files.last_mut().unwrap().push(block.clone());
        block.text
    }
}

impl Block {
    fn write_to(&self, folder: &Folder) {
        if self.language != "diff" {
            return folder.write(&self.file, self.text.as_bytes());
        }
        let mut text = format!("\n{}", folder.read(&self.file));
        for hunk in self.text.split("@@\n") {
            let without = |sign: char| {
                let lines = hunk.lines().filter(|line| !line.starts_with(sign));
                lines.fold(String::from("\n"), |all, line| all + line.get(1..).unwrap_or_default() + "\n")
            };
            assert_eq!(text.matches(&without('+')).count(), 1, "{} must fit once:\n{hunk}", self.file);
            text = text.replace(&without('+'), &without('-'));
        }
        folder.write(&self.file, &text.as_bytes()[1..]);
    }
}

fn output_of(line: &str, folder: &Folder) -> String {
    let (program, arguments) = line.split_once(' ').unwrap();
    match program {
        "git" => folder.git(arguments),
        "rm" if folder.path(arguments).is_dir() => std::fs::remove_dir_all(folder.path(arguments)).unwrap(),
        "rm" => std::fs::remove_file(folder.path(arguments)).unwrap(),
        "cat" => {
            let files = glob::glob(&folder.path(arguments).to_string_lossy()).unwrap();
            return files.map(|file| std::fs::read_to_string(file.unwrap()).unwrap()).collect();
        }
        "hwpolicy" => {
            let output = command(folder.0.path(), arguments).output().unwrap();
            let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            let lines = printed.lines().map(|line| format!("{}\n", line.trim_end()));
            let status = output.status.code().filter(|&status| status != 0);
            return lines.chain(status.map(|status| format!("[exit {status}]\n"))).collect();
        }
        _ => panic!("unknown command: {line}"),
    }
    String::new()
}

/// The page, with the real output of each command.
fn with_real_output(page: &str) -> String {
    let mut runner = Runner { files: Vec::new(), folder: None };
    let mut updated = String::new();
    let mut copied = 0;
    let mut file = String::new();
    let mut events = Parser::new(page).into_offset_iter();
    while let Some((event, range)) = events.next() {
        match event {
            Event::Start(Tag::Heading { level, .. }) => runner.start_section(level),
            Event::Code(name) => file = name.into_string(),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                let mut text = String::new();
                while let Some((Event::Text(part), _)) = events.next() {
                    text += &part;
                }
                let text = runner.run(Block { language: language.to_string(), file: file.clone(), text });
                let fence = if text.contains("```") { "````" } else { "```" };
                updated += &format!("{}{fence}{language}\n{text}{fence}", &page[copied..range.start]);
                copied = range.end;
            }
            Event::End(TagEnd::CodeBlock) => panic!("a block must have a fence"),
            _ => {}
        }
    }
    updated + &page[copied..]
}

/// Returns the difference between the page and what its commands print.
fn difference(path: &Path) -> String {
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let real = with_real_output(&page);
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(path, real).unwrap();
        return String::new();
    }
    similar::TextDiff::from_lines(&page, &real)
        .unified_diff()
        .header(&path.to_string_lossy(), "real")
        .to_string()
}

#[test]
fn every_command_prints_what_its_page_shows() {
    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/spec")).unwrap();
    let pages: Vec<PathBuf> =
        folder.map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("README.md")).collect();
    assert!(pages.len() >= 10);
    let differences: String = std::thread::scope(|scope| {
        let threads: Vec<_> = pages.iter().map(|page| scope.spawn(|| difference(page))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    });
    assert!(
        differences.is_empty(),
        "{differences}\nIf this is right, run the test with INSTA_UPDATE=always."
    );
}
