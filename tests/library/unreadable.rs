//! A file that cannot be read is not a missing file.
#![cfg(feature = "hcl-and-markdown")]

use std::path::Path;

use hwpolicy::Lang;
use hwpolicy::access::Request;
use hwpolicy::hosts::{Config, Coverage, Entry, Files, Input, Naming, Project};
use hwpolicy::questions::{Expectation, Inquiry, Topic};
use hwpolicy::review::{Grants, assess};

/// Lists one entry, and gives no bytes for it.
struct Locked(Entry);

impl Files for Locked {
    fn read(&self, _: &Path) -> Option<Vec<u8>> {
        None
    }

    fn list(&self, folder: &Path) -> Option<Vec<Entry>> {
        (folder == Path::new("")).then(|| vec![self.0.clone()])
    }
}

/// Lists nothing, and fails to read anything.
struct Failing;

impl Files for Failing {
    fn read(&self, _: &Path) -> Option<Vec<u8>> {
        None
    }

    fn try_read(&self, _: &Path) -> std::io::Result<Option<Vec<u8>>> {
        Err(std::io::ErrorKind::TimedOut.into())
    }

    fn list(&self, _: &Path) -> Option<Vec<Entry>> {
        None
    }
}

fn assert_unknown<'f>(unreadable: &Project<'f>, empty: &Project<'f>, name: &str) {
    for [old, new] in [[empty, unreadable], [unreadable, empty], [unreadable, unreadable]] {
        let assessment = assess(old, new, Lang::English);
        assert_eq!(assessment.grants_more(), Grants::Unknown, "{name}");
        assert_eq!(assessment.results[0].name, name);
        assert!(assessment.results[0].why[0].text.contains("cannot be read"));
    }
    let snapshot = unreadable.load(Coverage::EveryDeployment);
    let proof = Inquiry::new(&Topic::new(&snapshot), Lang::English)
        .map(|inquiry| inquiry.answer(Request::new("iam:*:*"), Some(Expectation::Never)).unwrap());
    assert!(proof.is_err() || proof.is_ok_and(|ruling| ruling.answered.is_unknown()), "{name}");
}

#[test]
fn what_is_listed_and_has_no_bytes_is_unknown() {
    let nothing = crate::accounts::Files::new();
    for entry in [Entry::File("p.json".into()), Entry::File("main.tf".into()), Entry::Folder("iam".into())] {
        let (Entry::File(name) | Entry::Folder(name)) = entry.clone();
        let locked = Locked(entry);
        assert_unknown(
            &Project::new(&locked, Config::default()),
            &Project::new(&nothing, Config::default()),
            &name,
        );
    }
}

#[test]
fn an_input_that_gives_an_error_is_unknown() {
    let nothing = crate::accounts::Files::new();
    let failing = Project::of_inputs(&Failing, Config::default(), vec![Input::new("p.json", Naming::Walked)]);
    assert_unknown(&failing, &Project::new(&nothing, Config::default()), "p.json");
}

#[cfg(all(unix, feature = "fs"))]
#[test]
fn the_disk_tells_a_missing_file_from_a_link_that_leads_nowhere_or_outside() {
    use std::os::unix::fs::symlink;

    let folder = tempfile::tempdir().unwrap();
    let inside = folder.path().join("inside");
    std::fs::create_dir(&inside).unwrap();
    std::fs::write(folder.path().join("secret"), "secret").unwrap();
    std::fs::write(inside.join("plain"), "text").unwrap();
    for (target, link) in [("nothing", "dangling"), ("../secret", "outside"), (".", "cycle")] {
        symlink(target, inside.join(link)).unwrap();
    }
    let disk = hwpolicy::hosts::Disk::new(inside);
    let read = |path: &str| disk.try_read(Path::new(path)).ok();
    assert_eq!(read("plain"), Some(Some(b"text".into())));
    assert_eq!([read("missing"), read("../secret")], [Some(None), Some(None)]);
    assert_eq!([read("dangling"), read("outside")], [None, None]);
    assert!(!disk.list(Path::new("")).unwrap().contains(&Entry::Folder("cycle".into())));
}
