//! From the words of the command line to [`Arguments`], with room for the ways people type them.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::Path;

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, CommandFactory, FromArgMatches};

use super::arguments::Arguments;
use super::failure::Failure;

/// The command that runs if none is named.
const DEFAULT_COMMAND: &str = "resultant";

/// A word is taken for a misspelt command from this Jaro similarity on. Clap suggests options from 0.7, which
/// would also catch names of files such as `system`.
const SIMILARITY_OF_A_TYPO: f64 = 0.8;

/// The shared options that a command has no use for. They are accepted with a note, and left out of its help.
fn ignored_by(command: &str) -> &'static [&'static str] {
    match command {
        "resultant" => &["points"],
        "info" | "complex" => &["extra", "checkpoint", "kernel", "result_size", "points"],
        "draw" => &["extra", "format", "points"],
        "matrix" => &["checkpoint", "points"],
        "evaluate" => &["lift", "shift", "extra", "checkpoint", "points"],
        "initial" => &["shift", "extra", "points"],
        "product" | "discriminant" => &["lift", "shift", "extra", "points"],
        "eliminate" => &["lift", "shift", "extra", "dense", "points"],
        "implicitize" => &["lift", "shift", "extra", "dense", "homogeneous", "points"],
        "solve" | "regions" => &["lift", "shift", "extra", "dense", "homogeneous"],
        "mixed-volume" => &[
            "lift",
            "shift",
            "extra",
            "dense",
            "homogeneous",
            "checkpoint",
            "kernel",
            "cells",
            "rank",
            "matrix_size",
            "result_size",
            "points",
        ],
        _ => &[],
    }
}

/// All commands and options, as help, completions and the manual page show them.
pub fn grammar() -> clap::Command {
    let hiding_for = |name: &str| {
        let ignored = ignored_by(name);
        move |option: Arg| {
            let is_ignored = ignored.contains(&option.get_id().as_str());
            option.hide(is_ignored)
        }
    };
    Arguments::command().mut_args(hiding_for(DEFAULT_COMMAND)).mut_subcommands(|command| {
        let hiding = hiding_for(command.get_name());
        command.mut_args(hiding)
    })
}

/// Clap itself ends the process for help, and for a fault that it finds.
pub fn read(words: Vec<OsString>) -> Result<Arguments, Failure> {
    let mut grammar = grammar();
    let words = with_command_first(words, &grammar)?;
    let matches = grammar.try_get_matches_from_mut(words).unwrap_or_else(|error| error.exit());
    let (name, given) = matches.subcommand().unwrap_or((DEFAULT_COMMAND, &matches));
    note_ignored(name, given, &grammar);
    Ok(Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()))
}

fn note_ignored(command: &str, given: &ArgMatches, grammar: &clap::Command) {
    for option in grammar.get_arguments() {
        let id = option.get_id().as_str();
        let is_given = || given.value_source(id) == Some(ValueSource::CommandLine);
        if ignored_by(command).contains(&id) && is_given() && !given.get_flag("quiet") {
            let flag = option.get_long().unwrap_or(id);
            let _ = writeln!(io::stderr(), "note: `{command}` has no use for --{flag}");
        }
    }
}

/// Moves a command from among the options to the front, where Clap looks for it.
fn with_command_first(mut words: Vec<OsString>, grammar: &clap::Command) -> Result<Vec<OsString>, Failure> {
    let is_command = |word: &OsStr| word == "help" || grammar.find_subcommand(word).is_some();
    let places = places_of_operands(&words, grammar);
    let Some(&first) = places.first() else { return Ok(words) };

    // The only operand is a file if there is one of that name, unless another command leads the line.
    let leads_the_line = first == 1 && words[first] != DEFAULT_COMMAND;
    if places.len() == 1 && !leads_the_line && Path::new(&words[first]).is_file() {
        if is_command(&words[first]) {
            words[first] = Path::new(".").join(&words[first]).into();
        }
        return Ok(words);
    }
    if let Some(&place) = places.iter().find(|&&place| is_command(&words[place])) {
        words[1..=place].rotate_right(1);
        return Ok(words);
    }

    let word = words[first].to_string_lossy();
    let is_input = word == "-" || Path::new(&words[first]).exists();
    match similar_command(&word, grammar) {
        Some(command) if !is_input => Err(Failure::usage(&format!(
            "`{word}` is neither a command nor a file; did you mean `{command}`?"
        ))),
        _ if places.len() == 1 => Ok(words),
        _ if is_input => Err(Failure::usage(&format!(
            "one file is read at a time, but `{}` follows `{word}`",
            words[places[1]].display()
        ))),
        _ => Err(Failure::usage(&format!(
            "`{word}` is neither a command nor a file; --help lists the commands"
        ))),
    }
}

/// The words before any `--` that are neither options nor their values.
fn places_of_operands(words: &[OsString], grammar: &clap::Command) -> Vec<usize> {
    let mut places = Vec::new();
    let mut rest = words.iter().enumerate().skip(1).take_while(|(_, word)| *word != "--");
    while let Some((place, word)) = rest.next() {
        let word = word.to_string_lossy();
        if word == "-" || !word.starts_with('-') {
            places.push(place);
        } else if awaits_a_value(&word, grammar) {
            rest.next();
        }
    }
    places
}

fn awaits_a_value(word: &str, grammar: &clap::Command) -> bool {
    let all = grammar.get_subcommands().flat_map(clap::Command::get_arguments);
    let mut with_values = all.filter(|option| option.get_action().takes_values());
    if let Some(name) = word.strip_prefix("--") {
        return with_values
            .any(|option| option.get_long_and_visible_aliases().is_some_and(|names| names.contains(&name)));
    }
    // In a cluster such as `-qo`, the first letter that takes a value takes the rest of the word, if there is any.
    let letters: Vec<char> = with_values.filter_map(Arg::get_short).collect();
    word.find(&letters[..]) == Some(word.len() - 1)
}

fn similar_command<'a>(word: &str, grammar: &'a clap::Command) -> Option<&'a str> {
    if word.contains(['.', '/']) {
        return None;
    }
    let similarity = |name: &str| strsim::jaro(&word.to_lowercase(), name);
    let names = grammar.get_subcommands().map(clap::Command::get_name);
    let closest = names.max_by(|a, b| similarity(a).total_cmp(&similarity(b)))?;
    (similarity(closest) >= SIMILARITY_OF_A_TYPO).then_some(closest)
}
