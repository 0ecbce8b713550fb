//! Each way in which an instance cannot be read is named, with exit 2.

use serde_json::json;

use super::mock::{self, BUNDLES, CONFIGS, Mock, PASSWORD, Reply, Request, SETTINGS, USER, USERS};
use super::{CORE, exits, release, run, run_as, sandbox, says, verify};
use crate::support::{Run, Sandbox};

const LOGIN_PAGE: &str = "\n<!DOCTYPE html><form action=\"j_security_check\"><input type=\"password\"></form>";

#[test]
fn it_only_gets_lists() {
    let mock = Mock::start(mock::sling);
    exits(&verify(&release(), &mock), 0);
    let requests = mock.requests();
    let paths: Vec<_> = requests.iter().map(|request| request.path.as_str()).collect();
    assert_eq!(paths, [BUNDLES, SETTINGS, CONFIGS, USERS, "/home/users/system/reports.1.json"]);
    assert!(requests.iter().all(|it| it.method == "GET" && !it.query.contains("post")), "{requests:?}");
}

#[test]
fn there_is_no_default_url() {
    sandbox(&release()).run(&["verify", "all.zip"]).refuses(&["--url"]);
}

#[test]
fn a_wrong_password_is_tried_once() {
    let mock = Mock::start(mock::sling);
    let run = run_as(&sandbox(&release()), (USER, "other"), &mock.url, &["verify", "all.zip", "--fail-on", "never"]);
    run.refuses(&[&mock.url, "wrong user or password", "401"]);
    assert!(run.stdout.contains("incomplete") && mock.requests().len() == 1, "{run:#?}");
}

#[test]
fn a_refusal_by_the_repository_alone_keeps_what_the_console_said() {
    let mock = Mock::sling_but(USERS, || Reply::Status(401));
    let run = verify(&release(), &mock);
    run.refuses(&["wrong user or password", USERS]);
    says(&run, "bundle", CORE, "passed", "is active");
    says(&run, "user", "report-reader", "not-checked", "401");
    assert_eq!(mock.requests().last().unwrap().path, USERS);
}

#[test]
fn a_time_out_is_named_before_and_within_the_answer() {
    for start in ["", "HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\n{"] {
        let mock = Mock::start(move |_| Reply::Stall(start));
        run(&sandbox(&release()), &mock.url, &["verify", "all.zip", "--timeout", "1"])
            .refuses(&["timed out after 1 s"]);
    }
}

