import pytest

from validation.browser import CHROMIUM, open_browser

DRAWN = "[...document.querySelectorAll('.chart')].every((x) => x.querySelector('.main-svg'))"


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not on the PATH")
    with open_browser() as opened:
        yield opened


@pytest.fixture
def show(browser):
    """Opens a folder's report, offline. The test fails if a script fails, a dialog opens or a file is asked for."""
    troubles = []

    def opened(folder, **device):
        page = browser.new_page(**{"offline": True, "viewport": {"width": 1120, "height": 800}} | device)
        for event in ("pageerror", "dialog", "requestfailed"):
            page.on(event, lambda trouble: troubles.append(trouble))
        page.goto((folder / "report.html").as_uri())
        page.wait_for_function(DRAWN)
        return page

    yield opened
    for context in browser.contexts:
        context.close()
    assert troubles == []
