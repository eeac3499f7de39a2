"""Serving a map's folder to this machine alone."""

import errno
from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from roofsun.errors import UsageError

_USUAL_PORT = 8000
_ANY_FREE_PORT = 0


class _Handler(SimpleHTTPRequestHandler):
    """Serves the files within the folder: no listings, and no links that lead out of it."""

    # Windows may have .js down as plain text, which a browser will not run as a module.
    extensions_map = SimpleHTTPRequestHandler.extensions_map | {".js": "text/javascript", ".css": "text/css"}

    def send_head(self) -> Any:
        # Another name for this address is how a web page elsewhere would get to read from it.
        if self.headers.get("Host", "").partition(":")[0] not in ("127.0.0.1", "localhost"):
            return self.send_error(HTTPStatus.FORBIDDEN)
        try:
            path = Path(self.translate_path(self.path))
            if path.is_dir():
                path /= "index.html"
            path = path.resolve()
            found = path.is_relative_to(self.directory) and path.is_file()
        except (OSError, ValueError):
            found = False
        return super().send_head() if found else self.send_error(HTTPStatus.NOT_FOUND)

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def log_message(self, format: str, *arguments: Any) -> None:
        """The preview prints nothing for each request."""


class _Server(ThreadingHTTPServer):
    # The page asks for many tiles at once.
    request_queue_size = 64

    def handle_error(self, request: Any, client_address: Any) -> None:
        """The map drops its requests for tiles that have left the view."""


def preview_server(folder: Path, port: int | None) -> ThreadingHTTPServer:
    """A server that listens on loopback, ready for `serve_forever`. With no port, the usual or a free one."""
    try:
        return _Server(
            ("127.0.0.1", _USUAL_PORT if port is None else port),
            partial(_Handler, directory=str(folder.resolve())),
        )
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return preview_server(folder, _ANY_FREE_PORT)
        raise UsageError(f"--port {port} cannot be used ({error.strerror}). Choose another.") from None
