"""`verify`: hand a certificate, in any of its forms, to the core."""

from collections.abc import Mapping
from os import PathLike

from minsum.core import verify as core
from minsum.core.certificate import Certificate
from minsum.core.errors import Rejected
from minsum.io.certificates import parse_certificate, require_proportion
from minsum.io.files import read_certificate_bytes
from minsum.io.reading import as_instance


def verify(
    jobs: object, certificate: Certificate | Mapping[str, object] | str | bytes | PathLike[str]
) -> core.Established:
    """Return what the certificate establishes about the jobs, or raise `Rejected`.

    It may be a result's `certificate`, a file's path, JSON text, or decoded JSON.
    """
    instance = as_instance(jobs)
    if isinstance(certificate, PathLike) or (
        isinstance(certificate, str) and certificate.lstrip()[:1] not in ("{", "[", "")
    ):
        certificate = read_certificate_bytes(certificate)
    if isinstance(certificate, str | bytes):
        require_proportion(certificate, len(instance))
    if isinstance(certificate, str | bytes | Mapping):
        certificate = parse_certificate(certificate)
    if not isinstance(certificate, Certificate):
        raise Rejected(f"a {type(certificate).__name__} is not a certificate")
    return core.verify(instance, certificate)
