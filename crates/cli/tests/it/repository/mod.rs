//! What a migration does to the rest of a repository.
