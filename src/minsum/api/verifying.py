"""`verify`: hand a certificate, in any of its forms, to the core."""

from collections.abc import Mapping
from os import PathLike

from minsum.core import verify as core
from minsum.core.certificate import Certificate
from minsum.core.errors import Rejected
from minsum.io.accepted import JobsSource
from minsum.io.certificates import parse_certificate, require_proportion
from minsum.io.files import read_certificate_bytes
from minsum.io.limits import MAX_ROWS
from minsum.io.reading import as_instance

CertificateSource = Certificate | Mapping[str, object] | str | bytes | PathLike[str]


def verify(jobs: JobsSource, certificate: CertificateSource) -> core.Established:
    """Return what the certificate establishes about the jobs, or raise `Rejected`.

    It may be a result's `certificate`, a file's path, JSON text, or decoded JSON.
    """
    instance = as_instance(jobs)
    return core.verify(instance, _as_certificate(certificate, len(instance)))


def read_certificate(source: CertificateSource) -> Certificate:
    """Read a file, JSON text or decoded JSON. Only its form is checked: `verify` does the rest."""
    return _as_certificate(source, MAX_ROWS)


def _as_certificate(source: object, most_jobs: int) -> Certificate:
    if isinstance(source, PathLike) or (
        isinstance(source, str) and source.lstrip()[:1] not in ("{", "[", "")
    ):
        source = read_certificate_bytes(source)
    if isinstance(source, str | bytes):
        require_proportion(source, most_jobs)
    if isinstance(source, str | bytes | Mapping):
        source = parse_certificate(source)
    if not isinstance(source, Certificate):
        raise Rejected(f"a {type(source).__name__} is not a certificate")
    return source
