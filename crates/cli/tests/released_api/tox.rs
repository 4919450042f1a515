//! The released items of `toxfmt_tox`.

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::Not;
use std::rc::Rc;
use std::str::FromStr;

use toxfmt_tox::{condition, floor, keys, limits, names, platform, release, replacement, since, substitution};

const _: usize = limits::MOST_NAMES;
const _: usize = limits::MOST_NESTING;
const _: usize = limits::MOST_BYTES;
const _: release::Release = release::Release::NEWEST;
const _: (release::Release, release::Release) = release::Release::STOP_AT_SETUP_CFG;
const _: fn() -> &'static [replacement::Kind] = || replacement::KINDS;
const _: release::Release = since::TOML;
const _: release::Release = since::DOTTED_ENVIRONMENT;
const _: release::Release = since::ENVIRONMENT_AS_BASE;
const _: release::Release = since::FACTORS_FROM_OWN_SECTIONS;
const _: release::Release = since::ENV_BASE;
const _: release::Release = since::STRING_FOR_LIST;
const _: release::Release = since::PRODUCT;
const _: release::Release = since::LABELLED_FACTORS;
const _: release::Release = since::PRODUCT_IN_LABELS;
const _: release::Release = since::BARE_RANGE;
const _: release::Release = since::IF;
const _: release::Release = since::FACTOR_IN_CONDITION;
const _: release::Release = since::SUBSCRIPT_OR_ENV_NAME_IN_CONDITION;
const _: release::Release = since::MACHINE_IN_CONDITION;
const _: release::Release = since::GLOB;
const _: release::Release = since::EXTEND_WITH_STRING;
const _: release::Release = since::ENV_TABLE_READS_SET_ENV;
const _: release::Release = since::REF_TO_RESOLVED_DEPS;
const _: release::Release = since::REF_TO_RESOLVED_VALUE;
const _: release::Release = since::UNRESOLVED_BRACES;
const _: release::Release = since::BASE_TABLE_IN_STRING;
const _: release::Release = since::EMPTY_BRACES;
const _: release::Release = since::BRACES_AROUND_TEXT;
const _: release::Release = since::ENV_LIKE_TABLE_IN_STRING;
const _: release::Release = since::SET_ENV_FILE;
const _: release::Release = since::FILE_IN_SET_ENV_LIST;
const _: release::Release = since::SET_ENV_MARKER;
const _: release::Release = since::LAZY_SET_ENV;
const _: release::Release = since::EMPTY_SET_ENV_LIST;
const _: release::Release = since::SEVERAL_SET_ENV_FILES;
const _: release::Release = since::ENV_TABLE_READS_NEIGHBOUR;
const _: release::Release = since::EARLY_PROVISIONING;
const _: release::Release = since::LITERAL_PLACEHOLDER;
const _: release::Release = since::VIRTUALENV_SPEC;
const _: fn() -> &'static [substitution::Substitution] = || substitution::ALL;

fn variants_of_condition_atom(this: condition::Atom) {
    match this {
        condition::Atom::Factor(first) => {
            let _: Rc<str> = first;
        }
        condition::Atom::VariableSet(first) => {
            let _: String = first;
        }
        condition::Atom::VariableIs(first, second) => {
            let _: String = first;
            let _: &'static str = second;
        }
    }
}

fn call_condition_atom_factor(this: &condition::Atom) -> Option<&str> {
    condition::Atom::factor(this)
}

fn traits_of_condition_atom(this: condition::Atom) -> impl Clone + Debug + Eq + Hash {
    this
}

fn variants_of_condition_guard(this: condition::Guard) {
    match this {
        condition::Guard::Always | condition::Guard::Never => {}
        condition::Guard::Is(first) => {
            let _: condition::Atom = first;
        }
        condition::Guard::Not(first) => {
            let _: Box<condition::Guard> = first;
        }
        condition::Guard::All(first) => {
            let _: Rc<[condition::Guard]> = first;
        }
        condition::Guard::Any(first) => {
            let _: Rc<[condition::Guard]> = first;
        }
    }
}

fn call_condition_guard_spelt(this: &condition::Guard) -> String {
    condition::Guard::spelt(this)
}

