"""A headless Chromium, driven over WebDriver by a chromedriver of our own on the loopback."""

import json
import os
import re
import shutil
import subprocess
import urllib.request

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--window-size=1280,860"]


class Browser:
    def __init__(self, profile):
        self.driver = subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE,
                                       text=True)
        try:
            started = (re.search(r"successfully on port (\d+)", line)
                       for line in self.driver.stdout)
            self.url = f"http://127.0.0.1:{next(filter(None, started))[1]}/session"
            flags = [*FLAGS, f"--user-data-dir={profile}"]
            # Chromium refuses to start as root with its sandbox.
            flags += ["--no-sandbox"] if os.geteuid() == 0 else []
            options = {"goog:chromeOptions": {"binary": shutil.which("chromium"), "args": flags},
                       "goog:loggingPrefs": {"browser": "SEVERE"}}
            self.url += "/" + self.ask("", {"capabilities": {"alwaysMatch": options}})["sessionId"]
            self.ask("/timeouts", {"implicit": 20000})
        except BaseException:
            self.stop_driver()
            raise

    def stop_driver(self):
        self.driver.terminate()
        self.driver.communicate()

    def close(self):
        try:
            self.ask("", method="DELETE")
        finally:
            self.stop_driver()

    def ask(self, path, body=None, method=None):
        data = None if body is None else json.dumps(body).encode()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(urllib.request.Request(self.url + path, data, method=method),
                         timeout=120) as reply:
            return json.load(reply)["value"]

    def open(self, path, fragment=""):
        self.ask("/url", {"url": "about:blank"})
        self.ask("/url", {"url": path.as_uri() + fragment})

    def element(self, xpath):
        (name,) = self.ask("/element", {"using": "xpath", "value": xpath}).values()
        return f"/element/{name}"

    def click(self, xpath):
        self.ask(self.element(xpath) + "/click", {})
        # The page answers a click in a later task.
        self.ask("/execute/async", {"script": "requestAnimationFrame(() => "
                                              "setTimeout(arguments[0]))", "args": []})

    def type(self, xpath, text):
        self.ask(self.element(xpath) + "/value", {"text": text})

    def evaluate(self, expression, *arguments):
        return self.ask("/execute/sync", {"script": f"return {expression}", "args": arguments})

    def texts(self, selector):
        """Of the visible elements that match."""
        return self.evaluate("[...document.querySelectorAll(arguments[0])]"
                             ".filter(e => e.getClientRects().length).map(e => e.textContent)",
                             selector)

    def errors(self):
        """What went to the console since the last call: exceptions, and blocked requests."""
        return [entry["message"] for entry in self.ask("/se/log", {"type": "browser"})]
