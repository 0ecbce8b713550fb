//! `--certificate`.

use rcgen::{BasicConstraints, Certificate, CertificateParams, DnType, IsCa, Issuer, KeyPair};
use rustls::version::{TLS12, TLS13};

use super::mock::{self, Mock};
use super::{exits, release, run, sandbox};
use crate::support::Run;

/// As `openssl req -x509` makes it: marked as an authority, and with no list of host names.
fn self_signed() -> (Certificate, Issuer<'static, KeyPair>) {
    let (mut parameters, key) = (CertificateParams::default(), KeyPair::generate().unwrap());
    parameters.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    parameters.distinguished_name.push(DnType::CommonName, "localhost");
    (parameters.self_signed(&key).unwrap(), Issuer::new(parameters, key))
}

fn giving(certificate: impl AsRef<[u8]>, mock: &Mock) -> Run {
    run(
        &sandbox(&release()).file("given.crt", certificate),
        &mock.url,
        &["verify", "all.zip", "--certificate=given.crt"],
    )
}

#[test]
fn a_server_must_show_the_given_certificate_and_have_its_key() {
    let ((certificate, owner), (other, stranger)) = (self_signed(), self_signed());
    for version in [&TLS12, &TLS13] {
        let mock = Mock::start_showing(&certificate, owner.key(), version, mock::sling);
        exits(&giving(certificate.pem(), &mock), 0);
        exits(&giving(certificate.der(), &mock), 0);
        for shown in [&other, &certificate] {
            let impostor = Mock::start_showing(shown, stranger.key(), version, mock::sling);
            giving(certificate.pem(), &impostor).refuses(&["its certificate is not trusted", "given.crt"]);
            assert!(impostor.requests().is_empty());
        }
    }
}

#[test]
fn what_the_given_certificate_has_issued_counts_for_its_own_host() {
    let ((authority, issuer), key) = (self_signed(), KeyPair::generate().unwrap());
    let serving = |host: &str| {
        let issued = CertificateParams::new([host.to_owned()]).unwrap().signed_by(&key, &issuer).unwrap();
        Mock::start_showing(&issued, &key, &TLS13, mock::sling)
    };
    exits(&giving(authority.pem(), &serving("127.0.0.1")), 0);
    giving(authority.pem(), &serving("other.example")).refuses(&["not valid for name"]);
}

#[test]
fn a_file_that_is_no_certificate_and_plain_http_are_refused() {
    let ((certificate, owner), plain) = (self_signed(), Mock::start(mock::sling));
    let mock = Mock::start_showing(&certificate, owner.key(), &TLS13, mock::sling);
    for text in [String::new(), owner.key().serialize_pem(), certificate.pem()[..200].to_owned()] {
        giving(text, &mock).refuses(&["given.crt: is no X.509 certificate"]);
    }
    giving(certificate.pem(), &plain).refuses(&["--certificate: needs a --url that starts with https"]);
    assert!(mock.requests().is_empty() && plain.requests().is_empty());
}