#[test]
fn each_useless_answer_is_named() {
    type Case = (fn() -> Reply, &'static str);
    let cases: [Case; 13] = [
        (|| Reply::Status(404), "the web console is disabled or blocked, as on AEM Cloud"),
        (|| Reply::Status(403), "the web console is disabled or blocked, as on AEM Cloud"),
        (|| Reply::Status(503), "the instance is starting, or is down"),
        (|| Reply::Status(500), "HTTP 500"),
        (|| Reply::Body(LOGIN_PAGE.to_owned()), "answers with a login page"),
        (|| Reply::Body("<html>Welcome</html>".to_owned()), "answers with a web page"),
        (|| Reply::Body("{\"data\": [".to_owned()), "is no JSON"),
        (|| Reply::Body("[".repeat(100_000)), "is no JSON"),
        (|| json!({ "data": [] }).into(), "no list of bundles"),
        (|| Reply::Raw(String::new()), "cannot be read"),
        (|| Reply::Body(" ".repeat(17 << 20)), "larger than 16 MB"),
        (|| Reply::Endless, "larger than 16 MB"),
        (|| Reply::Redirect(BUNDLES.to_owned()), "redirects more than 5 times"),
    ];
    for (reply, words) in cases {
        let run = verify(&release(), &Mock::sling_but(BUNDLES, reply));
        run.refuses(&[words]);
        assert_eq!(run.value()["verdict"], "incomplete");
        assert!(run.value()["problems"][0]["cause"].as_str().unwrap().contains(words));
    }
}

#[test]
fn a_redirect_to_a_login_page_is_named() {
    let mock = Mock::start(|request| match request.path.as_str() {
        "/login.html" => Reply::Body(LOGIN_PAGE.to_owned()),
        _ => Reply::Redirect("/login.html?resource=x".to_owned()),
    });
    verify(&release(), &mock).refuses(&["answers with a login page"]);
}

fn below_aem(request: &Request) -> Option<Reply> {
    let path = request.path.strip_prefix("/aem")?.to_owned();
    Some(mock::sling(&Request { path, ..request.clone() }))
}

#[test]
fn a_context_path_is_kept() {
    let mock = Mock::start(|request| below_aem(request).unwrap_or(Reply::Status(404)));
    for path in ["/aem", "/aem/", "/aem/system/console/bundles"] {
        exits(&run(&sandbox(&release()), &format!("{}{path}", mock.url), &["verify", "all.zip"]), 0);
    }
    verify(&release(), &mock).refuses(&["context path"]);
}

#[test]
fn a_redirect_within_the_origin_is_followed() {
    let mock = Mock::start(|it| below_aem(it).unwrap_or_else(|| Reply::Redirect(format!("/aem{}", it.path))));
    exits(&verify(&release(), &mock), 0);
}

#[test]
fn a_redirect_to_another_port_or_host_name_is_not() {
    let other = Mock::start(mock::sling);
    let to_port = format!("{}{BUNDLES}", other.url);
    verify(&release(), &Mock::start(move |_| Reply::Redirect(to_port.clone()))).refuses(&["never follow", &other.url]);
    assert!(other.requests().is_empty());

    let own = std::sync::Arc::new(std::sync::OnceLock::<String>::new());
    let location = own.clone();
    let mock = Mock::start(move |_| Reply::Redirect(location.get().unwrap().clone()));
    own.set(format!("{}{BUNDLES}", mock.url.replace("127.0.0.1", "localhost"))).unwrap();
    verify(&release(), &mock).refuses(&["never follow", "localhost"]);
    assert_eq!(mock.requests().len(), 1);
}

#[test]
fn a_self_signed_certificate_gets_no_request() {
    let (mock, _) = Mock::start_https("127.0.0.1", mock::sling);
    let (_, other) = Mock::start_https("127.0.0.1", mock::sling);
    trusting(&other, &mock).refuses(&["its certificate is not trusted"]);
    assert!(mock.requests().is_empty());
}

/// Only where the trust store is a file can a test give its own.
#[cfg(target_os = "linux")]
#[test]
fn a_trusted_certificate_counts_for_its_own_host_and_for_https_alone() {
    let (mock, certificate) = Mock::start_https("127.0.0.1", mock::sling);
    exits(&trusting(&certificate, &mock), 0);

    let (mock, certificate) = Mock::start_https("other.example", mock::sling);
    trusting(&certificate, &mock).refuses(&["its certificate is not trusted", "not valid for name"]);
    assert!(mock.requests().is_empty());

    let plain = Mock::start(mock::sling);
    let location = format!("{}{BUNDLES}", plain.url);
    let (mock, certificate) = Mock::start_https("127.0.0.1", move |_| Reply::Redirect(location.clone()));
    trusting(&certificate, &mock).refuses(&["never follow"]);
    assert!(plain.requests().is_empty());
}

fn trusting(certificate: &str, mock: &Mock) -> Run {
    let sandbox = sandbox(&release()).file("trusted.pem", certificate);
    let mut command = sandbox.command();
    command.env("SSL_CERT_FILE", "trusted.pem").env_remove("SSL_CERT_DIR").env("SLINGCHECK_PASSWORD", PASSWORD);
    Run::of(command.args(["verify", "all.zip", "--url", &mock.url, "--user", USER]))
}

#[test]
fn plain_http_passes_no_proxy() {
    let (mock, proxy) = (Mock::start(mock::sling), Mock::start(|_| Reply::Status(502)));
    let sandbox = sandbox(&release());
    let mut command = sandbox.command();
    command.env("ALL_PROXY", &proxy.url).env_remove("NO_PROXY").env_remove("no_proxy");
    command.env("SLINGCHECK_PASSWORD", PASSWORD).args(["verify", "all.zip", "--url", &mock.url, "--user", USER]);
    exits(&Run::of(&mut command), 0);
    assert!(proxy.requests().is_empty());
}

/// The proxy is asked for the host, so nothing leaves this machine.
#[test]
fn an_error_names_the_proxy_and_not_its_password() {
    let (proxy, sandbox) = (Mock::start(|_| Reply::Status(502)), sandbox(&release()));
    let mut command = sandbox.command();
    command.env_remove("NO_PROXY").env_remove("no_proxy").env("ALL_PROXY", proxy.url.replace("//", "//me:hunter2@"));
    let run = Run::of(command.env("SLINGCHECK_PASSWORD", PASSWORD).args([
        "verify",
        "all.zip",
        "--url=https://author.invalid",
    ]));
    run.refuses(&[&format!("through the proxy {} ", proxy.url.trim_start_matches("http://")), "NO_PROXY", "502"]);
    assert!(proxy.requests()[0].method == "CONNECT" && !(run.stdout + &run.stderr).contains("hunter2"));
}

#[test]
fn with_nothing_to_look_for_nothing_passes() {
    let mock = Mock::start(mock::sling);
    run(&Sandbox::new(), &mock.url, &["verify", "missing.jar"]).refuses(&["missing.jar"]);
    assert!(mock.requests().is_empty());
    let plain = Sandbox::new().file("plain.jar", super::bundle("", "1").bytes());
    run(&plain, &mock.url, &["verify", "plain.jar"]).refuses(&["nothing to verify"]);
}
