//! A message as a workflow command, which GitHub Actions shows as an annotation on its line.

use super::render::escape;
use crate::message::{Level, Message};

pub(super) fn annotation(message: &Message) -> String {
    let command = if message.level == Level::Error { "error" } else { "warning" };
    let mut properties = vec![format!("title=toxfmt ({})", message.code)];
    // The log shows only the text, so that has the place too.
    let mut text = escape(&message.text).into_owned();
    if let Some(place) = &message.place {
        let file = escape(&place.file);
        properties.push(format!("file={}", data(&file).replace(':', "%3A").replace(',', "%2C")));
        if let Some(region) = &place.region {
            let (start, end) = (region.start, region.end);
            properties.push(format!("line={},endLine={}", start.line, end.line));
            // GitHub refuses columns for several lines.
            properties
                .extend((start.line == end.line).then(|| format!("col={},endColumn={}", start.column, end.column)));
            text = format!("{file}:{}:{}: {text}", start.line, start.column);
        }
    }
    text.extend(message.remedy.as_ref().map(|remedy| format!("\nhelp: {}", escape(remedy))));
    format!("::{command} {}::{}\n", properties.join(","), data(&text))
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\n', "%0A")
}