fn call_condition_guard_factor(name: &str) -> condition::Guard {
    condition::Guard::factor(name)
}

fn call_condition_guard_all(terms: impl IntoIterator<Item = condition::Guard>) -> condition::Guard {
    condition::Guard::all(terms)
}

fn call_condition_guard_any(terms: impl IntoIterator<Item = condition::Guard>) -> condition::Guard {
    condition::Guard::any(terms)
}

fn call_condition_guard_and(this: &condition::Guard, other: &condition::Guard) -> condition::Guard {
    condition::Guard::and(this, other)
}

fn call_condition_guard_constant(value: bool) -> condition::Guard {
    condition::Guard::constant(value)
}

fn call_condition_guard_holds(this: &condition::Guard, is_true: &impl Fn(&condition::Atom) -> bool) -> bool {
    condition::Guard::holds(this, is_true)
}

fn call_condition_guard_given(
    this: &condition::Guard,
    known: &impl Fn(&condition::Atom) -> Option<bool>,
) -> condition::Guard {
    condition::Guard::given(this, known)
}

fn call_condition_guard_atoms(this: &condition::Guard) -> Vec<&condition::Atom> {
    condition::Guard::atoms(this)
}

fn call_condition_guard_factors(this: &condition::Guard) -> impl Iterator<Item = &str> {
    condition::Guard::factors(this)
}

fn call_condition_guard_is_possible(this: &condition::Guard) -> bool {
    condition::Guard::is_possible(this)
}

fn call_condition_guard_shortened(this: &condition::Guard, context: &condition::Guard) -> condition::Guard {
    condition::Guard::shortened(this, context)
}

fn traits_of_condition_guard(
    this: condition::Guard,
) -> impl Clone + Debug + Eq + Hash + Not<Output = condition::Guard> {
    this
}

fn variants_of_floor_data(this: floor::Data) {
    match this {
        floor::Data::Number => {}
        floor::Data::String(first) => {
            let _: String = first;
        }
        floor::Data::Bool(first) => {
            let _: bool = first;
        }
        floor::Data::Array(first) => {
            let _: Vec<floor::Data> = first;
        }
        floor::Data::Table(first) => {
            let _: Vec<(String, floor::Data)> = first;
        }
    }
}

fn call_floor_data_table(entries: impl IntoIterator<Item = (impl Into<String>, floor::Data)>) -> floor::Data {
    floor::Data::table(entries)
}

fn traits_of_floor_data(this: floor::Data) -> impl Send + Sync {
    this
}

fn fields_of_floor_need(this: floor::Need) {
    let floor::Need { release, construct, path } = this;
    let _: release::Release = release;
    let _: &'static str = construct;
    let _: Vec<String> = path;
}

fn traits_of_floor_need(this: floor::Need) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn call_floor_condition_floor(condition: &str) -> release::Release {
    floor::condition_floor(condition)
}

fn call_floor_lowest_for_braces(text: &str) -> release::Release {
    floor::lowest_for_braces(text)
}

fn call_floor_lowest_tox(root: &floor::Data) -> release::Release {
    floor::lowest_tox(root)
}

fn call_floor_greatest_need(root: &floor::Data) -> floor::Need {
    floor::greatest_need(root)
}

fn call_floor_lowest_to_provision(root: &floor::Data) -> floor::Need {
    floor::lowest_to_provision(root)
}

fn variants_of_keys_scope(this: keys::Scope) {
    match this {
        keys::Scope::Core | keys::Scope::Env => {}
    }
}

fn traits_of_keys_scope(this: keys::Scope) -> impl Copy + Debug + Eq + Hash + Send + Sync {
    this
}

fn variants_of_keys_value_type(this: keys::ValueType) {
    match this {
        keys::ValueType::Bool
        | keys::ValueType::Int
        | keys::ValueType::Float
        | keys::ValueType::String
        | keys::ValueType::Path
        | keys::ValueType::StringList
        | keys::ValueType::StringOrList
        | keys::ValueType::StringSet
        | keys::ValueType::StringMap
        | keys::ValueType::Requirements
        | keys::ValueType::Deps
        | keys::ValueType::EnvList
        | keys::ValueType::Command
        | keys::ValueType::Commands
        | keys::ValueType::SetEnv
        | keys::ValueType::Labels
        | keys::ValueType::Factors => {}
    }
}

