//! Commands that are a whole value. Some releases find `{opts}` and `{packages}` only outside any condition.

use toxfmt_tox::condition::Guard;
use toxfmt_tox::keys::{Key, ValueType};

use crate::read::text::Text;
use crate::tree::tidy::tidy;
use crate::tree::value::{Item, Value};

/// Between two commands, only the words that differ are chosen, and the placeholders that both have stay outside.
pub(super) fn choice(key: &Key, guard: Guard, then: Value, otherwise: Value) -> Value {
    match (then, otherwise) {
        (Value::Array(then), Value::Array(otherwise)) if key.value_type == ValueType::Command => {
            let (mut words, mut then, mut otherwise) = (Vec::new(), then.as_slice(), otherwise.as_slice());
            let next = |words: &[Item]| words.iter().position(is_placeholder);
            // Cut both commands after each placeholder that they share. `either` keeps a common last word outside.
            while let Some((ours, theirs)) = next(then).zip(next(otherwise)).filter(|&(a, b)| then[a] == otherwise[b]) {
                words.extend(Item::either(guard.clone(), then[..=ours].to_vec(), otherwise[..=theirs].to_vec()));
                (then, otherwise) = (&then[ours + 1..], &otherwise[theirs + 1..]);
            }
            words.extend(Item::either(guard, then.to_vec(), otherwise.to_vec()));
            Value::Array(tidy(words, &Guard::Always))
        }
        (then, otherwise) => Value::choice(guard, then, otherwise),
    }
}

fn is_placeholder(word: &Item) -> bool {
    matches!(word.as_text().and_then(Text::literal), Some("{opts}" | "{packages}"))
}

pub(super) fn hides_placeholder(key: &Key, value: &Value) -> bool {
    let Value::Array(words) = value else { return false };
    let mut is_hidden = false;
    for word in words.iter().filter(|word| key.name == "install_command" && word.extend) {
        word.value.clone().each_item(&mut |word| is_hidden |= is_placeholder(word));
    }
    is_hidden
}
