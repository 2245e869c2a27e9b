//! The commands shown in the README and the docs.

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
