#!/usr/bin/python3
"""Makes docs/images/run.gif: runs an example sketch, and steps through its HTML page in Chromium.

Usage: docs/images/make_run_gif.py [PATH-OF-IS31SIM]
It needs the packages chromium, chromium-driver, python3-selenium and python3-pil.
"""
# Selenium's own methods have no annotations.
# mypy: allow-untyped-calls

import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageChops
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

ROOT = Path(__file__).resolve().parents[2]
RUN_MS = 3000
STEP_MS = 150
WINDOW = "1180,1200"
WIDTH = 840
TRANSPARENT = 255


def write_page(program: Path, page: Path) -> None:
    done = subprocess.run(
        [program, "sketch", "key_wave", "--lib", ROOT / "driver", "--for", f"{RUN_MS}ms",
         "--board", ROOT / "examples/keyboard/keyboard.toml", "--html", page],
        cwd=ROOT / "examples/arduino", stdout=subprocess.DEVNULL, check=False)
    if done.returncode != 1:
        sys.exit(f"The sketch should fail on its budget, but the exit status is {done.returncode}.")


def start_browser() -> webdriver.Chrome:
    driver = shutil.which("chromedriver")
    if driver is None:
        sys.exit("Install chromium and chromium-driver.")
    options = webdriver.ChromeOptions()
    for flag in ["--headless", "--disable-gpu", "--disable-background-networking",
                 "--disable-dev-shm-usage", "--force-dark-mode", "--hide-scrollbars",
                 f"--window-size={WINDOW}"]:
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    return webdriver.Chrome(service=Service(driver), options=options)


def picture_at(browser: webdriver.Chrome, time_ms: int) -> Image.Image:
    """From the verdict down to the supply chart."""
    bottom = browser.execute_script(
        """const input = document.getElementById('typed-time');
        input.value = arguments[0];
        input.dispatchEvent(new Event('change'));
        input.value = '';
        return document.getElementById('chart').getBoundingClientRect().bottom;""",
        f"{time_ms} ms")
    screen = Image.open(io.BytesIO(browser.get_screenshot_as_png())).convert("RGB")
    return screen.resize((WIDTH, round(bottom * WIDTH / screen.width)), Image.Resampling.LANCZOS,
                         box=(0, 0, screen.width, bottom))


def only_changes(before: Image.Image, after: Image.Image) -> Image.Image:
    indices = (Image.frombytes("L", frame.size, frame.tobytes()) for frame in (before, after))
    unchanged = ImageChops.difference(*indices).point([255] + [0] * 255)
    changes = after.copy()
    changes.paste(TRANSPARENT, mask=unchanged)
    return changes


def save_gif(frames: list[Image.Image], path: Path) -> None:
    """To keep the file small, all frames share a palette and store only the pixels that change."""
    width, height = frames[0].size
    sheet = Image.new("RGB", (width, height * len(frames)))
    for index, frame in enumerate(frames):
        sheet.paste(frame, (0, index * height))
    palette = sheet.quantize(TRANSPARENT, method=Image.Quantize.FASTOCTREE)
    whole = [frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames]
    changes = [only_changes(before, after) for before, after in zip(whole, whole[1:])]
    whole[0].save(path, save_all=True, append_images=changes, duration=STEP_MS, loop=0,
                  transparency=TRANSPARENT, disposal=1, optimize=False)


def main() -> None:
    program = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "build/bin/is31sim"
    if not program.is_file():
        sys.exit(f"There is no {program}; scripts/run builds it.")
    with tempfile.TemporaryDirectory() as folder, start_browser() as browser:
        page = Path(folder) / "run.html"
        write_page(program, page)
        browser.get(page.as_uri())
        frames = [picture_at(browser, time) for time in range(STEP_MS, RUN_MS + 1, STEP_MS)]
    save_gif(frames, ROOT / "docs/images/run.gif")


if __name__ == "__main__":
    main()
