//! Servers on loopback that answer as a test tells them to.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;

use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::sign::{CertifiedKey, SingleCertAndKey};
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use serde_json::{Value, json};

use super::{AMENDMENT, CORE, MAPPING, REPOINIT, SCRIPT};

pub const USER: &str = "deployer";
pub const PASSWORD: &str = "s3cret-of-the-test";
/// What `printf deployer:s3cret-of-the-test | base64` prints.
pub const TOKEN: &str = "ZGVwbG95ZXI6czNjcmV0LW9mLXRoZS10ZXN0";

pub const BUNDLES: &str = "/system/console/bundles.json";
pub const SETTINGS: &str = "/system/console/status-slingsettings.txt";
pub const CONFIGS: &str = "/system/console/configMgr/*.json";
pub const USERS: &str = "/home/users/system.1.json";

pub struct Mock {
    pub url: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

#[derive(Clone, Debug)]
pub struct Request {
    pub method: String,
    pub path: String,
    pub query: String,
    pub is_authorized: bool,
}

pub enum Reply {
    Body(String),
    Status(u16),
    Redirect(String),
    /// In place of an HTTP response.
    Raw(String),
    /// Sends this, and waits until the client leaves.
    Stall(&'static str),
    Endless,
}

impl From<Value> for Reply {
    fn from(value: Value) -> Self {
        Self::Body(value.to_string())
    }
}

impl Mock {
    pub fn start(answer: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        Self::listen(None, answer)
    }

    /// The usual answers, but for one path.
    pub fn sling_but(path: &'static str, reply: impl Fn() -> Reply + Send + Sync + 'static) -> Self {
        Self::start(move |request| if request.path == path { reply() } else { sling(request) })
    }

    /// With a new self-signed certificate for this host, which comes back as PEM.
    pub fn start_https(host: &str, answer: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> (Self, String) {
        let made = rcgen::generate_simple_self_signed([host.to_owned()]).unwrap();
        (Self::start_showing(&made.cert, &made.signing_key, &rustls::version::TLS13, answer), made.cert.pem())
    }

    /// The key need not be the certificate's.
    pub fn start_showing(
        certificate: &rcgen::Certificate,
        key: &rcgen::KeyPair,
        version: &'static rustls::SupportedProtocolVersion,
        answer: impl Fn(&Request) -> Reply + Send + Sync + 'static,
    ) -> Self {
        #[expect(deprecated, reason = "ring is the only provider that is built")]
        let config = ServerConfig::builder_with_protocol_versions(&[version]).with_no_client_auth();
        let key = PrivatePkcs8KeyDer::from(key.serialize_der());
        let key = config.crypto_provider().key_provider.load_private_key(key.into()).unwrap();
        let shown = SingleCertAndKey::from(CertifiedKey::new(vec![certificate.der().clone()], key));
        Self::listen(Some(Arc::new(config.with_cert_resolver(Arc::new(shown)))), answer)
    }

    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }

    fn listen(tls: Option<Arc<ServerConfig>>, answer: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("{}://{}", if tls.is_some() { "https" } else { "http" }, listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&requests);
        let answer = move |request: &Request| {
            log.lock().unwrap().push(request.clone());
            answer(request)
        };
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                // A client that leaves early is what several tests are about.
                let _ = match &tls {
                    Some(tls) => serve(StreamOwned::new(ServerConnection::new(tls.clone()).unwrap(), stream), &answer),
                    None => serve(stream, &answer),
                };
            }
        });
        Self { url, requests }
    }
}

fn serve(mut stream: impl Read + Write, answer: &impl Fn(&Request) -> Reply) -> io::Result<()> {
    let lines = BufReader::new(&mut stream).lines().take_while(|line| !line.as_ref().is_ok_and(String::is_empty));
    let head: Vec<String> = lines.collect::<Result<_, _>>()?;
    let Some([method, target, _]) = head.first().and_then(|it| <[_; 3]>::try_from(Vec::from_iter(it.split(' '))).ok())
    else {
        return Ok(());
    };
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let is_authorized = head.iter().any(|line| line.ends_with(&format!(": Basic {TOKEN}")));
    let response = |status: u16, header: &str, body: &str| {
        format!("HTTP/1.1 {status} X\r\nConnection: close\r\n{header}Content-Length: {}\r\n\r\n{body}", body.len())
    };
    let text = match answer(&Request { method: method.into(), path: path.into(), query: query.into(), is_authorized }) {
        Reply::Body(body) => response(200, "", &body),
        Reply::Status(status) => response(status, "", "<html>No</html>"),
        Reply::Redirect(location) => response(302, &format!("Location: {location}\r\n"), ""),
        Reply::Raw(text) => text,
        Reply::Stall(start) => {
            stream.write_all(start.as_bytes())?;
            return stream.read(&mut [0]).map(drop);
        }
        Reply::Endless => {
            stream.write_all(b"HTTP/1.1 200 X\r\n\r\n[")?;
            return io::copy(&mut io::repeat(b' '), &mut stream).map(drop);
        }
    };
    stream.write_all(text.as_bytes())?;
    stream.flush()
}

/// An author that has the usual release, in the shapes in which the running Sling answers.
pub fn sling(request: &Request) -> Reply {
    match request.path.as_str() {
        _ if !request.is_authorized => Reply::Status(401),
        BUNDLES => bundles("1.2.0", "Active", "3.2.0").into(),
        SETTINGS => Reply::Body("*** Sling Settings:\nRun Modes = [dev, author]\n".to_owned()),
        CONFIGS => Value::from(configs()).into(),
        USERS => folder("reports", json!({ "jcr:primaryType": "rep:AuthorizableFolder" })).into(),
        "/home/users/system/reports.1.json" => folder("aB3x", system_user("report-reader")).into(),
        "/system/sling/info.sessionInfo.json" => json!({ "authType": "BASIC", "userID": USER }).into(),
        _ => Reply::Status(404),
    }
}

pub fn bundles(version: &str, state: &str, jcr_base: &str) -> Value {
    json!({ "data": [
        { "id": 1, "symbolicName": "org.apache.sling.jcr.base", "version": jcr_base, "state": "Active" },
        { "id": 2, "symbolicName": CORE, "version": version, "state": state },
    ] })
}

pub fn configs() -> Vec<Value> {
    vec![
        config(AMENDMENT, "~x", json!({ "user.mapping": [MAPPING] })),
        config(REPOINIT, "~x", json!({ "scripts": [SCRIPT] })),
    ]
}

/// The form of a configuration with no metatype. With an `ending`, `pid` is that of its factory.
pub fn config(pid: &str, ending: &str, properties: Value) -> Value {
    let field = |(name, value): (&String, &Value)| {
        (name.clone(), json!({ "is_set": true, (if value.is_array() { "values" } else { "value" }): value }))
    };
    let fields: serde_json::Map<_, _> = properties.as_object().unwrap().iter().map(field).collect();
    let own = format!("{pid}{ending}");
    json!({ "pid": own, "title": own, "factoryPid": (!ending.is_empty()).then_some(pid), "properties": fields })
}

pub fn folder(name: &str, child: Value) -> Value {
    json!({ "jcr:primaryType": "rep:AuthorizableFolder", name: child })
}

pub fn system_user(id: &str) -> Value {
    json!({ "jcr:primaryType": "rep:SystemUser", "rep:authorizableId": id, "rep:principalName": id })
}

#[track_caller]
pub fn assert_no_secret(text: &str) {
    assert!(!text.contains("s3cret") && !text.contains(TOKEN), "the password is in:\n{text}");
}
