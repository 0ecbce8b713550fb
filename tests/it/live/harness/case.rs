//! What is installed, what its author means by it, and how it is broken.

use super::probes;

/// The run modes of the instance that a case gets unless it asks for others.
pub const USUAL_MODES: &str = "author,dev";
pub const CLOUD: &str = "aem-cloud";

/// Cases share an instance, so each needs symbolic names, paths, config names and users of its own.
#[derive(Clone, Default)]
pub struct Case {
    pub name: String,
    pub files: Vec<(String, Vec<u8>)>,
    pub logins: Vec<Login>,
    pub items: Vec<String>,
    pub defect: Option<Defect>,
    pub instances: Vec<String>,
    pub room: Option<String>,
    pub target: Option<String>,
    pub unknowable: bool,
    pub tied: bool,
}

#[derive(Clone)]
pub struct Defect {
    pub what: String,
    /// A rule, and words of its message. Any one of them names the cause.
    pub causes: Vec<(String, String)>,
}

impl Case {
    /// The name is the case's key in the record, and unique among all families.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), instances: vec![USUAL_MODES.to_owned()], ..Self::default() }
    }

    /// A `.jar` or `.zip`, given to Sling's installer and to slingcheck.
    pub fn file(mut self, name: &str, content: Vec<u8>) -> Self {
        self.files.push((name.to_owned(), content));
        self
    }

    pub fn login(mut self, login: Login) -> Self {
        self.logins.push(login);
        self
    }

    /// A node, or a `property=value`, that the author means to be in the repository.
    pub fn creates(mut self, path: &str) -> Self {
        self.items.push(path.to_owned());
        self
    }

    /// The one mistake in the case. It excuses no error: Sling alone decides whether a case works.
    pub fn broken(mut self, what: &str, causes: &[(&str, &str)]) -> Self {
        let causes = causes.iter().map(|&(rule, words)| (rule.to_owned(), words.to_owned())).collect();
        self.defect = Some(Defect { what: what.to_owned(), causes });
        self
    }

    /// The instances to run on, each as its run modes with commas between them.
    pub fn on(mut self, instances: &[&str]) -> Self {
        self.instances = instances.iter().map(|&modes| modes.to_owned()).collect();
        self
    }

    /// For a case that changes what all share. It meets only the cases that name the same room.
    pub fn in_room(mut self, room: &str) -> Self {
        self.room = Some(room.to_owned());
        self
    }

    /// What slingcheck is told with `--target`. For the cloud, Oak is set up as Adobe documents it there.
    pub fn for_target(mut self, target: &str) -> Self {
        self.target = Some(target.to_owned());
        if target == CLOUD { self.in_room(CLOUD) } else { self }
    }

    /// The files do not settle the outcome, so `logins` may say `unknown`, or name a user who is not the one.
    /// `docs/maintainers/agreement.md` must list the case.
    pub fn unknowable(mut self) -> Self {
        self.unknowable = true;
        self
    }

    /// Sling's own answer differs from run to run, so `logins` must say `tied`.
    pub fn tied(mut self) -> Self {
        self.tied = true;
        self
    }

    /// Of all that Sling is given and asked.
    pub fn digest(&self) -> String {
        let files: Vec<_> = self.files.iter().map(|(name, content)| fingerprint(name, content)).collect();
        let asked = (files, self.plan().to_string(), &self.instances, &self.room);
        testkit::sha256(serde_json::json!(asked).to_string().as_bytes())[..12].to_owned()
    }

    /// The driver's questions.
    pub fn plan(&self) -> serde_json::Value {
        let login = |login: &Login| {
            let access: Vec<_> = login.access.iter().map(|(attempt, _)| attempt).collect();
            serde_json::json!({ "bundle": login.bundle, "class": login.class, "access": access })
        };
        serde_json::json!({ "logins": self.logins.iter().map(login).collect::<Vec<_>>(), "items": self.items })
    }
}

/// A class counts as its source and an archive as its entries, so that neither javac nor zlib has a say.
fn fingerprint(name: &str, content: &[u8]) -> String {
    let inner = if content.starts_with(b"PK\x03\x04") {
        let entries = testkit::corpus::unzip(content);
        entries.iter().map(|(name, content)| fingerprint(name, content)).collect::<String>().into_bytes()
    } else if name.ends_with(".class") {
        probes::source_of(name).to_vec()
    } else {
        content.to_vec()
    };
    format!("{name} {}\n", testkit::sha256(&inner))
}

#[derive(Clone)]
pub struct Login {
    pub bundle: String,
    pub class: String,
    /// By run mode, where `""` is any. The first that an instance has counts.
    pub meant: Vec<(String, Vec<String>)>,
    pub access: Vec<(String, bool)>,
}

impl Login {
    /// A call of `class`'s `login(ResourceResolverFactory, SlingRepository)`, meant to give these principals or this user.
    pub fn new(bundle: &str, class: &str, meant: &[impl AsRef<str>]) -> Self {
        Self::by_mode(bundle, class).on("", meant)
    }

    /// A login that is meant to run only where [`Login::on`] says.
    pub fn by_mode(bundle: &str, class: &str) -> Self {
        Self { bundle: bundle.to_owned(), class: class.to_owned(), meant: Vec::new(), access: Vec::new() }
    }

    pub fn on(mut self, mode: &str, meant: &[impl AsRef<str>]) -> Self {
        self.meant.push((mode.to_owned(), meant.iter().map(|name| name.as_ref().to_owned()).collect()));
        self
    }

    /// `read PATH`, `write PATH` (a property), `add PATH` or `remove PATH` (a child), `delete PATH` (the node, and
    /// only where that is denied) or `grant PATH` (an ACL entry), really tried with the session.
    /// The node must exist, also for an attempt that is meant to be denied.
    pub fn tries(mut self, attempt: &str, allowed: bool) -> Self {
        self.access.push((attempt.to_owned(), allowed));
        self
    }

    pub fn meant_on(&self, modes: &str) -> Option<&[String]> {
        let applies = |mode: &str| mode.is_empty() || modes.split(',').any(|it| it == mode);
        self.meant.iter().find(|(mode, _)| applies(mode)).map(|(_, names)| names.as_slice())
    }
}
