"""Letting only the editor's own user in. Every request and websocket passes here first."""

import secrets
from urllib.parse import parse_qs

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from flowsheet.editor.folder import LARGEST_UPLOAD

_LARGEST_BODY = LARGEST_UPLOAD + 100_000  # with the form around the file
# Vue compiles its templates in the page, and so needs the two unsafe sources.
_POLICY = (
    "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; connect-src 'self' ws://{host}; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
)
_NO_TOKEN = "Open the address that 'flowsheet edit' printed. It is a new one at each start."


class Guard:
    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self.app, self._token = app, token
        # A browser leaves out the usual port.
        self._hosts = {f"{n}:{port}".removesuffix(":80") for n in ("127.0.0.1", "localhost")}
        self._cookie = f"flowsheet_{port}"  # a browser sends all ports the same cookies

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self.app(scope, receive, send)
            return
        headers, in_address = Headers(scope=scope), self._is_in_address(scope)
        if refusal := self._refusal(scope, headers, in_address):
            if scope["type"] == "websocket":
                await send({"type": "websocket.close", "code": 1008})
            else:
                await PlainTextResponse(refusal[1], refusal[0])(scope, receive, send)
            return

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                added = MutableHeaders(scope=message)
                added["Content-Security-Policy"] = _POLICY.format(host=headers["host"])
                added["X-Content-Type-Options"] = "nosniff"
                added["Referrer-Policy"] = "same-origin"
                if in_address:
                    cookie = f"{self._cookie}={self._token}; Path=/; HttpOnly; SameSite=Strict"
                    added.append("Set-Cookie", cookie)
            await send(message)

        await self.app(scope, receive, with_headers)

    def _refusal(self, scope: Scope, headers: Headers, in_address: bool) -> tuple[int, str] | None:
        host, origin = headers.get("host", ""), headers.get("origin")
        # Another name that leads here is how a foreign page would pass for our own.
        if host not in self._hosts:
            return 403, "This is not the editor's host."
        is_reading = scope["type"] == "http" and scope["method"] in ("GET", "HEAD")
        if origin != f"http://{host}" and (origin is not None or not is_reading):
            return 403, "Another page may not use the editor."
        if not in_address and not self._is_in_cookie(headers):
            return 403, _NO_TOKEN
        # A page on another port of this machine has the cookie sent too.
        if not in_address and headers.get("sec-fetch-site") in ("same-site", "cross-site"):
            return 403, _NO_TOKEN
        length = headers.get("content-length", "0")
        if "transfer-encoding" in headers or not length.isdigit() or int(length) > _LARGEST_BODY:
            return 413, f"An upload states its length, which is at most {LARGEST_UPLOAD:,} bytes."
        return None

    def _is_token(self, text: str) -> bool:
        return secrets.compare_digest(text.encode(errors="replace"), self._token.encode())

    def _is_in_address(self, scope: Scope) -> bool:
        query = parse_qs(scope["query_string"].decode("latin-1"))
        return any(map(self._is_token, query.get("token", ())))

    def _is_in_cookie(self, headers: Headers) -> bool:
        pairs = (part.strip().partition("=") for part in headers.get("cookie", "").split(";"))
        return any(name == self._cookie and self._is_token(value) for name, _, value in pairs)
