//! Paths inside the repository. The root is the empty path.

pub(crate) fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

pub(crate) fn name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

/// `start` and each folder above it, the root last.
pub(crate) fn upwards(start: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(start), |below| (!below.is_empty()).then(|| folder(below)))
}

/// `path` as seen from `folder`, if it is inside.
pub(crate) fn below<'a>(folder: &str, path: &'a str) -> Option<&'a str> {
    if folder.is_empty() { Some(path) } else { path.strip_prefix(folder)?.strip_prefix('/') }
}

/// Where `written` leads from `base`; `None` if that is outside the repository.
pub(crate) fn join(base: &str, written: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in base.split('/').chain(written.split(['/', '\\'])) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

pub(crate) fn is_glob(pattern: &str) -> bool {
    pattern.contains(['*', '?', '[', '{'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_cannot_leave_the_repository() {
        assert_eq!(join("a/b", "..\\./c").as_deref(), Some("a/c"));
        assert_eq!(join("a", "../../c"), None);
    }
}