fn traits_of_keys_value_type(this: keys::ValueType) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn variants_of_keys_runner(this: keys::Runner) {
    match this {
        keys::Runner::Installing
        | keys::Runner::Locked
        | keys::Runner::Script
        | keys::Runner::Build
        | keys::Runner::External => {}
    }
}

fn call_keys_runner_named(name: &str) -> Option<keys::Runner> {
    keys::Runner::named(name)
}

fn traits_of_keys_runner(this: keys::Runner) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn variants_of_keys_sort(this: keys::Sort) {
    match this {
        keys::Sort::Never
        | keys::Sort::Alphabetical
        | keys::Sort::TablesFirst
        | keys::Sort::Requirements
        | keys::Sort::Environments => {}
    }
}

fn traits_of_keys_sort(this: keys::Sort) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn fields_of_keys_key(this: keys::Key) {
    let keys::Key {
        name,
        aliases,
        scope,
        value_type,
        since,
        plugin,
        packaging_only,
        sort,
        about,
        default,
        choices,
        runners,
        ..
    } = this;
    let _: &'static str = name;
    let _: &'static [&'static str] = aliases;
    let _: keys::Scope = scope;
    let _: keys::ValueType = value_type;
    let _: Option<(u16, u16)> = since;
    let _: Option<&'static str> = plugin;
    let _: bool = packaging_only;
    let _: keys::Sort = sort;
    let _: &'static str = about;
    let _: Option<&'static str> = default;
    let _: &'static [&'static str] = choices;
    let _: &'static [keys::Runner] = runners;
}

fn call_keys_key_is_constant(this: &keys::Key) -> bool {
    keys::Key::is_constant(this)
}

fn call_keys_key_spellings(this: &keys::Key) -> impl Iterator<Item = &'static str> {
    keys::Key::spellings(this)
}

fn traits_of_keys_key(this: keys::Key) -> impl Debug + Eq + Send + Sync {
    this
}

fn call_keys_all(scope: keys::Scope) -> impl Iterator<Item = &'static keys::Key> {
    keys::all(scope)
}

fn call_keys_find(scope: keys::Scope, name_or_alias: &str) -> Option<&'static keys::Key> {
    keys::find(scope, name_or_alias)
}

fn call_keys_suggest(scope: keys::Scope, typo: &str) -> Option<&'static keys::Key> {
    keys::suggest(scope, typo)
}

fn call_keys_position(scope: keys::Scope, name_or_alias: &str) -> Option<usize> {
    keys::position(scope, name_or_alias)
}

fn variants_of_limits_limit(this: limits::Limit) {
    match this {
        limits::Limit::Names | limits::Limit::Bytes => {}
    }
}

fn traits_of_limits_limit(this: limits::Limit) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn fields_of_names_pattern(this: names::Pattern) {
    let names::Pattern { pieces } = this;
    let _: Vec<names::Piece> = pieces;
}

fn call_names_pattern_names(this: &names::Pattern) -> Vec<String> {
    names::Pattern::names(this)
}

fn traits_of_names_pattern(this: names::Pattern) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_names_piece(this: names::Piece) {
    let names::Piece { choices, range } = this;
    let _: Vec<String> = choices;
    let _: Option<names::Range> = range;
}

fn traits_of_names_piece(this: names::Piece) -> impl Clone + Debug + Eq + Send + Sync {
    this
}

fn fields_of_names_range(this: names::Range) {
    let names::Range { start, stop } = this;
    let _: Option<u64> = start;
    let _: Option<u64> = stop;
}

fn call_names_range_is_open(this: names::Range) -> bool {
    names::Range::is_open(this)
}

fn traits_of_names_range(this: names::Range) -> impl Copy + Debug + Eq + Send + Sync {
    this
}

fn call_names_patterns(list: &str) -> Result<Option<Vec<names::Pattern>>, limits::Limit> {
    names::patterns(list)
}

