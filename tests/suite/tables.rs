//! Tables of points, in the spellings that people save them in, and with gaps.

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;
use serde_json::json;

use crate::tools::*;

/// A header, the layout of a row, and a way to write so many thousandths.
type Spelling<'a> = (&'a str, &'a str, &'a dyn Fn(i64) -> String);

fn names(list: &str) -> Vec<String> {
    list.split(' ').map(String::from).collect()
}

fn table(text: &str, gaps: Gaps) -> Result<Table> {
    Table::read(text, &names("a b"), gaps)
}

/// As `1 2; 3 4`.
#[track_caller]
fn values(text: &str) -> String {
    table(text, Gaps::Refused).unwrap().rows.iter().map(|row| row.values.iter().join(" ")).join("; ")
}

#[track_caller]
fn refusal(text: &str) -> String {
    table(text, Gaps::Refused).unwrap_err().to_string()
}

/// So many thousandths, with these marks. A whole number has no decimals.
fn grouped(thousandths: i64, separator: &str, mark: &str) -> String {
    let whole = (thousandths.abs() / 1000).to_string();
    let groups = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(separator);
    let decimals = format!("{mark}{:03}", thousandths.abs() % 1000);
    let decimals = if thousandths % 1000 == 0 { "" } else { &decimals };
    format!("{}{groups}{decimals}", if thousandths < 0 { "-" } else { "" })
}

fn as_numpy_writes(thousandths: i64) -> String {
    let text = format!("{:.18e}", thousandths as f64);
    let (mantissa, exponent) = text.split_once('e').unwrap();
    format!("{mantissa}e{:+03}", exponent.parse::<i64>().unwrap() - 3)
}

fn full_width(text: &str) -> String {
    text.chars().filter_map(|c| char::from_u32(u32::from(c) + 0xfee0)).collect()
}

/// The first number settles what the marks of all mean.
fn draw_rows(random: &mut Rng) -> Vec<[i64; 2]> {
    let mut number = || {
        let size = 10i64.pow(random.u32(..10));
        random.i64(-size..=size) * if random.bool() { 1000 } else { 1 }
    };
    [[1_234_567, number()]].into_iter().chain((0..6).map(|_| [number(), number()])).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_spelling_gives_the_clean_values(mut random in randomness()) {
        let rows = draw_rows(&mut random);
        let exact = |number: i64| Rational::new(number.into(), 1000.into()).unwrap();
        let expected = rows.iter().map(|row| row.map(exact).iter().join(" ")).join("; ");
        let plain = |number| grouped(number, "", ".");
        let spellings: [Spelling<'_>; 20] = [
            ("a,b", "{a},{b}", &plain),
            ("a b", "{a} {b}", &plain),
            ("Values of a and b\n\n   b \t a", "  {b}   \t {a}  ", &|number| format!("{:>20}", plain(number))),
            ("# from b to a\n# a b", "{a} {b}", &as_numpy_writes),
            ("# a,b", "{a},{b}", &plain),
            ("#a b", "{a} {b}", &|number| format!("{number}.D-03")),
            ("a,b", "\"{a}\",\"{b}\"", &|number| grouped(number, ",", ".")),
            ("a,b", "\"{a}\",\"{b}\"", &|number| grouped(number, ".", ",")),
            ("a;b", "{a};{b}", &|number| grouped(number, ".", ",")),
            ("a;b", "{a};{b}", &|number| grouped(number, " ", ",")),
            ("a\tb", "{a}\t{b}", &|number| grouped(number, "\u{202f}", ",")),
            ("a b", "{a} {b}", &|number| grouped(number, "\u{a0}", ".")),
            ("a,b", "{a},{b}", &|number| grouped(number, "'", ".")),
            ("| **a** | `b` |\n|:---|---:|", "| {a} | {b} |", &plain),
            ("a | b\n--- | ---", "{a} | {b}", &plain),
            ("a,b\nmm,1/s", "{a},{b}", &plain),
            ("a (mm);b [kg/m^3]", "{a};{b}", &plain),
            ("Sample no.   a (mm)   b [kg]\n-----------------", "first run   {a}   {b}", &plain),
            ("a,b", "{a},{b}", &|number| full_width(&plain(number))),
            ("a,b", "{a},{b}", &|number| format!("{}%", plain(100 * number))),
        ];
        for (header, layout, spelled) in spellings {
            let lines = rows.iter().map(|&[a, b]| layout.replace("{a}", &spelled(a)).replace("{b}", &spelled(b)));
            let text = format!("{header}\n{}\n", lines.format("\n"));
            prop_assert_eq!(&values(&text), &expected, "{}", text);
            prop_assert_eq!(&values(&text.replace('\n', "\r\n")), &expected, "{}", text);
            prop_assert_eq!(&values(&format!("Here it is:\n```csv\n{text}```\nThat is all.")), &expected, "{}", text);
        }
    }
}

#[test]
fn what_is_in_doubt_is_refused() {
    for text in [
        "a,b\n\"1,234\",1",
        "a,b\n\"1,234\",0.5",
        "a b\n1,234 1",
        "a;b\n1,234;1'234.5",
        "a;b\n1.234;1 234,5",
        "a;b\n1,234;1,234.5\n0,5;1",
        "a;b\n1.234;1.234,5\n0.5;1",
    ] {
        assert!(refusal(text).contains("thousands separator"), "{text}");
    }
    for cell in ["12,34.5", "1 23", "1,234.5.6", "1'2", "5%%", "1d", "inf"] {
        assert!(refusal(&format!("a;b\n{cell};1")).contains("is not a number"), "{cell}");
    }
    // The header of a printed data frame has no cell above the index.
    assert!(refusal("   a  b\n0  1  2").contains("3 cells, but the header has 2"));
    assert!(refusal("a b c\n1 2 3\n1 2").contains("2 cells, but the header has 3"));
    assert!(refusal("a b\n1 2\na b\n3 4").contains("line 3, column 1"));
}

