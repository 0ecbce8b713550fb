//! Generated applications, in which every login has a mapping, a user and a grant.

use std::path::{Path, PathBuf};

use testkit::{Jar, Package, java};

const MAPPER: &str = "org.apache.sling.serviceusermapping.impl.ServiceUserMapperImpl.amended";
const REPOINIT: &str = "org.apache.sling.jcr.repoinit.RepositoryInitializer";

#[derive(Clone, Copy)]
pub struct Size {
    pub jars: usize,
    /// In each jar.
    pub logins: usize,
    /// The classes that a login's session passes through.
    pub depth: usize,
    /// Of other bundles, as a team's shared config holds them.
    pub more_mappings: usize,
    /// Each has a folder that maps every login anew.
    pub run_modes: usize,
    /// With this many grants, one user serves all logins of a bundle.
    pub shared_grants: Option<usize>,
    /// Each mapping has a typo in its subservice.
    pub is_broken: bool,
}

impl Size {
    pub const SMALL: Self =
        Self { jars: 1, logins: 10, depth: 20, more_mappings: 0, run_modes: 0, shared_grants: None, is_broken: false };

    pub fn write(self, folder: &Path) {
        let classes = Jar::new().folder(&self.classes());
        for name in (0..self.jars).map(bundle_name) {
            let bundle = classes.clone().header("Bundle-ManifestVersion", "2").header("Bundle-SymbolicName", &name);
            testkit::write(&folder.join(format!("{name}.jar")), bundle.bytes());
        }
        let empty = Package::new("config").root("/apps/bench");
        let package = self.configs().iter().fold(empty, |package, (name, text)| package.file(name, text));
        testkit::write(&folder.join("config.zip"), package.bytes());
    }

    /// Those of one jar.
    pub fn classes(self) -> PathBuf {
        let sources: Vec<_> = (0..self.logins * self.depth).map(|it| self.class(it)).collect();
        java::compile(&sources, &java::sling_api(), &[])
    }

    /// By their paths below `jcr_root`.
    pub fn configs(self) -> Vec<(String, String)> {
        let own = (0..self.jars).flat_map(|jar| self.configs_of(&bundle_name(jar), self.logins));
        let others = (0..self.more_mappings / 10).flat_map(|it| self.configs_of(&format!("other.bundle{it}"), 10));
        own.chain(others).collect()
    }

    fn configs_of(self, bundle: &str, logins: usize) -> Vec<(String, String)> {
        let user = |login: usize| {
            format!("{}-user{}", bundle.replace('.', "-"), if self.shared_grants.is_some() { 0 } else { login })
        };
        let grant = |number: usize| {
            let (user, path) = (user(number), path(number));
            let is_new = number == 0 || self.shared_grants.is_none();
            let creation = if is_new { format!("create service user {user}\n") } else { String::new() };
            format!("{creation}create path {path}\nset ACL for {user}\nallow jcr:read on {path}\nend\n")
        };
        let script: String = (0..self.shared_grants.unwrap_or(logins)).map(grant).collect();
        let script = serde_json::json!({ "scripts": [script] }).to_string();
        let mapper = |mode: usize| {
            let typo = if self.is_broken { "x" } else { "" };
            let entry = |login: usize| format!("{bundle}:service{login}{typo}=[{}]", user((login + mode) % logins));
            let entries: Vec<_> = (0..logins).map(entry).collect();
            let config = serde_json::json!({ "service.ranking:Integer": mode, "user.mapping": entries });
            let folder = if mode == 0 { "config".to_owned() } else { format!("config.mode{mode}") };
            (format!("apps/bench/{folder}/{MAPPER}~{bundle}-{mode}.cfg.json"), config.to_string())
        };
        let repoinit = (format!("apps/bench/config/{REPOINIT}~{bundle}.cfg.json"), script);
        (0..=self.run_modes).map(mapper).chain([repoinit]).collect()
    }

    /// The first of a chain logs in, and the last reads a node.
    fn class(self, number: usize) -> (String, String) {
        let (login, place) = (number / self.depth, number % self.depth);
        let onward = match place + 1 {
            next if next < self.depth => format!("return new Step{next}().run(resolver);"),
            _ => format!("return resolver.getResource(\"{}\") != null;", path(login)),
        };
        let method = match place {
            0 => format!(
                "run() throws LoginException {{
                   try (ResourceResolver resolver = factory.getServiceResourceResolver(
                     java.util.Collections.singletonMap(ResourceResolverFactory.SUBSERVICE, \"service{login}\"))) {{
                     {onward}
                   }}
                 }}"
            ),
            _ => format!("run(ResourceResolver resolver) {{ {onward} }}"),
        };
        let source = format!(
            "package bench.part{login}; import org.apache.sling.api.resource.*;
             public class Step{place} {{ private ResourceResolverFactory factory; public boolean {method} }}"
        );
        (format!("bench/part{login}/Step{place}.java"), source)
    }
}

pub fn bundle_name(jar: usize) -> String {
    format!("bench.bundle{jar}")
}

fn path(login: usize) -> String {
    format!("/content/bench/{login}")
}
