//! A configuration as plain data, and a place in it, which may hold nothing.

pub enum Data {
    String(String),
    Bool(bool),
    Number,
    Array(Vec<Data>),
    /// Sorted by key.
    Table(Vec<(String, Data)>),
}

impl Data {
    pub fn table(entries: impl IntoIterator<Item = (impl Into<String>, Self)>) -> Self {
        let mut entries: Vec<_> = entries.into_iter().map(|(key, data)| (key.into(), data)).collect();
        entries.sort_by(|(a, _), (b, _)| String::cmp(a, b));
        Self::Table(entries)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    String(&'a str),
    Array(&'a [Data]),
    Table(&'a [(String, Data)]),
    True,
    /// Any other value, or a key that is not there.
    Other,
}

impl<'a> Node<'a> {
    pub(super) fn of(data: &'a Data) -> Self {
        match data {
            Data::String(text) => Self::String(text),
            Data::Array(items) => Self::Array(items),
            Data::Table(entries) => Self::Table(entries),
            Data::Bool(true) => Self::True,
            Data::Bool(false) | Data::Number => Self::Other,
        }
    }

    pub(super) fn as_str(self) -> Option<&'a str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    pub(super) fn get(self, key: &str) -> Self {
        let table = self.as_table();
        table.binary_search_by(|(name, _)| name.as_str().cmp(key)).map_or(Self::Other, |at| Self::of(&table[at].1))
    }

    pub(super) fn entries(self) -> impl Iterator<Item = (&'a str, Self)> {
        self.as_table().iter().map(|(key, data)| (key.as_str(), Self::of(data)))
    }

    pub(super) fn items(self) -> impl Iterator<Item = Self> {
        if let Self::Array(items) = self { items } else { &[] }.iter().map(Self::of)
    }

    pub(super) fn strings(self) -> impl Iterator<Item = &'a str> {
        self.items().filter_map(Self::as_str)
    }

    /// Whether this is a replacement whose result is spread into the array around it.
    pub(super) fn extends(self) -> bool {
        matches!(self.get("extend"), Self::True)
    }

    fn as_table(self) -> &'a [(String, Data)] {
        if let Self::Table(entries) = self { entries } else { &[] }
    }
}
