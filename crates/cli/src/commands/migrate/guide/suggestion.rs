//! The question about a mention that toxfmt does not edit unasked: its line before and after.

use anstyle::{AnsiColor, Style};
use toxfmt_convert::Question;

use super::terminal::{Stop, Terminal};
use crate::mentions::Offer;
use crate::report::{escape, paint};

/// Shows the offer, and gives the name of the choice.
pub(super) fn ask(
    question: &Question,
    offer: &Offer,
    (number, total): (usize, usize),
    terminal: &Terminal,
) -> Result<String, Stop> {
    let (color, message) = (terminal.color, &offer.message);
    let title = format!("Question {number} of {total}: {} {}", question.kind.name(), escape(&offer.subject));
    let mut lines = vec![paint(&title, Style::new().bold(), color), escape(&message.text).into_owned()];
    lines.extend(message.remedy.iter().map(|remedy| format!("help: {}", escape(remedy))));
    if let Some(suggestion) = &message.suggestion {
        for (sign, text, hue) in [('-', &suggestion.before, AnsiColor::Red), ('+', &suggestion.after, AnsiColor::Green)]
        {
            let shown = |(index, line): (usize, &str)| {
                let line = format!("{:>4} {sign} {}", suggestion.line + index, escape(&line.replace('\t', "    ")));
                paint(&line, hue.on_default(), color)
            };
            lines.extend(text.lines().enumerate().map(shown));
        }
    }
    lines.push(String::new());
    let name = |name: &str| paint(name, AnsiColor::Cyan.on_default().bold(), color);
    lines.extend(question.choices.iter().map(|choice| format!("  {}: {}", name(&choice.name), choice.description)));
    terminal.say(&(lines.join("\n") + "\n"));

    let chosen = terminal.select("Choose", question.choices.iter().map(|choice| choice.name.as_str()))?;
    Ok(question.choices[chosen].name.clone())
}