#[test]
fn a_bare_name_keeps_its_column() {
    assert_eq!(values("# b a\nb (mm),a (mm)\na,b\n1,2"), "1 2");
    assert_eq!(values("a (old),b,a\n1,2,3"), "3 2");
    let read = |text: &str, parameters: &str| {
        Table::read(text, &names(parameters), Gaps::Refused).map(|own| own.rows[0].values.iter().join(" "))
    };
    assert_eq!(read("x(1),x (mm)\n1,2", "x x(1)").unwrap(), "2 1");
    assert_eq!(read("x(2) [m] x(1) (mm)\n1 2", "x(1) x(2)").unwrap(), "2 1");
    assert!(read("x(1),y\n1,2", "x").is_err());
    assert!(refusal("a (mm),a (in),b\n1,2,3").contains("`a` twice"));
}

#[test]
fn a_gap_is_shown_at_its_cell_or_keeps_its_place() {
    for gap in ["", " ", "NaN", "nan", "n/a", "NA", "#DIV/0!", "#N/A", "-", "\"\""] {
        let text = format!("name,a,b\nx,1,2\n\"y, z\",3,{gap}\nw,5,6\n");
        let error = table(&text, Gaps::Refused).unwrap_err();
        let place = error.place().unwrap();
        assert!(
            place.line == 3 && place.column >= 10 && error.to_string().contains("Gaps::Allowed"),
            "{error}"
        );
        let read = table(&text, Gaps::Allowed).unwrap();
        assert_eq!(
            read.in_place(read.rows.iter().map(|row| row.values[0].to_string())),
            [Some("1".into()), None, Some("5".into())]
        );
        assert_eq!(read.notes, [Note::MissingRows { missing: 1, rows: 3 }]);
    }
    let missing = |text: &str| table(text, Gaps::Allowed).unwrap().missing;
    assert_eq!(missing("a,b\nNaN,n/a\n,\n1,2\n\n3\n,\n"), [0, 1, 3]);
    assert_eq!(missing("# a b\n1 nan\n2\n3 4"), [0, 1]);
    assert_eq!(Table::read("a\n1\n\n3\n\n", &names("a"), Gaps::Allowed).unwrap().missing, [1]);
    assert!(table("a,b\n1,2\nNaN,x", Gaps::Allowed).is_err());
}

#[test]
fn every_command_marks_missing_rows() {
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("system.txt");
    let table = "a,b\n1,4\nn/a,1\n2,2\n";
    let arguments = |system: &str, command: &[&'static str]| {
        std::fs::write(&file, system).unwrap();
        [command, &[file.to_str().unwrap(), "--at", "-", "--eliminate", "x", "--allow-missing"]].concat()
    };

    let evaluate = arguments("a*x - b, x - 1", &["evaluate"]);
    assert_eq!(output(&evaluate, table), "3\nmissing\n0");
    assert_eq!(json(&evaluate, table), json!({"values": ["3", null, "0"], "missing": [1]}));
    assert!(run(&evaluate, table).err.contains("1 of 3 rows lacks a value"));
    let refused = run(&evaluate[..evaluate.len() - 1], table);
    assert!(refused.status == 2 && refused.err.contains("--allow-missing"), "{}", refused.err);

    let regions = arguments("a*x^2 = b", &["regions"]);
    assert_eq!(output(&regions, table), "2\nmissing\n2");
    assert_eq!(json(&regions, table), json!({"counts": [2, null, 2], "missing": [1]}));

    let solve = arguments("a*x = b", &["solve", "--float"]);
    let lines = output(&solve, table).lines().map(|line| line.split(',').take(3).join(",")).collect_vec();
    assert_eq!(lines, ["row,status,x", "1,ok,4.0", "2,missing,", "3,ok,1.0"]);
    assert_eq!(json(&solve, table)["rows"][1], json!({"ok": false, "missing": true, "solutions": []}));
}

#[test]
fn units_totals_and_empty_tables_get_a_note() {
    let notes = |text: &str| table(text, Gaps::Refused).unwrap().notes;
    assert_eq!(notes("name,a,b\ntotal,1,2\nsummer,3,4"), []);
    assert_eq!(notes("a (mm),b [kg]\n1,2"), [Note::UnitsNotConverted(names("mm kg"))]);
    assert_eq!(notes("a,b\nmm,mm\n1,2"), [Note::UnitsNotConverted(names("mm"))]);
    assert_eq!(notes("name,a,b\nx,1,2\nTotal,1,2\n\n"), [Note::LooksLikeATotal("Total".into())]);
    assert_eq!(notes("a;b;\n1;2;\n1;2;SUM:"), [Note::LooksLikeATotal("SUM:".into())]);
    assert_eq!(values("name,a,b\nx,1,2\nTotal,1,2"), "1 2; 1 2");
    for text in ["a,b", "a,b\n\n,\n", "# a b\n", "| a | b |\n|---|---|"] {
        assert_eq!(notes(text), [Note::NoRows], "{text}");
    }
}
