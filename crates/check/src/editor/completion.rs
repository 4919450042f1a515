//! What may be typed at a place.

use toxfmt_model::{Config, Role, Target};
use toxfmt_syntax::{self as syntax, Node, quoted, spelt_key};
use toxfmt_tox::keys::{self, Key, Scope, ValueType};
use toxfmt_tox::replacement::KINDS;
use toxfmt_tox::substitution::{self, is_key_char};
use toxfmt_tox::{braces, condition};

use super::cursor::{Cursor, Spot};
use super::describe::{self, MATRIX_FIELDS, TABLES, VARIABLE_FIELDS};
use super::offers::{Completion, CompletionKind as Kind, Offers};
use crate::options::FileKind;

/// The factors that the machine supplies, as far as they are worth offering.
const PLATFORMS: [&str; 3] = ["linux", "darwin", "win32"];

/// The best come first. The editor filters them by what is typed.
pub fn complete(text: &str, kind: FileKind, offset: usize) -> Vec<Completion> {
    let Some(cursor) =
        Cursor::at(text, kind, offset).filter(|cursor| (cursor.word.start..=cursor.word.end).contains(&offset))
    else {
        return Vec::new();
    };
    let (document, empty) = (syntax::parse_what_can_be(text), syntax::parse_what_can_be(""));
    // The first header of `tool.tox` may be the one that is being typed.
    let Some(config) = Config::new(&document, kind).or_else(|| Config::new(&empty, FileKind::ToxToml)) else {
        return Vec::new();
    };
    let spell = match cursor.spot {
        _ if cursor.is_quoted => str::to_owned,
        Spot::Value => quoted,
        Spot::Header | Spot::Key => spelt_key,
    };
    let mut offers = Offers { span: cursor.word.clone(), spell, found: Vec::new() };
    let typed = &text[cursor.word.start..offset];
    match cursor.spot {
        Spot::Header | Spot::Key => names_of_keys(&config, &cursor, kind, &mut offers),
        Spot::Value if cursor.field() == Some("condition") => in_condition(&config, &cursor, typed, &mut offers),
        Spot::Value => match braces::left_open(typed) {
            Some(inside) => {
                let (before, after) = text.split_at(offset);
                offers.span = before.trim_end_matches(is_key_char).len()
                    ..text.len() - after.trim_start_matches(is_key_char).len();
                in_braces(&config, inside, offset, &mut offers);
            }
            None => values(&config, &cursor, &mut offers),
        },
    }
    offers.found.retain(|offer| !text[offer.span.clone()].contains('\n'));
    offers.found
}

fn names_of_keys(config: &Config, cursor: &Cursor, kind: FileKind, offers: &mut Offers) {
    let table =
        Target::of(config.layout.file, &[kind.prefix(), &cursor.path].concat()).found().map(|entry| &entry.node);
    let table = table.or(cursor.path.is_empty().then_some(config.layout.root));
    let is_taken = |name: &str| {
        table.and_then(|table| table.entry(name)).is_some_and(|entry| !entry.key_span.contains(&cursor.word.start))
    };
    let mut rows = |rows: &[(&str, &str)], kind| rows.iter().for_each(|(name, about)| offers.add(kind, name, *about));
    match (cursor.in_table(), cursor.setting().map(|key| key.value_type)) {
        ((Scope::Core, ["env"]), _) => {
            offers.add_all(Kind::Environment, config.names().all().filter(|name| !is_taken(name)))
        }
        ((scope, []), _) => {
            if scope == Scope::Core {
                rows(&TABLES, Kind::Table);
            }
            let is_table =
                |key: &Key| matches!(key.value_type, ValueType::SetEnv | ValueType::Labels | ValueType::StringMap);
            let fits = |key: &&Key| {
                (cursor.spot == Spot::Key || is_table(key))
                    && !key.is_constant()
                    && (key.name != "factors" || cursor.path.first() == Some(&"env_base"))
            };
            for key in keys::all(scope).filter(fits).filter(|key| !key.spellings().any(is_taken)) {
                offers.add(Kind::Key, key.name, describe::key(key));
            }
        }
        ((_, keys), value_type) if cursor.spot == Spot::Key => {
            if let Some(kind) = cursor.replacement {
                return kind
                    .fields()
                    .filter(|field| field.name != "replace")
                    .for_each(|field| offers.add(Kind::Key, field.name, describe::field(field)));
            }
            match (value_type, keys.len()) {
                (Some(ValueType::SetEnv), 1) => rows(&[("file", "A file of `NAME=value` lines to read.")], Kind::Key),
                (Some(ValueType::SetEnv), _) => rows(&VARIABLE_FIELDS, Kind::Key),
                (Some(ValueType::EnvList | ValueType::Factors), _) | (Some(ValueType::Labels), 2..) => {
                    rows(&MATRIX_FIELDS, Kind::Key)
                }
                _ => {}
            }
            if cursor.is_in_inline_table {
                rows(&[("replace", "Makes this table a replacement.")], Kind::Key);
            }
        }
        _ => {}
    }
}

