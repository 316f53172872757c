#!/usr/bin/python3
"""Makes docs/images/run.gif: runs an example sketch, and steps through its HTML page in Chromium.

Usage: scripts/readme-picture.py [PATH-OF-IS31SIM]
It needs the packages chromium, chromium-driver, python3-selenium and python3-pil.
"""

import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

ROOT = Path(__file__).resolve().parents[1]
RUN_MS = 3000
STEP_MS = 125
WINDOW = "1000,1200"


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
    return screen.crop((0, 0, screen.width, round(bottom)))


def save_gif(frames: list[Image.Image], path: Path) -> None:
    # With one palette, what stays still is stored only once.
    width, height = frames[0].size
    sheet = Image.new("RGB", (width, height * len(frames)))
    for index, frame in enumerate(frames):
        sheet.paste(frame, (0, index * height))
    palette = sheet.quantize(255, method=Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(path, save_all=True, append_images=rest, duration=STEP_MS, loop=0, optimize=True)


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
