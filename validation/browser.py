"""A page in a real Chromium."""

import shutil
from contextlib import contextmanager

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def open_browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=CHROMIUM, args=["--disable-gpu", "--disable-background-networking"]
        )
        yield browser
        browser.close()


@contextmanager
def open_page():
    with open_browser() as browser:
        yield browser.new_page(offline=True, viewport={"width": 1120, "height": 800})