fn values(config: &Config, cursor: &Cursor, offers: &mut Offers) {
    let (layout, setting) = (&config.layout, cursor.setting());
    let field = cursor.field().filter(|name| !matches!(*name, "then" | "else" | "default"));
    let field_type = field.and_then(|name| cursor.replacement?.field(name)?.value_type);
    match (field, setting) {
        (Some("replace"), _) => KINDS.iter().for_each(|kind| offers.add(Kind::Value, kind.name, describe::kind(kind))),
        (Some("env"), _) => offers.add_all(Kind::Environment, config.names().all()),
        (Some("key"), _) => keys::all(Scope::Env).for_each(|key| offers.add(Kind::Key, key.name, describe::key(key))),
        (Some("of"), _) => {
            offers.add_all(Kind::Key, cursor.earlier_items.iter().flat_map(|path| keys_at(layout.file, path)))
        }
        _ if field_type.or(setting.map(|key| key.value_type)) == Some(ValueType::Bool) && !cursor.is_quoted => {
            offers.spell = str::to_owned;
            offers.add_all(Kind::Value, ["true", "false"]);
        }
        (None, Some(key)) => of_setting(config, cursor, key, offers),
        _ => {}
    }
}

fn of_setting(config: &Config, cursor: &Cursor, key: &Key, offers: &mut Offers) {
    let layout = &config.layout;
    let is_new = |name: &&str| {
        let is_itself = matches!(cursor.path[..], ["env", own, ..] if own == *name);
        !is_itself
            && cursor.earlier_items.as_ref().is_some_and(|items| !items.iter().take(200).any(|item| item == name))
    };
    match (key.name, key.value_type) {
        ("base", _) => {
            let tables = layout
                .root
                .entries()
                .iter()
                .filter(|entry| entry.node.is_table() && keys::find(Scope::Core, &entry.key).is_none());
            let shared =
                tables.map(|entry| &*entry.key).filter(|name| !matches!(*name, "env" | "env_base" | "gh" | "toxfmt"));
            offers.add_all(Kind::Table, shared.filter(is_new));
            offers.add_all(Kind::Environment, layout.with_role(Role::Env).map(|section| section.name).filter(is_new));
            offers.add_all(
                Kind::Table,
                layout
                    .with_role(Role::Template)
                    .map(|section| [layout.prefix, &["env_base", section.name]].concat().join(".")),
            );
        }
        ("platform", _) => offers.add_all(Kind::Value, PLATFORMS),
        _ if cursor.path.last() == Some(&"product") => {
            offers.add_all(Kind::Value, config.names().factors.iter().map(String::as_str).filter(is_new))
        }
        (_, ValueType::EnvList | ValueType::Labels) => {
            offers.add_all(Kind::Environment, config.names().all().filter(|name| !name.starts_with('.')).filter(is_new))
        }
        _ => offers.add_all(Kind::Value, key.choices),
    }
}

