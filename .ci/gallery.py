"""Uses the gallery in a real browser. Needs lrx on the PATH."""

import shutil
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from browser import Browser

DEMO = Path(__file__).resolve().parent.parent / "assets/demo"
ENTRY = b"<SCRIPT>\\$A \"><IMG SRC=X ONERROR=ALERT(1)>&LT; #1 100%41 ^'.BMP"
ON_DISK = "%3CSCRIPT%3E/$A %22%3E%3CIMG SRC=X ONERROR=ALERT(1)%3E&LT; #1 100%41 ^'.png"
ARCHIVE = '<u onclick="x">.box'
CARDS = "[...document.querySelectorAll('main a')]"


def make_gallery(folder: Path) -> Path:
    game = shutil.copytree(DEMO, folder / "game")
    bitmap = (DEMO / "BADGE.BMP").read_bytes()
    index = (
        struct.pack("<3I", 1, 4 + len(ENTRY), len(ENTRY))
        + ENTRY
        + struct.pack("<4I", 1, 34 + len(ENTRY), 1, len(bitmap))
    )
    (game / ARCHIVE).write_bytes(b"LEMBOX" + index + bitmap)
    subprocess.run(["lrx", "extract", game, "--convert", "--gallery", "-o", folder / "out"], check=True)
    return folder / "out/index.html"


def expect(what: str, found: object, expected: object) -> None:
    if found != expected:
        sys.exit(f"{what}: found {found!r}, expected {expected!r}")
    print(f"ok: {what}")


def check_history(browser: Browser) -> None:
    """Starts with the focus on a card."""
    browser.press("Enter", "ArrowRight", "x")
    title = browser.value("byId('title').textContent")
    expect("typing does not search behind a picture", browser.value("search.value"), "textures")
    browser.value("history.back()")
    browser.until("!viewer.open && document.activeElement === shown[viewed].link")
    expect("Back closes the picture and keeps the search", browser.value("search.value"), "textures")
    browser.value("history.forward()")
    browser.until("viewer.open")
    expect("Forward opens it again", browser.value("byId('title').textContent"), title)
    for _ in range(3):
        browser.value("byId('close').click(), view(0)")
    browser.press("Escape")
    browser.until("!viewer.open && history.state === null")
    steps = browser.call("Page.getNavigationHistory")
    expect("closing leaves no step to go back through", steps["entries"][steps["currentIndex"] - 1]["url"], "about:blank")


def check(browser: Browser) -> None:
    def names() -> list[str]:
        return browser.value(
            f"{CARDS}.filter(card => card.checkVisibility()).map(card => card.children[1].textContent)"
        )

    def focused() -> str:
        return browser.value("document.activeElement.id || document.activeElement.children[1].textContent")

    browser.until(f"{CARDS}.every(card => card.firstChild.naturalWidth || card.scrollIntoView())")
    expect("every picture loads", len(names()), 211)
    expect(
        "no name becomes an element",
        browser.value("document.querySelectorAll('main u, main script, [onerror]').length"),
        0,
    )

    browser.press(*"patch 24-bit")
    expect("typing searches", names(), ["OUT_KEEP_0_0.png"])
    browser.press("Enter", *"alert", "Enter", "Enter")
    expect(
        "a hostile name stays text", browser.value("byId('title').textContent"), f"%3Cu onclick=%22x%22%3E/{ON_DISK}"
    )
    expect("so does an archive's", browser.value("byId('facts').textContent").split(" · ")[2], ARCHIVE)
    browser.until("document.querySelector('dialog[open] img').naturalWidth === 128")
    zoom = browser.value(
        "(({ width, style }) => [width > 128, width % 128, style.imageRendering])(byId('stage').firstChild)"
    )
    expect("the enlarged view is crisp", zoom, [True, 0, "pixelated"])

    # The event comes a moment after the dialog has closed, and moves the focus.
    browser.value("byId('viewer').addEventListener('close', () => { window.hasClosed = true; })")
    browser.press("Escape")
    browser.until("window.hasClosed === true")
    browser.press("/", *"textures", "ArrowDown", "ArrowRight")
    expect("arrows move along a row", focused(), "INN_KEEP_1_0HI.png")
    browser.press("ArrowDown", "ArrowDown")
    expect("and down into the next folder", focused().startswith("INN_MOLEHILL_0_0"), True)

    check_history(browser)

    backgrounds = set()
    for scheme in ("light", "dark"):
        browser.call("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": scheme}])
        backgrounds.add(browser.value("getComputedStyle(document.body).backgroundColor"))
    expect("there are two themes", len(backgrounds), 2)
    requests = [event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")]
    expect("nothing comes from a network", {url.split(":")[0] for url in requests} - {"data"}, {"file"})
    expect("no script fails", browser.seen("Runtime.exceptionThrown"), [])


@contextmanager
def opened(make_page: Callable[[Path], Path]) -> Iterator[tuple[Browser, Path]]:
    """A browser that shows the page, both in a folder of their own."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        page = make_page(Path(folder))
        browser = Browser(Path(folder) / "profile")
        try:
            browser.open(page)
            yield browser, page
        finally:
            browser.close()


def main() -> None:
    with opened(make_gallery) as (browser, _):
        check(browser)


if __name__ == "__main__":
    main()
