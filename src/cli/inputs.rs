//! The flags of every command that reads artifacts, and the reading itself.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::build_facts::BuildFacts;
use super::exec_step::{self, Subject};
use crate::finding::Finding;
use crate::input::{InputError, disk, isolated};
use crate::load::{self, Extras, Request};
use crate::rules;
use crate::sling::Inspection;
use crate::sling::target::Target;
use crate::suppress::{Settings, api_version};

/// The first that has service login.
const MIN_SLING_API: &str = "2.5.0";

/// What every command that reads artifacts takes.
#[derive(Args, Default)]
pub struct Inputs {
    /// A jar, a content package, a feature file, a Maven project or any folder
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// The bundle's pom [default: the project's, else the one inside the jar]
    #[arg(long, value_name = "FILE")]
    pub pom: Option<PathBuf>,
    /// Context: read for mappings, users and grants, and not reported on (repeatable)
    #[arg(long, value_name = "PATH")]
    pub with: Vec<PathBuf>,
    /// The platform that you deploy to [default: from the pom, else sling]
    #[arg(long, value_name = "NAME", value_parser = target())]
    pub target: Option<Target>,
    /// The oldest org.apache.sling.api to accept [default: 2.5.0]
    #[arg(long, value_name = "VERSION", value_parser = api_version)]
    pub min_sling_api: Option<String>,
    /// The settings [default: the nearest slingcheck.toml above the project]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    pub build: BuildFacts,
}

/// What was read, and under which settings.
pub struct Survey {
    pub inspection: Inspection,
    pub settings: Settings,
    pub request: Request,
}

impl Inputs {
    pub fn survey(&self, extras: Extras) -> Result<Survey, InputError> {
        self.survey_of(self.subject()?, extras)
    }

    pub fn subject(&self) -> Result<Subject, InputError> {
        let given = Subject {
            paths: self.paths.clone(),
            pom: self.pom.clone(),
            build: self.build.for_request(),
            is_empty: false,
        };
        match &self.build.packaging {
            Some(packaging) => exec_step::subject(packaging, given),
            None => Ok(given),
        }
    }

    pub fn exec_step_pom(&self) -> Option<PathBuf> {
        self.build.packaging.as_ref().and(self.pom.clone()).map(exec_step::edited_pom)
    }

    pub fn survey_of(&self, subject: Subject, extras: Extras) -> Result<Survey, InputError> {
        let Subject { paths, pom, build, .. } = subject;
        let settings = Settings::find(self.config.as_deref(), &paths)?;
        let min_sling_api = self.min_sling_api.as_ref().or(settings.min_sling_api.as_ref());
        let request = Request {
            paths,
            pom,
            with: [&*self.with, &settings.with].concat(),
            target: self.target.or(settings.target),
            min_sling_api: min_sling_api.map_or(MIN_SLING_API, String::as_str).to_owned(),
            platform_users: settings.platform_users.clone(),
            service_paths: settings.service_paths.clone(),
            self_contained: settings.self_contained,
            extras,
            build,
            poms: settings.poms.clone(),
        };
        let inspection =
            isolated(names(&request), || super::progress::during(|progress| load::load(&request, progress)))?;
        Ok(Survey { inspection, settings, request })
    }
}

impl Survey {
    pub fn findings(&self) -> Result<Vec<Finding>, InputError> {
        isolated(names(&self.request), || rules::check(&self.inspection))?
    }
}

/// Once the inputs are linked into an application, a fault belongs to all of them.
fn names(request: &Request) -> String {
    Vec::from_iter(request.paths.iter().map(|path| disk::name(path))).join(", ")
}

fn target() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::ALL.map(Target::name))
        .try_map(|name| Target::named(&name).ok_or("unknown target"))
}
