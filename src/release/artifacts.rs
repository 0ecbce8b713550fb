//! What is released, with checksums. A package module is checked from its sources, but it is its zip that ships.

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::input::{Container, InputError, disk};
use crate::maven::{PackageLayout, Poms};
use crate::sling::{Artifact, Inspection};

pub struct Shipped {
    pub path: String,
    pub sha256: Option<String>,
    pub symbolic_name: Option<String>,
    /// The folder that was checked in its place.
    pub sources: Option<String>,
}

pub fn list(inspection: &Inspection, poms: &Poms, problems: &mut Vec<InputError>) -> Vec<Shipped> {
    let shipped = |Artifact { path, sha256, symbolic_name, .. }: &Artifact| {
        let mut shipped =
            Shipped { path: path.clone(), sha256: sha256.clone(), symbolic_name: symbolic_name.clone(), sources: None };
        if sha256.is_none() {
            problems.extend(shipped.find_checksum(poms).err());
        }
        shipped
    };
    inspection.artifacts.iter().map(shipped).collect()
}

impl Shipped {
    /// What a reader must know about the checksum.
    pub fn remark(&self) -> Option<String> {
        match (&self.sha256, &self.sources) {
            (None, _) => Some("no checksum: checked as sources, and no built package was found".to_owned()),
            (_, Some(sources)) => Some(format!("checked as its sources, `{sources}`")),
            _ => None,
        }
    }

    fn find_checksum(&mut self, poms: &Poms) -> Result<(), InputError> {
        let path = Path::new(&self.path);
        if disk::is_file(path) {
            self.sha256 = Some(Sha256::digest(disk::read(path)?).iter().map(|byte| format!("{byte:02x}")).collect());
        } else if let Some(built) = built_from(path, poms) {
            self.sha256 = Container::open_archive(&built)?.sha256()?;
            self.sources = Some(std::mem::replace(&mut self.path, disk::name(&built)));
        }
        Ok(())
    }
}

/// The package of the module that has this folder as its `jcr_root`, or as its own.
fn built_from(sources: &Path, poms: &Poms) -> Option<PathBuf> {
    let own = disk::identity(sources);
    sources.ancestors().filter(|folder| disk::is_file(&folder.join("pom.xml"))).find_map(|folder| {
        let project = poms.on_disk(&folder.join("pom.xml")).ok()?;
        let PackageLayout { jcr_root, built, .. } = &**project.package_layout()?;
        built.clone().filter(|_| disk::identity(jcr_root.as_deref().unwrap_or(folder)) == own)
    })
}
