//! The flags that name a running instance, and where its password comes from.

use std::env::{self, VarError};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::output;
use crate::input::InputError;
use crate::verify::{Access, Address, Certificate, Credentials};

const PASSWORD: &str = "SLINGCHECK_PASSWORD";

// The values are read here and not by clap, whose errors would repeat a password that was put into one.
#[derive(Args)]
pub struct Instance {
    /// The instance to compare with, such as https://author.example.com
    #[arg(long, value_name = "URL")]
    url: Option<String>,
    /// Who reads it. The password comes from SLINGCHECK_PASSWORD, else a prompt
    #[arg(long, value_name = "NAME", default_value = "admin", requires = "url")]
    user: String,
    /// Trust this certificate, the instance's own or its issuer's, in place of the system's store (PEM or DER)
    #[arg(long, value_name = "FILE", requires = "url")]
    certificate: Option<PathBuf>,
    /// How long to wait for each of its answers
    #[arg(long, value_name = "SECONDS", default_value = "30", requires = "url")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=3600))]
    timeout: u64,
}

impl Instance {
    /// `None` without `--url`. It may prompt, and connects to nothing.
    pub fn access(&self) -> Result<Option<Access>, InputError> {
        let Some(url) = &self.url else { return Ok(None) };
        let address = Address::parse(url).map_err(|cause| InputError::new("--url", cause))?;
        if self.user.is_empty() || self.user.contains(|c: char| c == ':' || c.is_control()) {
            return Err(InputError::new("--user", format!("must be a name alone; the password comes from {PASSWORD}")));
        }
        if self.certificate.is_some() && !address.is_https() {
            return Err(InputError::new("--certificate", "needs a --url that starts with https"));
        }
        let certificate = self.certificate.as_deref().map(Certificate::read).transpose()?;
        address.warning().iter().for_each(|warning| output::warn(warning));
        let credentials = Credentials::new(&self.user, self.password(&address)?);
        Ok(Some(Access { address, credentials, certificate, timeout: Duration::from_secs(self.timeout) }))
    }

    fn password(&self, address: &Address) -> Result<String, InputError> {
        let refusal = |cause: &str| InputError::new(PASSWORD, cause);
        match env::var(PASSWORD) {
            // A build server sets a secret that it does not have to nothing.
            Ok(password) if !password.is_empty() => Ok(password),
            Err(VarError::NotUnicode(_)) => Err(refusal("is not valid Unicode")),
            _ if io::stdin().is_terminal() => {
                rpassword::prompt_password(format!("Password of {} at {address}: ", self.user))
                    .map_err(|error| refusal(&format!("is not set, and the prompt failed: {error}")))
            }
            _ => Err(refusal("is not set, and there is no terminal to ask for the password")),
        }
    }
}
