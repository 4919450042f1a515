#![cfg(test)]

mod cases;
mod editor;
mod fixtures;
mod properties;
