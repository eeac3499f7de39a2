"""A web map in headless Chromium, served by the preview. Everything that the page asks for is recorded."""

import io
import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

from roofsun.webmap.preview import preview_server

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
_FLAGS = [
    "--enable-unsafe-swiftshader",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
]
_SETTLED = """async () => {
  const frame = () => new Promise(requestAnimationFrame);
  for (let calm = 0; calm < 3; await frame()) {
    const map = window.solarMap, busy = document.getElementById("map").getAttribute("aria-busy") !== "false";
    calm = map && !busy && map.loaded() && !map.isMoving() ? calm + 1 : 0;
  }
  document.body.dataset.settled = "";
}"""


class _Shared(SimpleHTTPRequestHandler):
    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")
        super().end_headers()


@contextmanager
def served(folder, shared=False):
    """By the preview, or if `shared`, as a host of tiles would: to pages from anywhere."""
    with (
        ThreadingHTTPServer(("127.0.0.1", 0), partial(_Shared, directory=folder))
        if shared
        else preview_server(folder, 0) as server
    ):
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=_FLAGS)


class Visit:
    def __init__(self, browser, url, width=1120, height=600, allowed=(), **options):
        self.url, self.allowed, self.errors, self.requests = url, allowed, [], []
        self.context = browser.new_context(
            viewport={"width": width, "height": height}, reduced_motion="reduce", **options
        )
        self.page = page = self.context.new_page()
        self.context.on("request", lambda request: self.requests.append(request))
        page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.goto(url)
        self.settle()

    def settle(self):
        self.page.evaluate(f"() => {{ delete document.body.dataset.settled; ({_SETTLED})(); }}")
        try:
            self.page.wait_for_selector("body[data-settled]", state="attached")
        except Exception as error:
            raise AssertionError(f"the map did not come to rest: {self.errors}") from error
        return self

    def click(self, selector):
        self.page.click(selector)
        return self.settle()

    def search(self, text):
        self.page.fill("#search", text)
        self.page.press("#search", "Enter")
        self.page.wait_for_selector("#panel:focus")
        return self.settle()

    def look(self, **camera):
        self.page.evaluate("camera => { solarMap.jumpTo(camera); }", camera)
        return self.settle()

    def pixel(self, longitude, latitude):
        """Where a point of the ground is on the screen."""
        return self.page.evaluate(
            "place => { const {x, y} = solarMap.project(place); return [x, y]; }", [longitude, latitude]
        )

    def picture(self):
        return np.asarray(Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")).astype(int)

    def text(self, field):
        return self.page.inner_text(f'#panel [data-field="{field}"]')

    @property
    def fetched_bytes(self):
        """As the preview sends them, which compresses nothing on the way."""
        answers = [request.response() for request in self.requests if request.url.startswith("http")]
        return sum(int(answer.headers["content-length"]) for answer in answers if answer)