fn in_condition(config: &Config, cursor: &Cursor, typed: &str, offers: &mut Offers) {
    let stem = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    let quoted_stem = typed.trim_end_matches(|c: char| is_key_char(c) || c == '.');
    let factors =
        || config.names().factors.iter().map(String::as_str).chain(PLATFORMS).filter(|factor| !factor.starts_with('.'));
    let from = |stem: &str| cursor.word.start + stem.len()..cursor.word.start + typed.len();
    if !cursor.is_quoted {
        return;
    }
    if let Some(before) = quoted_stem.strip_suffix(['\'', '"']).map(|before| before.trim_end_matches('\\')) {
        offers.span = from(quoted_stem);
        if before.ends_with("factor[") {
            offers.add_all(Kind::Value, factors());
        } else if before.trim_end_matches([' ', '=', '!']).ends_with("env_name") {
            offers.add_all(Kind::Environment, config.names().all());
        }
    } else if stem.ends_with("factor.") {
        offers.span = from(stem);
        offers.add_all(Kind::Value, factors().filter(|factor| condition::is_attribute(factor)));
    } else if !stem.ends_with('.') {
        offers.span = from(stem);
        offers.add_all(Kind::Value, factors().map(condition::factor));
        offers.add_all(Kind::Key, ["env.", "env_name", "and", "or", "not"]);
    }
}

fn in_braces(config: &Config, inside: &str, offset: usize, offers: &mut Offers) {
    let layout = &config.layout;
    let settings = |offers: &mut Offers, scope| {
        keys::all(scope)
            .filter(|key| key.plugin.is_none() && key.name != "factors" && !key.is_constant())
            .for_each(|key| offers.add(Kind::Key, key.name, describe::key(key)))
    };
    match (inside.strip_prefix('[').map(|rest| rest.split_once(']')), inside.split_once(':')) {
        (Some(None), _) => {
            offers.span.start = offset + 1 - inside.len();
            let shared = layout
                .root
                .entries()
                .iter()
                .filter(|entry| entry.node.is_table() && !matches!(&*entry.key, "env" | "env_base"));
            let paths = shared.map(|entry| vec![&*entry.key]).chain(config.names().all().map(|name| vec!["env", name]));
            offers.add_all(Kind::Table, paths.map(|path| [layout.prefix, &path].concat().join(".")));
        }
        (Some(Some((table, _))), None) if layout.unprefixed(table).starts_with("env.") => settings(offers, Scope::Env),
        (Some(Some((table, _))), None) => {
            offers.add_all(Kind::Key, keys_at(layout.file, &table.split('.').collect::<Vec<_>>()))
        }
        (None, Some(("factor", label))) if !label.contains(':') => {
            offers.add_all(Kind::Value, &config.names().group_labels)
        }
        (None, None) if inside.chars().all(is_key_char) => {
            for row in substitution::ALL {
                offers.add(
                    Kind::Substitution,
                    if row.name.is_empty() { ":" } else { row.name },
                    describe::substitution(row),
                );
            }
            let is_text = |key: &&Key| {
                matches!(key.value_type, ValueType::Path | ValueType::String)
                    && key.plugin.is_none()
                    && !key.is_constant()
            };
            let core = keys::all(Scope::Core).filter(|key| keys::find(Scope::Env, key.name).is_none());
            core.chain(keys::all(Scope::Env))
                .filter(is_text)
                .for_each(|key| offers.add(Kind::Substitution, key.name, describe::key(key)));
        }
        _ => {}
    }
}

fn keys_at<'a>(file: &'a Node<'a>, path: &[&str]) -> impl Iterator<Item = &'a str> + use<'a> {
    let table = path.iter().try_fold(file, |node, key| node.get(key));
    table.map_or(&[][..], Node::entries).iter().map(|entry| &*entry.key)
}
