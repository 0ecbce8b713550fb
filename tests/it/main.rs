//! Tests that run the real binary. They are one crate, as linking is the slow part.

mod support;

mod admin_login;
mod advice;
mod application;
mod bad_input;
mod chain;
mod command_line;
mod components;
mod configs;
mod corpus;
mod formats;
mod initial_content;
mod layers;
mod limits;
mod live;
mod logins;
mod manual;
mod maven_build;
mod packages;
mod permissions;
mod platforms;
mod plugin;
mod policy;
mod pom;
mod projects;
mod release;
mod repoinit;
mod saved;
mod scaffold;
mod scripts;
mod self_contained;
mod sessions;
mod user_nodes;
mod verify;
