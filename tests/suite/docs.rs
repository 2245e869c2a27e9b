//! What the README and the docs show and say.

use crate::tools::*;

/// Each command with what is shown below it.
fn console_examples(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let blocks = page.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
    let examples = blocks.flat_map(|block| block.split("\n$ ").skip(1));
    examples.map(|example| example.split_once('\n').unwrap_or((example, "")))
}

/// Notes are shown where a terminal shows them, and every command of a pipe must succeed.
#[test]
fn every_console_example_prints_what_it_shows() {
    let program = std::path::Path::new(env!("CARGO_BIN_EXE_rescomplex")).parent().unwrap();
    let search_path = format!("{}:{}", program.display(), std::env::var("PATH").unwrap());
    let mut count = 0;
    for page in files("docs", "md").into_iter().chain([path("README.md")]) {
        for (line, expected) in console_examples(&read(&page)) {
            let script = format!("exec 2>&1; {}", line.replace("target/release/", ""));
            let mut shell = std::process::Command::new("bash");
            shell.args(["-o", "pipefail", "-c", &script]).env("PATH", &search_path).current_dir(path(""));
            let found = shell.output().unwrap();
            assert_eq!(String::from_utf8_lossy(&found.stdout).trim_end(), expected.trim_end(), "{line}");
            assert!(found.status.success(), "{line}");
            count += 1;
        }
    }
    assert!(count > 20);
}

fn sources(path: &std::path::Path) -> Vec<std::path::PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|own| own != "rs") => Vec::new(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

#[test]
fn each_module_uses_only_those_above_it() {
    let root = read("src/lib.rs");
    let modules: Vec<&str> =
        root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(modules.len() > 10);
    for (place, module) in modules.iter().enumerate() {
        for file in sources(&path("src").join(module)) {
            let text = read(&file);
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for used in code.flat_map(|line| line.split("crate::").skip(1)) {
                let name = used.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(modules[..=place].contains(&name), "{} uses crate::{used}", file.display());
            }
        }
    }
}

/// The files of its own folder that a file names, outside comments and its tests.
fn siblings_used(file: &std::path::Path) -> Vec<std::path::PathBuf> {
    let text = read(file);
    let code = text.split("#[cfg(test)]\nmod tests").next().unwrap();
    let code = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<String>();
    let first_names = |path: &str| -> Vec<String> {
        let words = |list: &str| {
            list.split(|c: char| !c.is_alphanumeric() && c != '_').map(String::from).collect::<Vec<_>>()
        };
        match path.strip_prefix('{') {
            Some(list) => words(list.split('}').next().unwrap()),
            None => words(path).into_iter().take(1).collect(),
        }
    };
    let named =
        code.split("super::").skip(1).flat_map(first_names).map(|name| file.with_file_name(name + ".rs"));
    named.filter(|sibling| sibling.exists() && sibling != file).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let files = sources(&path("src")).into_iter().filter(|file| !file.ends_with("mod.rs"));
    let mut left: Vec<_> = files.map(|file| (siblings_used(&file), file)).collect();
    assert!(left.iter().filter(|(used, _)| !used.is_empty()).count() > 50);
    while !left.is_empty() {
        let is_free = |used: &[std::path::PathBuf]| left.iter().all(|(_, file)| !used.contains(file));
        let free = left.iter().position(|(used, _)| is_free(used));
        left.swap_remove(free.unwrap_or_else(|| panic!("a circle lies among {left:?}")));
    }
}
