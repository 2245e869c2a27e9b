//! What the README and the docs show and say.

use crate::tools::*;

#[test]
fn every_console_example_prints_what_it_shows() {
    let program = std::path::Path::new(env!("CARGO_BIN_EXE_rescomplex")).parent().unwrap();
    let search_path = format!("{}:{}", program.display(), std::env::var("PATH").unwrap());
    let mut count = 0;
    for page in files("docs", "md").into_iter().chain([path("README.md")]) {
        let text = read(&page);
        for example in text
            .split("```console")
            .skip(1)
            .flat_map(|block| block.split("```").next().unwrap().split("\n$ ").skip(1))
        {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let mut shell = std::process::Command::new("sh");
            let found = shell
                .args(["-c", &line.replace("target/release/", "")])
                .env("PATH", &search_path)
                .current_dir(path(""))
                .output()
                .unwrap();
            assert_eq!(String::from_utf8_lossy(&found.stdout).trim_end(), expected.trim_end(), "{line}");
            count += 1;
        }
    }
    assert!(count > 5);
}

fn sources(path: &std::path::Path) -> Vec<std::path::PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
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
