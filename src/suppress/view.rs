//! What a run has seen: the lasting names of its bundles and packages, and how much of the project they are.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::stable_name::without_version;
use super::{Settings, location};
use crate::input::{Container, disk};
use crate::maven::Project;
use crate::rules;
use crate::sling::{Bundle, Inspection, Package, Standing};
use crate::source::Origin;

/// The rules whose findings in one module depend on the jars of others.
const ACROSS_MODULES: [&str; 7] = [
    "mapping-unused",
    "mapping-unknown-bundle",
    "mapping-conflict",
    "config-duplicate",
    "user-undefined",
    "acl-broad",
    "acl-ineffective",
];

pub struct View<'a> {
    settings: &'a Settings,
    inspection: &'a Inspection,
    holds_back_unused_mappings: OnceCell<bool>,
    parts: BTreeMap<&'a str, Part<'a>>,
    /// From each name of a part to its key in `parts`.
    names: HashMap<String, &'a str>,
    sees_every_module: OnceCell<bool>,
    classes: OnceCell<HashSet<String>>,
    modules: RefCell<HashMap<PathBuf, Option<String>>>,
    wholes: RefCell<HashMap<PathBuf, bool>>,
}

/// A bundle or a package.
pub struct Part<'a> {
    pub name: String,
    pub origin: &'a Origin,
    pub bundle: Option<&'a Bundle>,
    /// What it is called when it is read in another form.
    aliases: Vec<String>,
    is_checked: bool,
}

impl<'a> View<'a> {
    pub fn new(inspection: &'a Inspection, settings: &'a Settings) -> Self {
        let mut view = Self {
            settings,
            inspection,
            holds_back_unused_mappings: OnceCell::new(),
            parts: BTreeMap::new(),
            names: HashMap::new(),
            sees_every_module: OnceCell::new(),
            classes: OnceCell::new(),
            modules: RefCell::default(),
            wholes: RefCell::default(),
        };
        for app in &inspection.applications {
            let bundles = app.bundles.iter().map(|it| (&it.origin, Some(&*it.part), bundle_names(it), it.standing));
            let packages = app.packages.iter().map(|it| (&it.origin, None, view.package_names(it), it.standing));
            for (origin, bundle, mut aliases, standing) in bundles.chain(packages).collect::<Vec<_>>() {
                let (name, is_checked) = (aliases.remove(0), standing == Standing::Checked);
                view.parts.insert(&origin.artifact, Part { name, origin, bundle, aliases, is_checked });
            }
        }
        // A name outranks an alias, and a checked part any other. An alias of two parts names neither.
        let mut aliases = HashMap::new();
        for (&key, part) in &view.parts {
            if part.is_checked || !view.names.contains_key(&part.name) {
                view.names.insert(part.name.clone(), key);
            }
            for alias in &part.aliases {
                let known: &mut Option<&str> = aliases.entry(alias.clone()).or_insert(Some(key));
                *known = known.filter(|&known| view.parts[known].name == part.name);
            }
        }
        for (alias, key) in aliases.into_iter().filter_map(|(alias, key)| Some((alias, key?))) {
            view.names.entry(alias).or_insert(key);
        }
        view
    }

    fn package_names(&self, package: &Package) -> Vec<String> {
        let origin = &package.origin;
        let (path, file) = (Path::new(&*origin.artifact), without_version(origin.file_name()).to_owned());
        let id = package.id.as_ref().map(|id| id.name.clone()).filter(|name| !name.is_empty() && !name.contains('$'));
        let names = match path {
            // Maven names an embedded package after its artifactId.
            _ if origin.artifact.contains("!/") => vec![Some(file), id],
            _ if disk::is_archive(path) => vec![id, Some(file)],
            _ if disk::is_file(path) => vec![Some(self.module(path).map_or(file.clone(), |it| format!("{it}/{file}")))],
            _ => vec![package.built_as.clone(), self.module(path).or(id.clone()).or(Some(file)), id],
        };
        names.into_iter().flatten().collect()
    }

