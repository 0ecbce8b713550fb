//! GET requests to one origin, and a name for each way that they fail.

use std::cell::OnceCell;
use std::io::ErrorKind;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;
use ureq::http::Response;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{ConnectProxyConnector, Connector, TcpConnector};
use ureq::{Agent, Body, Error, Proxy};

use super::{Access, Credentials, certificate};

const MOST_REDIRECTS: usize = 5;
const LARGEST_ANSWER_MB: u64 = 16;
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub struct Client<'a> {
    access: &'a Access,
    agent: Agent,
    /// After such a failure nothing more is sent: it would lock the account, or wait again.
    stopped_by: OnceCell<String>,
}

/// Why a request gave nothing to read.
#[derive(Clone)]
pub struct Failure {
    /// Where the server answered, and refused only this path.
    pub status: Option<u16>,
    pub cause: String,
}

/// One segment of a path, or one value of a query.
pub fn encode(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

impl<'a> Client<'a> {
    pub fn new(access: &'a Access) -> Self {
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(certificate::cryptography());
        // A proxy could read the password in plain http.
        let may_tunnel = access.address.is_https() && !access.address.is_loopback();
        let is_exempt = |proxy: &Proxy| access.address.to_string().parse().is_ok_and(|uri| proxy.is_no_proxy(&uri));
        let proxy = may_tunnel.then(Proxy::try_from_env).flatten().filter(|proxy| !is_exempt(proxy));
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .proxy(proxy)
            .max_redirects(0)
            .http_status_as_error(false)
            .timeout_global(Some(access.timeout))
            .user_agent(concat!("slingcheck/", env!("CARGO_PKG_VERSION")));
        let agent = match access.certificate.clone() {
            Some(certificate) => {
                let plain = ().chain(ConnectProxyConnector::default()).chain(TcpConnector::default());
                Agent::with_parts(config.build(), plain.chain(certificate), DefaultResolver::default())
            }
            None => config.build().into(),
        };
        Self { access, agent, stopped_by: OnceCell::new() }
    }

    /// What ended the requests may be the proxy's doing. Its user and password are left out.
    pub fn with_route(&self, cause: String) -> String {
        let Some(proxy) = self.agent.config().proxy() else { return cause };
        let (host, port) = (proxy.host(), proxy.port());
        format!("through the proxy {host}:{port} from the environment, which NO_PROXY can bypass: {cause}")
    }

    pub fn credentials(&self) -> &'a Credentials {
        &self.access.credentials
    }

    pub fn stopped_by(&self) -> Option<String> {
        self.stopped_by.get().cloned()
    }

    pub fn json(&self, path: &str) -> Result<Value, Failure> {
        serde_json::from_str(&self.text(path)?).map_err(|error| {
            let cause = format!("the answer to {} is no JSON ({error})", self.name(path));
            Failure { status: None, cause }
        })
    }

    /// `path` is encoded, and lies below the context path. An HTML page is a failure.
    pub fn text(&self, path: &str) -> Result<String, Failure> {
        let answer = self.stopped_by().map_or_else(|| self.fetch(path), Err);
        match answer {
            Ok((200, text)) => Ok(text),
            Ok((status, _)) => {
                Err(Failure { status: Some(status), cause: format!("{} answers with HTTP {status}", self.name(path)) })
            }
            Err(cause) => Err(Failure { status: None, cause: self.stopped_by.get_or_init(|| cause).clone() }),
        }
    }

    fn fetch(&self, path: &str) -> Result<(u16, String), String> {
        let Access { address, credentials, .. } = self.access;
        let mut url = format!("{address}{path}");
        for _ in 0..=MOST_REDIRECTS {
            let request = self.agent.get(&url).header("Authorization", credentials.header());
            let response = request.call().map_err(|error| self.explain(&error, path))?;
            let location = response.headers().get("location").map(|it| String::from_utf8_lossy(it.as_bytes()));
            match (response.status().as_u16(), location) {
                (301..=303 | 307 | 308, Some(location)) => {
                    url = address.follow(&url, &location).ok_or_else(|| self.led_away(path, &location))?;
                }
                (200, _) => return Ok((200, self.body(response, path)?)),
                (401, _) => {
                    let (user, path) = (credentials.user(), self.name(path));
                    return Err(format!("wrong user or password, or `{user}` may not read {path} (HTTP 401)"));
                }
                (status, _) => return Ok((status, String::new())),
            }
        }
        Err(format!("{} redirects more than {MOST_REDIRECTS} times", self.name(path)))
    }

    fn body(&self, response: Response<Body>, path: &str) -> Result<String, String> {
        let bytes = response.into_body().into_with_config().limit(LARGEST_ANSWER_MB << 20).read_to_vec();
        let bytes = bytes.map_err(|error| self.explain(&error, path))?;
        let text = String::from_utf8_lossy(&bytes);
        let text = text.trim_start_matches('\u{feff}').trim_start();
        if !text.starts_with('<') {
            return Ok(text.to_owned());
        }
        let lower = text.to_ascii_lowercase();
        let is_login =
            ["password", "login", "log in", "sign in", "sign-in", "saml"].iter().any(|it| lower.contains(it));
        let page = if is_login { "a login page" } else { "a web page, perhaps a login page," };
        Err(format!(
            "{} answers with {page} in place of its data: give the instance's own address, and a user that it \
             accepts by basic authentication",
            self.name(path)
        ))
    }

    fn led_away(&self, path: &str, location: &str) -> String {
        // Its query or its user part can hold a token.
        let place = location.split(['?', '#', ';']).next().unwrap_or_default().rsplit('@').next().unwrap_or_default();
        format!(
            "{} redirects to `{}`, and credentials never follow to another host, port or scheme. If that is the \
             instance, and no login page, give it as --url",
            self.name(path),
            self.credentials().quote_piece(place, location)
        )
    }

    fn explain(&self, error: &Error, path: &str) -> String {
        let (path, words) = (self.name(path), self.credentials().quote(&error.to_string()));
        let (kind, tls) = match error {
            Error::Io(error) => (Some(error.kind()), error.get_ref().and_then(|inner| inner.downcast_ref())),
            Error::Rustls(error) => (None, Some(error)),
            _ => (None, None),
        };
        match (error, kind, tls) {
            (_, _, Some(rustls::Error::InvalidCertificate(_))) => match &self.access.certificate {
                Some(given) => format!(
                    "its certificate is not trusted ({words}): it is not the one in {}, nor a valid one from that issuer",
                    given.name
                ),
                None => format!(
                    "its certificate is not trusted ({words}). If it is self-signed or your company issued it, give \
                     it or its issuer with --certificate"
                ),
            },
            (_, _, Some(_)) => format!("HTTPS cannot be set up ({words}). Does this port speak https?"),
            (Error::Timeout(_), ..) | (_, Some(ErrorKind::TimedOut), _) => {
                format!("{path} timed out after {} s; --timeout allows more", self.access.timeout.as_secs())
            }
            (Error::BodyExceedsLimit(_), ..) => {
                format!("the answer to {path} is larger than {LARGEST_ANSWER_MB} MB, which is the limit")
            }
            (Error::HostNotFound, ..) => "the host is not known".to_owned(),
            (_, Some(ErrorKind::ConnectionRefused), _) => "the connection is refused. Is it running?".to_owned(),
            _ => format!("{path} cannot be read ({words})"),
        }
    }

    /// A path can hold names that came from the instance.
    fn name(&self, path: &str) -> String {
        format!("`{}`", self.credentials().quote(path.split('?').next().unwrap_or(path)))
    }
}
