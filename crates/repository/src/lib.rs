//! Finds what else in a repository a migration of tox's configuration touches.