    /// The artifactId of a pom, or of the module that a file lies in.
    fn module(&self, path: &Path) -> Option<String> {
        let read = |path: &PathBuf| {
            let is_pom = path.extension().is_some_and(|it| it == "pom") || path.ends_with("pom.xml");
            let pom = if is_pom { path.clone() } else { location::nearest(path, "pom.xml")? };
            Some(self.settings.poms.on_disk(&pom).ok()?.artifact_id.clone())
        };
        self.modules.borrow_mut().entry(path.to_owned()).or_insert_with_key(read).clone()
    }

    /// For a file that is in no bundle or package.
    pub fn module_of(&self, origin: &Origin) -> String {
        origin.disk.as_deref().and_then(|path| self.module(path)).unwrap_or_default()
    }

    pub fn part_of(&self, origin: &Origin) -> Option<&Part<'a>> {
        let mut outward = std::iter::successors(Some(&*origin.artifact), |name| Some(name.rsplit_once("!/")?.0));
        let has_pom = |part: &&Part| part.project().is_some_and(|project| project.pom == *origin);
        (outward.find_map(|name| self.parts.get(name)))
            .or_else(|| self.parts.values().find(has_pom))
            .or_else(|| self.named(&self.module_of(origin)))
    }

    pub fn project_of(&self, origin: &Origin) -> Option<&Project> {
        self.part_of(origin)?.project()
    }

    fn named(&self, name: &str) -> Option<&Part<'a>> {
        self.parts.get(self.names.get(name)?)
    }

    /// What this run calls an artifact that an earlier one recorded, if it is in the inputs.
    pub fn name_for(&self, recorded: &str) -> Option<&str> {
        self.named(recorded).map(|part| &*part.name)
    }

    /// Whether the lack of a finding of this rule means anything to a file in `folder`.
    pub fn decides(&self, rule: &str, folder: &Path) -> bool {
        let holds_back = || self.inspection.applications.iter().any(rules::holds_back_unused_mappings);
        self.inspection.problems.is_empty()
            && !self.settings.turns_off(rule)
            && !(rule == "mapping-unused" && *self.holds_back_unused_mappings.get_or_init(holds_back))
            && (!ACROSS_MODULES.contains(&rule) || self.sees_every_module() || self.checks_all_below(folder))
    }

    fn sees_every_module(&self) -> bool {
        let is_seen = |project: &Arc<Project>| {
            let part = self.named(&project.artifact_id);
            match project.main_jar() {
                Ok(None) => part.is_some() || project.package_layout().is_none_or(|it| it.jcr_root.is_none()),
                _ => part.is_some_and(|part| part.bundle.is_some()),
            }
        };
        *self.sees_every_module.get_or_init(|| {
            let root = self.settings.inputs.first().and_then(|input| location::root_pom(input, &self.settings.poms));
            root.is_some_and(|root| self.with_modules(vec![root]).values().flatten().all(is_seen))
        })
    }

    /// Whether the artifact was checked, or is known to be gone from the project in `folder`.
    pub fn checks_artifact(&self, name: &str, folder: &Path) -> bool {
        self.named(name).map_or_else(|| self.checks_all_below(folder), |part| part.is_checked)
    }

    pub fn checks_class(&self, class: &str) -> bool {
        let list = || {
            let jars = self.checked().filter(|part| part.bundle.is_some());
            let jars = jars.filter_map(|part| Container::open_archive(Path::new(&*part.origin.artifact)).ok());
            jars.flat_map(|jar| jar.entries().iter().map(|entry| entry.name.clone()).collect::<Vec<_>>()).collect()
        };
        self.classes.get_or_init(list).contains(&format!("{}.class", class.replace('.', "/")))
    }

    /// Whether a path from `folder` leads into a checked module. It need not exist any more.
    pub fn checks_path(&self, folder: &Path, path: &str) -> bool {
        let holds_it = |part: &Part| {
            let own = Path::new(&*part.origin.artifact);
            let sources = || location::nearest(own, "pom.xml").filter(|_| disk::is_folder(own));
            let pom = part.project().and_then(|project| project.pom.disk.clone()).or_else(sources);
            let module = pom.map(|pom| location::relative(folder, &disk::identity(&location::folder_of(&pom))));
            module.is_some_and(|module| !module.is_empty() && Path::new(path).starts_with(module))
        };
        self.checked().any(holds_it)
    }

    /// Whether the inputs are all that a file in this folder can speak of.
    pub fn checks_all_below(&self, folder: &Path) -> bool {
        *self.wholes.borrow_mut().entry(disk::identity(folder)).or_insert_with_key(|folder| self.is_whole(folder))
    }

    fn is_whole(&self, folder: &Path) -> bool {
        let inputs: Vec<PathBuf> = self.settings.inputs.iter().map(|input| disk::identity(input)).collect();
        let is_covered = |path: &Path| inputs.iter().any(|input| path.starts_with(input));
        if !disk::is_file(&folder.join("pom.xml")) {
            let is_hidden = |path: &Path| path.file_name().is_some_and(|it| it.to_string_lossy().starts_with('.'));
            let mut children = disk::children(folder).unwrap_or_default();
            children.retain(|it| disk::is_archive(it) || disk::is_folder(it) && !is_hidden(it));
            if !children.is_empty() && children.iter().all(|child| is_covered(child)) {
                return true;
            }
            // A file in a folder such as `ci` speaks of the build around it.
            let root = location::root_pom(folder, &self.settings.poms);
            return root.is_some_and(|pom| self.is_whole(&disk::identity(&location::folder_of(&pom))));
        }
        let given = inputs.iter().map(|it| if it.ends_with("pom.xml") { it.clone() } else { it.join("pom.xml") });
        let of_jars = self.checked().filter_map(|part| part.project()?.pom.disk.clone());
        let reached = self.with_modules(given.chain(of_jars).filter(|pom| disk::is_file(pom)).collect());
        // A module of an inactive profile lies in the folder too, and was not seen.
        let is_module = |pom: &Path| {
            let is_inner = |part: Component| part.as_os_str() == "target" || part.as_os_str() == "src";
            pom.ends_with("pom.xml") && !pom.strip_prefix(folder).unwrap_or(pom).components().any(is_inner)
        };
        let is_reached = |pom: &PathBuf| reached.contains_key(&disk::identity(pom));
        is_reached(&folder.join("pom.xml"))
            && disk::files_below(folder, is_module, &mut Vec::new()).iter().all(is_reached)
    }

    fn with_modules(&self, mut pending: Vec<PathBuf>) -> HashMap<PathBuf, Option<Arc<Project>>> {
        let mut reached = HashMap::new();
        while let Some(pom) = pending.pop() {
            reached.entry(disk::identity(&pom)).or_insert_with(|| {
                self.settings.poms.on_disk(&pom).ok().inspect(|project| pending.extend(location::module_poms(project)))
            });
        }
        reached
    }

    fn checked(&self) -> impl Iterator<Item = &Part<'a>> {
        self.parts.values().filter(|part| part.is_checked)
    }
}

impl<'a> Part<'a> {
    fn project(&self) -> Option<&'a Project> {
        self.bundle?.project.as_deref()
    }
}

fn bundle_names(bundle: &Bundle) -> Vec<String> {
    let symbolic_name = bundle.symbolic_name.as_ref().map(|name| name.value.clone());
    let artifact_id = bundle.project.as_ref().map(|project| project.artifact_id.clone());
    let file = without_version(bundle.origin.file_name()).to_owned();
    symbolic_name.into_iter().chain(artifact_id).chain([file]).collect()
}
