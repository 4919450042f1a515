//! Where the commands stand in tox's tables.

use toxfmt_tox::keys::{self, Scope, ValueType};
use toxfmt_tox::tables::Table;

use crate::syntax::Text;

/// Whether `keys`, in the table at `table`, lead to or into a setting that holds a command, or several.
pub(crate) fn names_commands(table: &[Text], keys: &[Text]) -> bool {
    let names = table.iter().skip(Table::of(table).depth()).chain(keys);
    let mut settings = names.filter(|name| name.contains("command")).filter_map(|name| keys::find(Scope::Env, name));
    settings.any(|key| matches!(key.value_type, ValueType::Command | ValueType::Commands))
}
