"""Uses the gallery of --convert=all in a real browser. Needs lrx on the PATH."""

import base64
import shutil
import struct
import subprocess
import zlib
from pathlib import Path

from browser import Browser
from gallery import DEMO, expect, opened

TITLE = '</script><img src=x onerror="alert(1)">'
WALL = "TEXTURES/CYLINDER/MOLEHILL"
# The middle of a cell of the steel floor, and of one in the open air.
SOLID, EMPTY = (10.5 / 256, 93.5 / 96), (80.5 / 256, 5.5 / 96)


def lrx(*arguments: str | Path) -> None:
    subprocess.run(["lrx", "-q", *arguments], check=True)


def make_guide(folder: Path) -> Path:
    game = shutil.copytree(DEMO, folder / "game")
    (folder / "mod/COMPILED").mkdir(parents=True)
    (folder / "mod/COMPILED/MOLEHILL.LVL.toml").write_text(f"title = '{TITLE}'")
    patch = game / "PATCH.BOX"
    lrx("pack", folder / "mod", "--base", patch, "--changed-from", game, "-o", patch, "--overwrite")
    lrx("extract", game, "--convert=all", "--gallery", "-o", folder / "out")
    return folder / "out/index.html"


def plain_png(colour: bytes) -> bytes:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = b"IHDR" + struct.pack(">2I5B", 1024, 384, 8, 2, 0, 0, 0)
    data = b"IDAT" + zlib.compress((b"\0" + colour * 1024) * 384)
    return b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(data) + chunk(b"IEND")


def pixel(browser: Browser, selector: str, place: tuple[float, float]) -> bytes:
    """From a screenshot, since the page itself may not read its pictures."""
    box = browser.value(f"document.querySelector('{selector}').getBoundingClientRect().toJSON()")
    x, y = int(box["x"] + place[0] * box["width"]), int(box["y"] + place[1] * box["height"])
    shot = browser.call("Page.captureScreenshot", clip={"x": x, "y": y, "width": 1, "height": 1, "scale": 1})
    png = base64.b64decode(shot["data"])
    data, at = b"", 8
    while at < len(png):
        size, kind = struct.unpack_from(">I4s", png, at)
        data += png[at + 8 : at + 8 + size] if kind == b"IDAT" else b""
        at += size + 12
    # No filter changes a picture's first pixel.
    return zlib.decompress(data)[1:4]


def texts(browser: Browser, selector: str) -> list[str]:
    visible = f"[...document.querySelectorAll('{selector}')].filter(node => node.checkVisibility())"
    return browser.value(f"{visible}.map(node => node.textContent)")


def reload(browser: Browser) -> None:
    browser.value("window.isOld = true")
    browser.call("Page.reload")
    browser.until("!window.isOld && document.readyState === 'complete'")


def check_level(browser: Browser) -> None:
    expect("a title stays text", texts(browser, "#levels b"), [TITLE, "One of Everything"])
    browser.press("/", "Enter", "Enter")
    browser.until("byId('level').open && document.querySelector('.turn canvas[data-drawn]') !== null")
    expect("the rules show", texts(browser, "#level-rules dd"), ["5:00", "20", "15"])
    marks = ["entrance 0: 20", "exit", "door", "teleporter 6 to 7", "teleporter 7 to 6", "lever", "lava", "water"]
    expect("entities are marked", texts(browser, ".turn:first-child .mark"), marks)
    expect("the files are named", texts(browser, "#level-files a")[2:], [f"{WALL}/OUT.png", f"{WALL}/INN.png"])
    turn = browser.value("document.querySelector('.turn').getBoundingClientRect().toJSON()")
    pointer = {"x": (turn["left"] + turn["width"] * 100.5 / 256) % turn["width"], "y": turn["top"] + turn["height"] * 40.5 / 96}
    browser.call("Input.dispatchMouseEvent", type="mouseMoved", **pointer)
    expect("the cell under the pointer is named", browser.value("byId('level-position').value"), "x 100, y 40")
    browser.press("m", "t")
    expect("marks can be hidden", texts(browser, ".mark"), [])
    expect("the terrain has its legend", texts(browser, "#legend li")[1], "#C88C46earth")
    covers = "(({ left, right }) => left <= 0 && right >= innerWidth)(byId('strip').getBoundingClientRect())"
    places = set()
    for key in ["ArrowLeft"] * 20 + ["ArrowRight"] * 45:
        browser.press(key)
        places.add((browser.value("byId('strip').style.translate"), browser.value(covers)))
    expect("it turns without an edge", (len(places) > 10, {whole for _, whole in places}), (True, {True}))
    expect("its keys do not search", browser.value("search.value"), "")
    browser.press("PageDown")
    reload(browser)
    expect("a reload keeps the level open", texts(browser, "#level-id"), ["WORKSHOP"])
    browser.value("history.back()")
    browser.until("!byId('level').open && document.activeElement === findable.levels[1].node")
    browser.press(*"gem")
    browser.value("history.forward()")
    browser.until("byId('level').open")
    expect("Forward brings back the search that showed the level", browser.value("search.value"), "")
    browser.press("PageUp", "Escape")
    browser.until("history.state === null && document.activeElement === findable.levels[0].node")


def check_others(browser: Browser) -> None:
    browser.press("ArrowDown")
    expect("arrows lead to the sprites", browser.value("document.activeElement.children[1].textContent"), "walk")
    for frame in "1", "3", "0":
        browser.until(f"document.querySelector('#sprites canvas').dataset.frame === '{frame}'")
    expect("five views give eight directions", texts(browser, "#sprites span")[0].split(" · ")[2], "8 directions")
    browser.press(*"cheer", "Enter", "Enter")
    browser.until("byId('speaker').currentTime > 0")
    expect("search finds a sound, which plays", texts(browser, "#parts a"), ["Sounds 1"])
    browser.press("/", *"opcje")
    expect("texts stand side by side", texts(browser, "#texts td"), ["Options", "Opcje"])
    browser.press("Enter", "/", *"molehill")
    expect("search covers all", texts(browser, "#parts a"), ["Levels 1", "Pictures 2"])


def check_repainting(browser: Browser, page: Path) -> None:
    front, back = b"\xc8\x32\x0a", b"\x14\x50\xdc"
    (page.parent / WALL / "OUT.png").write_bytes(plain_png(front))
    (page.parent / WALL / "INN.png").write_bytes(plain_png(back))
    reload(browser)
    browser.until("document.querySelector('#levels canvas[data-drawn]') !== null")
    found = [pixel(browser, "#levels canvas", place) for place in (SOLID, EMPTY)]
    expect("a repainted wall shows on reload, masked by the cells", found, [front, back])


def main() -> None:
    with opened(make_guide) as (browser, page):
        check_level(browser)
        check_others(browser)
        check_repainting(browser, page)
        expect("no script fails", browser.seen("Runtime.exceptionThrown"), [])


if __name__ == "__main__":
    main()
