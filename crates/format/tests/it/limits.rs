//! Input that is too deep, too large or explosive.

use toxfmt_format::{Error, ErrorKind, FileKind, Settings, format};

fn run(text: &str) -> Result<String, Error> {
    format(text, FileKind::ToxToml, &Settings::default()).map(|formatted| formatted.text)
}

#[test]
fn eighty_levels_pass_and_more_are_refused_by_name() {
    let shapes: [fn(usize) -> String; 5] = [
        |depth| format!("a = {}{}", "[".repeat(depth), "]".repeat(depth)),
        |depth| format!("a = {}1{}", "{a=".repeat(depth), "}".repeat(depth)),
        |depth| format!("{}a = 1", "a.".repeat(depth)),
        |depth| format!("[{}a]", "a.".repeat(depth - 1)),
        |depth| format!("[env.{}a]\nb.c = {}{}", "a.".repeat(37), "[".repeat(depth - 40), "]".repeat(depth - 40)),
    ];
    for shape in shapes {
        run(&shape(80)).unwrap();
        for depth in [81, 100_000] {
            let error = run(&shape(depth)).unwrap_err();
            assert_eq!(error.kind, ErrorKind::Limit, "{}", shape(81));
            assert!(error.message.contains("80 levels") && error.span.is_some(), "{error:?}");
        }
    }
}

#[test]
fn a_text_over_16_mib_is_refused_by_name() {
    let error = run(&" ".repeat((16 << 20) + 1)).unwrap_err();
    assert_eq!((error.kind, error.message.as_str()), (ErrorKind::Limit, "the file is past the limit of 16 MiB"));
}

#[test]
fn a_product_that_explodes_is_formatted_without_being_expanded() {
    let range = r#"{ prefix = "x", start = 0, stop = 4000000000 }"#;
    let text = format!("env_list = [{{ product = [{range}] }}]\n\n[env.b]\n\n[env.a]\n");
    assert_eq!(run(&text).unwrap(), text);
}

#[test]
fn references_that_loop_are_formatted() {
    let env = |name, other| {
        format!("[env.{name}]\ndeps = [{{ replace = \"ref\", of = [\"env\", \"{other}\", \"deps\"] }}]\n")
    };
    let text = [env("a", "b"), env("b", "a") + "commands = [[\"{[env.a]deps}\"]]\n"].join("\n");
    assert_eq!(run(&text).unwrap(), text);
}
