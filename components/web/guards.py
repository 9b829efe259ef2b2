"""Keeps other sites' pages away from the server, and the server's page away from other sites."""

import ipaddress
from collections.abc import Iterable, Mapping
from typing import Any

from tsdash.base.errors import quoted

# A key of the Flask configuration: the --host of a server that listens on a loopback address.
LOOPBACK_HOST = "TSDASH_LOOPBACK_HOST"
_READING = ("GET", "HEAD", "OPTIONS")


def is_loopback(name: str) -> bool:
    try:
        return ipaddress.ip_address(name).is_loopback
    except ValueError:
        return name == "localhost" or name.endswith(".localhost")


def host_name(header: str) -> str:
    """The name in a Host header: in lower case, and without its port, brackets or final dot."""
    header = header.strip().lower()
    if header.startswith("["):
        return header[1:].partition("]")[0]
    return (header.partition(":")[0] if header.count(":") == 1 else header).removesuffix(".")


def refusal(environ: Mapping[str, Any], allowed: tuple[str, ...], loopback_host: str) -> str:
    """Why a request is not answered, as a sentence; empty if it is.

    A page can point its own name at 127.0.0.1, but cannot hide that name from the Host header.
    Origin is no guide, since behind a proxy it is rightly not ours.
    """
    name = host_name(environ.get("HTTP_HOST", "localhost"))
    # Other WSGI servers give the address that they listen on as SERVER_NAME.
    is_guarded = allowed or loopback_host or is_loopback(environ.get("SERVER_NAME", ""))
    if is_guarded and not (is_loopback(name) or _is_among(name, (*allowed, loopback_host))):
        return (
            f"This tsdash does not answer to the name {quoted(name, 100)}: open it as localhost, "
            "or start it with --allowed-host and that name."
        )
    is_foreign = environ.get("HTTP_SEC_FETCH_SITE", "none") not in ("same-origin", "none")
    if is_foreign and environ["REQUEST_METHOD"] not in _READING:
        return "This request came from a page of another site: make it from tsdash's own page."
    return ""


def _is_among(name: str, patterns: Iterable[str]) -> bool:
    """Whether a name is listed. ".example.org" takes in its subdomains, and "*" every name."""
    return any(
        pattern in ("*", name) or (pattern[0] == "." and f".{name}".endswith(pattern))
        for pattern in map(host_name, filter(None, patterns))
        if pattern
    )


def content_security_policy(script_hashes: Iterable[str]) -> str:
    """A policy under which the page loads from, and sends to, its own server alone."""
    sources = {
        "default-src": "'self'",
        # The hashes are those of Dash's inline scripts. Browser automation needs eval.
        "script-src": " ".join(["'self'", "'unsafe-eval'", *script_hashes]),
        "style-src": "'self' 'unsafe-inline'",  # Plotly, Mantine and MathJax write styles
        "img-src": "'self' data: blob:",
        "font-src": "'self' data:",
        "connect-src": "'self' data: blob:",
        "object-src": "'none'",
        "base-uri": "'self'",
        "form-action": "'self'",
    }
    return "; ".join(f"{name} {value}" for name, value in sources.items())
