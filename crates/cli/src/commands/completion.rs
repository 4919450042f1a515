//! `toxfmt completion` and `toxfmt man`: the command line, described for shells and for `man`.

use std::io;

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::failure::{Exit, Failure};
use crate::report::Reporter;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The shell that will load the script
    shell: Shell,
}

pub(crate) fn run(args: &Args, mut cli: Command, reporter: &Reporter) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut cli, "toxfmt", &mut script);
    reporter.print(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Done)
}

pub(crate) fn man_page(cli: &Command, reporter: &Reporter) -> Result<Exit, Failure> {
    let page = render_man_page(cli).map_err(|error| Failure::bug(format!("cannot render the man page: {error}")))?;
    reporter.print(&page)?;
    Ok(Exit::Done)
}

/// One page for all subcommands, where clap_mangen would refer to a page for each.
fn render_man_page(cli: &Command) -> io::Result<String> {
    let mut page = Vec::new();
    let man = Man::new(cli.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    Roff::new().control("SH", ["SYNOPSIS"]).text([roman("toxfmt [OPTIONS] COMMAND")]).to_writer(&mut page)?;
    man.render_options_section(&mut page)?;

    for command in cli.get_subcommands() {
        let name = format!("toxfmt {}", command.get_name());
        let command = command.clone().bin_name(&name).disable_help_flag(true);
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        let mut head = Roff::new();
        head.control("SH", [name.to_uppercase().as_str()]).text([roman(about)]).control("PP", []);
        head.text([roman(command.clone().render_usage().to_string())]).to_writer(&mut page)?;

        let mut options = Vec::new();
        Man::new(command).render_options_section(&mut options)?;
        page.extend(String::from_utf8_lossy(&options).replace(".SH ", ".SS ").bytes());
    }

    let mut exits = Roff::new();
    exits.control("SH", ["EXIT STATUS"]);
    for (exit, meaning) in Exit::MEANINGS {
        exits.control("TP", []).text([roman((exit as u8).to_string())]).text([roman(meaning)]);
    }
    exits.to_writer(&mut page)?;
    Ok(String::from_utf8_lossy(&page).into_owned())
}