fn call_names_expand(list: &str) -> Result<Option<Vec<String>>, limits::Limit> {
    names::expand(list)
}

fn call_names_without_negation(name: &str) -> String {
    names::without_negation(name)
}

fn call_names_is_interpreter(factor: &str) -> bool {
    names::is_interpreter(factor)
}

fn call_platform_is_implicit(factor: &str) -> bool {
    platform::is_implicit(factor)
}

fn call_platform_is_platform(factor: &str) -> bool {
    platform::is_platform(factor)
}

fn call_platform_is_machine_name(factor: &str) -> bool {
    platform::is_machine_name(factor)
}

fn call_platform_windows_only(pattern: &str) -> Option<bool> {
    platform::windows_only(pattern)
}

fn call_platform_is_set_by_tox(variable: &str) -> bool {
    platform::is_set_by_tox(variable)
}

fn fields_of_release_release(this: release::Release) {
    let release::Release { major, minor, patch } = this;
    let _: u16 = major;
    let _: u16 = minor;
    let _: u16 = patch;
}

const fn call_release_release_new(major: u16, minor: u16, patch: u16) -> release::Release {
    release::Release::new(major, minor, patch)
}

fn call_release_release_last_for_python(major: u16, minor: u16) -> Option<release::Release> {
    release::Release::last_for_python(major, minor)
}

fn call_release_release_oldest_python(this: release::Release) -> (u16, u16) {
    release::Release::oldest_python(this)
}

fn call_release_release_oldest_virtualenv(this: release::Release) -> [u16; 3] {
    release::Release::oldest_virtualenv(this)
}

fn call_release_release_stops_at_setup_cfg(this: release::Release) -> bool {
    release::Release::stops_at_setup_cfg(this)
}

fn traits_of_release_release(
    this: release::Release,
) -> impl Copy + Debug + Display + FromStr<Err = String> + Hash + Ord + Send + Sync {
    this
}

fn fields_of_replacement_kind(this: replacement::Kind) {
    let replacement::Kind { name, since, about, .. } = this;
    let _: &'static str = name;
    let _: release::Release = since;
    let _: &'static str = about;
}

fn call_replacement_kind_fields(this: &replacement::Kind) -> impl Iterator<Item = &'static replacement::Field> + use<> {
    replacement::Kind::fields(this)
}

fn call_replacement_kind_field<'s>(this: &'s replacement::Kind, name: &str) -> Option<&'static replacement::Field> {
    replacement::Kind::field(this, name)
}

fn traits_of_replacement_kind(this: replacement::Kind) -> impl Debug + Eq + Send + Sync {
    this
}

fn fields_of_replacement_field(this: replacement::Field) {
    let replacement::Field { name, value_type, is_required, about, .. } = this;
    let _: &'static str = name;
    let _: Option<keys::ValueType> = value_type;
    let _: bool = is_required;
    let _: &'static str = about;
}

fn traits_of_replacement_field(this: replacement::Field) -> impl Debug + Eq + Send + Sync {
    this
}

fn call_replacement_find(name: &str) -> Option<&'static replacement::Kind> {
    replacement::find(name)
}

fn call_since_package(mode: &str) -> release::Release {
    since::package(mode)
}

fn fields_of_substitution_substitution(this: substitution::Substitution) {
    let substitution::Substitution { name, alias, syntax, since, needs_interpreter, about, .. } = this;
    let _: &'static str = name;
    let _: Option<&'static str> = alias;
    let _: Option<&'static str> = syntax;
    let _: release::Release = since;
    let _: bool = needs_interpreter;
    let _: &'static str = about;
}

fn traits_of_substitution_substitution(this: substitution::Substitution) -> impl Debug + Eq + Send + Sync {
    this
}

fn call_substitution_find(name: &str) -> Option<&'static substitution::Substitution> {
    substitution::find(name)
}

fn call_substitution_setting_name(name: &str) -> Option<&'static str> {
    substitution::setting_name(name)
}

fn call_substitution_is_key_char(c: char) -> bool {
    substitution::is_key_char(c)
}

fn call_substitution_is_escapable(c: char) -> bool {
    substitution::is_escapable(c)
}
