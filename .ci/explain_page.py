"""Uses the page of `explain --html` in a real browser. Needs lrx on the PATH."""

import random
import subprocess
import zlib
from collections.abc import Callable
from pathlib import Path

from browser import Browser
from gallery import DEMO, expect, opened

TEXT = b"</script><img src=x onerror=alert(1)><!-- {{data}} lemmings, lemmings!"
NAME = "<b>{{data}}.zz"


def page_of(data: bytes) -> Callable[[Path], Path]:
    def make(folder: Path) -> Path:
        (folder / NAME).write_bytes(data)
        subprocess.run(["lrx", "explain", NAME, "--html", "-o", "page.html"], check=True, cwd=folder)
        return folder / "page.html"

    return make


def joined(browser: Browser, selector: str) -> str:
    return browser.value(f"[...document.querySelectorAll('{selector}')].map(node => node.textContent).join('')")


def check_text(browser: Browser) -> None:
    expect("the bytes stay text", joined(browser, ".row span"), TEXT.decode())
    expect("so does the file's name", joined(browser, "h1"), NAME)
    browser.press("End", "ArrowLeft")
    expect("keys find a copy", "Copy of" in joined(browser, "#token"), True)
    expect("its source is lit", joined(browser, ".source").strip(), "lemmings")
    box = browser.value("cells[1].getBoundingClientRect().toJSON()")
    browser.call("Input.dispatchMouseEvent", type="mouseMoved", x=box["x"] + 3, y=box["y"] + 3)
    expect("pointing shows a literal", (joined(browser, "#token b"), joined(browser, ".source")), ("Literal", ""))
    expect("a copy is cheaper than a literal", browser.value("cells.at(-2).classList[0] < cells[1].classList[0]"), True)
    requests = [event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")]
    expect("the page stands alone", [url for url in requests if not url.startswith("data:")][1:], [])


def check_long(browser: Browser) -> None:
    expect("a long output is cut", joined(browser, "#cut"), "Only the first 65,536 bytes of 200,000 are shown.")
    expect("stored bytes are shown", bytes(browser.value("data.bytes")), random.Random(1).randbytes(200_000)[:65_536])


def check_packed(browser: Browser) -> None:
    plain = subprocess.run(["lrx", "decode", DEMO / "BADGE.BMP"], check=True, capture_output=True).stdout
    expect("a packed bitmap has its bytes", bytes(browser.value("data.bytes")), plain[:65_536])
    expect("its chunks are listed", "coded" in joined(browser, "#sections"), True)


def check_phone(browser: Browser) -> None:
    for width, row_size in [(390, 24), (320, 16)]:
        browser.be_a_phone(width)
        expect(f"the page fits {width} pixels", browser.value("document.documentElement.scrollWidth"), width)
        browser.press("Home", "ArrowDown")
        expect("down is one of the shorter rows", browser.value("current"), row_size)
    box = browser.value("cells[3].getBoundingClientRect().toJSON()")
    browser.call("Emulation.setTouchEmulationEnabled", enabled=True)
    browser.call("Input.dispatchTouchEvent", type="touchStart", touchPoints=[{"x": box["x"] + 5, "y": box["y"] + 5}])
    browser.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
    browser.until("current === 3")
    browser.press(*["PageDown"] * 30)
    browser.be_a_phone(700)
    top = browser.value("cells[current].getBoundingClientRect().top")
    panel_bottom = browser.value("byId('panel').getBoundingClientRect().bottom")
    expect("turning it keeps the byte in view, below the panel", 0 < panel_bottom <= top < 800, True)


def main() -> None:
    for data, check in [
        (zlib.compress(TEXT), check_text),
        (zlib.compress(random.Random(1).randbytes(200_000), 0), check_long),
        ((DEMO / "BADGE.BMP").read_bytes(), check_packed),
        (zlib.compress(TEXT * 500), check_phone),
    ]:
        with opened(page_of(data)) as (browser, _):
            check(browser)
            expect("no script fails", browser.seen("Runtime.exceptionThrown"), [])


if __name__ == "__main__":
    main()
