//! HTTPS that trusts one given certificate, in place of the system's store.
//!
//! The usual rules refuse a server's own certificate if it is marked as an authority or lists no host names, as
//! self-signed ones mostly do. So a server that shows this very certificate has only to prove that it has the key.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{CryptoProvider, WebPkiSupportedAlgorithms, verify_tls13_signature_with_raw_key};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, SubjectPublicKeyInfoDer, UnixTime};
use rustls::{
    CertificateError, ClientConfig, ClientConnection, DigitallySignedStruct, RootCertStore, SignatureScheme,
    StreamOwned,
};
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, Either, LazyBuffers, NextTimeout, Transport, TransportAdapter,
};

use crate::input::{InputError, disk};

#[derive(Clone, Debug)]
pub struct Certificate {
    /// Its file, as the user has named it.
    pub name: String,
    config: Arc<ClientConfig>,
}

pub(super) fn cryptography() -> Arc<CryptoProvider> {
    #[expect(deprecated, reason = "it lacks post-quantum key exchange, but the other one is a large C build")]
    Arc::new(rustls::crypto::ring::default_provider())
}

impl Certificate {
    /// PEM or DER. Of a chain, the first counts.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let (name, bytes) = (disk::name(path), disk::read(path)?);
        let given = CertificateDer::from_pem_slice(&bytes).unwrap_or_else(|_| bytes.into());
        let config = trusting(given).ok_or_else(|| InputError::new(&name, "is no X.509 certificate in PEM or DER"))?;
        Ok(Self { name, config: Arc::new(config) })
    }
}

fn trusting(given: CertificateDer<'static>) -> Option<ClientConfig> {
    let (provider, anchor) = (cryptography(), webpki::anchor_from_trusted_cert(&given).ok()?.to_owned());
    let (key, algorithms) = (webpki::spki_for_anchor(&anchor), provider.signature_verification_algorithms);
    let roots = Arc::new(RootCertStore { roots: vec![anchor] });
    let as_issuer = WebPkiServerVerifier::builder_with_provider(roots, Arc::clone(&provider)).build().ok()?;
    let verifier = Arc::new(Verifier { given, key, algorithms, as_issuer });
    let builder = ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions().ok()?;
    Some(builder.dangerous().with_custom_certificate_verifier(verifier).with_no_client_auth())
}

#[derive(Debug)]
struct Verifier {
    given: CertificateDer<'static>,
    key: SubjectPublicKeyInfoDer<'static>,
    algorithms: WebPkiSupportedAlgorithms,
    /// For any other certificate, which the given one must have issued for this host.
    as_issuer: Arc<WebPkiServerVerifier>,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        shown: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        host: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        if *shown == self.given {
            return Ok(ServerCertVerified::assertion());
        }
        self.as_issuer.verify_server_cert(shown, intermediates, host, ocsp, now)
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        shown: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        if *shown != self.given {
            return self.as_issuer.verify_tls12_signature(message, shown, signed);
        }
        let key = webpki::RawPublicKeyEntity::try_from(&self.key).map_err(|_| CertificateError::BadEncoding)?;
        let of_scheme = self.algorithms.mapping.iter().filter(|(scheme, _)| *scheme == signed.scheme);
        let mut algorithms = of_scheme.flat_map(|(_, algorithms)| algorithms.iter());
        match algorithms.any(|&algorithm| key.verify_signature(algorithm, message, signed.signature()).is_ok()) {
            true => Ok(HandshakeSignatureValid::assertion()),
            false => Err(CertificateError::BadSignature.into()),
        }
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        shown: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        if *shown != self.given {
            return self.as_issuer.verify_tls13_signature(message, shown, signed);
        }
        verify_tls13_signature_with_raw_key(message, &self.key, signed, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

/// ureq's own connector takes no verifier.
impl<Plain: Transport> Connector<Plain> for Certificate {
    type Out = Either<Plain, Encrypted>;

    fn connect(&self, details: &ConnectionDetails, plain: Option<Plain>) -> Result<Option<Self::Out>, ureq::Error> {
        let plain = match plain {
            Some(plain) if details.needs_tls() => plain,
            other => return Ok(other.map(Either::A)),
        };
        let host = details.uri.host().unwrap_or_default().trim_matches(['[', ']']).to_owned();
        let host = ServerName::try_from(host).map_err(|_| ureq::Error::Tls("the host's name is not valid"))?;
        let socket = TransportAdapter::new(plain.boxed(), Arc::clone(&details.current_time));
        // The first request brings the handshake about, and is sent only after it.
        let stream = StreamOwned::new(ClientConnection::new(Arc::clone(&self.config), host)?, socket);
        let buffers = LazyBuffers::new(details.config.input_buffer_size(), details.config.output_buffer_size());
        Ok(Some(Either::B(Encrypted { stream: Box::new(stream), buffers })))
    }
}

pub struct Encrypted {
    stream: Box<StreamOwned<ClientConnection, TransportAdapter>>,
    buffers: LazyBuffers,
}

impl std::fmt::Debug for Encrypted {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Encrypted")
    }
}

impl Transport for Encrypted {
    fn buffers(&mut self) -> &mut dyn Buffers {
        &mut self.buffers
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), ureq::Error> {
        self.stream.sock.set_timeout(timeout);
        Ok(self.stream.write_all(&self.buffers.output()[..amount])?)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, ureq::Error> {
        self.stream.sock.set_timeout(timeout);
        let received = self.stream.read(self.buffers.input_append_buf())?;
        self.buffers.input_appended(received);
        Ok(received > 0)
    }

    fn is_open(&mut self) -> bool {
        self.stream.sock.get_mut().is_open()
    }

    fn is_tls(&self) -> bool {
        true
    }
}
