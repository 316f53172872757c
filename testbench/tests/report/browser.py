"""Headless Chromium and Firefox behind the few WebDriver commands that the tests need.

Debian has no geckodriver, so Firefox is spoken to in Marionette, the protocol that geckodriver
itself would use. Neither browser may reach the network.
"""

import base64
import contextlib
import http.client
import json
import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

PATIENCE_S = 120
ENTER, HOME, END = "\ue007", "\ue011", "\ue010"
RIGHT, DOWN = "\ue014", "\ue015"

# A window cannot be as narrow as a phone, so the page is in a frame of the size wanted.
HOST_PAGE = '<!DOCTYPE html><body style="margin:0"><iframe style="border:0;display:block"></iframe>'
WINDOW = (1400, 1200)

CHROMIUM_FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                  "--disable-background-networking", "--disable-component-update", "--disable-sync",
                  "--disable-dev-shm-usage", "--window-size={},{}".format(*WINDOW)]
FIREFOX_PREFERENCES = {
    "marionette.port": 0,
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "datareporting.policy.dataSubmissionEnabled": False,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "dom.push.connection.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}


def find_program(*names):
    return next(filter(None, map(shutil.which, names)), None)


class Browser(contextlib.ExitStack):
    """A subclass gives missing(), start() and command()."""

    def __enter__(self):
        try:
            self.folder = Path(self.enter_context(
                tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
            self.start()
            (self.folder / "host.html").write_text(HOST_PAGE)
            self.command("Navigate", url=(self.folder / "host.html").as_uri())
        except BaseException:
            self.close()
            raise
        return self

    def spawn(self, arguments, **keywords):
        process = self.enter_context(
            subprocess.Popen(arguments, stderr=subprocess.DEVNULL, **keywords))
        self.callback(process.terminate)
        return process

    def run(self, script, *arguments):
        """Runs the body of a function in the page, and waits for a promise that it returns."""
        return self.command("ExecuteScript", script=script, args=arguments)

    def run_on_frame(self, script, *arguments):
        self.command("SwitchToFrame", id=None)
        self.run('const frame = document.querySelector("iframe");' + script, *arguments)
        self.command("SwitchToFrame", id=0)

    def load(self, path):
        self.run_on_frame("""frame.src = arguments[0];
                             return new Promise((done) => frame.onload = () => done());""",
                          f"{path.as_uri()}?{time.monotonic_ns()}")

    def resize(self, width, height):
        self.run_on_frame("[frame.width, frame.height] = arguments; frame.offsetWidth;",
                          width, height)
        self.run("""const [width, height] = arguments;
                    return new Promise(function poll(done) {
                      innerWidth === width && innerHeight === height ? done()
                                                                     : setTimeout(() => poll(done));
                    });""", width, height)

    def press(self, keys):
        strokes = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.command("PerformActions", actions=[{"type": "key", "id": "keys", "actions": strokes}])

    def point(self, selector, click=False):
        element = self.run("""const found = document.querySelector(arguments[0]);
                              found.scrollIntoView({block: "nearest"});
                              return found;""", selector)
        moves = [{"type": "pointerMove", "origin": element, "x": 0, "y": 0, "duration": 0}]
        moves += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp") if click]
        self.command("PerformActions",
                     actions=[{"type": "pointer", "id": "mouse", "actions": moves}])

    def screenshot(self):
        """A PNG of the whole window."""
        self.command("SwitchToFrame", id=None)
        picture = self.command("TakeScreenshot")
        self.command("SwitchToFrame", id=0)
        return base64.b64decode(picture)

    def console(self):
        """What it has logged since the last call, if the browser tells."""
        return []


class Chromium(Browser):
    PROGRAM = find_program("chromium", "chromium-browser")
    DRIVER = find_program("chromedriver")
    PATHS = {"Navigate": "url", "ExecuteScript": "execute/sync", "SwitchToFrame": "frame",
             "PerformActions": "actions", "Log": "se/log"}

    @classmethod
    def missing(cls):
        return None if cls.PROGRAM and cls.DRIVER else "chromium and chromedriver"

    def start(self):
        driver = self.spawn([self.DRIVER, "--port=0"], stdout=subprocess.PIPE, text=True)
        ports = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
        self.connection = self.enter_context(contextlib.closing(http.client.HTTPConnection(
            "127.0.0.1", int(next(filter(None, ports))[1]), timeout=PATIENCE_S)))
        flags = CHROMIUM_FLAGS + [f"--user-data-dir={self.folder / 'profile'}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        wanted = {"goog:chromeOptions": {"binary": self.PROGRAM, "args": flags},
                  "goog:loggingPrefs": {"browser": "ALL"},
                  "timeouts": {"script": PATIENCE_S * 1000}}
        session = self.request("POST", "/session", {"capabilities": {"alwaysMatch": wanted}})
        self.session = f"/session/{session['sessionId']}"
        self.callback(self.request, "DELETE", self.session)

    def request(self, method, path, body=None):
        self.connection.request(method, path, body and json.dumps(body).encode())
        response = self.connection.getresponse()
        value = json.load(response)["value"]
        if response.status != 200:
            raise RuntimeError(value["message"])
        return value

    def command(self, name, **parameters):
        if name == "TakeScreenshot":
            return self.request("GET", f"{self.session}/screenshot")
        return self.request("POST", f"{self.session}/{self.PATHS[name]}", parameters)

    def console(self):
        return self.command("Log", type="browser")


class Firefox(Browser):
    PROGRAM = find_program("firefox-esr", "firefox")

    @classmethod
    def missing(cls):
        return None if cls.PROGRAM else "firefox-esr"

    def start(self):
        (self.folder / "user.js").write_text("".join(
            f'user_pref("{name}", {json.dumps(value)});\n'
            for name, value in FIREFOX_PREFERENCES.items()))
        process = self.spawn(
            [self.PROGRAM, "--headless", "--marionette", "--no-remote", "--profile", self.folder],
            stdout=subprocess.DEVNULL,
            env={**os.environ, "HOME": str(self.folder), "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1",
                 "MOZ_HEADLESS_WIDTH": str(WINDOW[0]), "MOZ_HEADLESS_HEIGHT": str(WINDOW[1])})
        port_file = self.folder / "MarionetteActivePort"
        deadline = time.monotonic() + PATIENCE_S
        while not (port_file.exists() and port_file.read_text()):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("Firefox did not start")
            time.sleep(0.05)
        connection = self.enter_context(
            socket.create_connection(("127.0.0.1", int(port_file.read_text())), PATIENCE_S))
        self.stream = self.enter_context(connection.makefile("rwb"))
        self.receive()  # its greeting
        self.command("NewSession", timeouts={"script": PATIENCE_S * 1000})
        self.command("SetWindowRect", width=WINDOW[0], height=WINDOW[1])

    def receive(self):
        """A packet is its length, a colon, and JSON."""
        length = b""
        while (digit := self.stream.read(1)).isdigit():
            length += digit
        return json.loads(self.stream.read(int(length)))

    def command(self, name, **parameters):
        packet = json.dumps([0, 1, f"WebDriver:{name}", parameters]).encode()
        self.stream.write(b"%d:%s" % (len(packet), packet))
        self.stream.flush()
        _, _, error, result = self.receive()
        if error:
            raise RuntimeError(error["message"])
        return result.get("value")


BROWSERS = {"chromium": Chromium, "firefox": Firefox}
