//! Every `console` block of the README and the manual is run, and must show what it prints.

use std::path::Path;

#[test]
fn every_command_and_output_shown_is_real() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|it| it.extension().is_some_and(|it| it == "md"));
    let mut count = 0;
    for page in pages.chain([root.join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        for block in text.split("```console\n$ ").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            let (command, shown) = block.split_once('\n').unwrap();
            let arguments =
                command.strip_prefix("hwpolicy ").or(command.strip_prefix("cargo run -q -- ")).unwrap();
            let run = crate::run(root, arguments, b"");
            let printed = run.stdout + &run.stderr;
            assert_eq!(
                printed.lines().map(str::trim_end).collect::<Vec<_>>(),
                shown.lines().collect::<Vec<_>>(),
                "{}",
                page.display()
            );
            count += 1;
        }
    }
    assert!(count >= 5);
}
