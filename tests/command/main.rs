//! The command and the library as their users call them. One program holds these tests, since each more takes a link.

mod bench;
mod benchmarks;
mod checked;
mod command_line;
mod common;
mod counting;
mod data;
mod differences;
mod export;
mod fragments;
mod layers;
mod library;
mod limits;
mod linear_programs;
mod models;
mod objectives;
mod products;
mod scripts;
mod search;
mod sessions;
mod theories;
mod threads;
mod typed;
mod universes;
mod unrollings;
mod words;
