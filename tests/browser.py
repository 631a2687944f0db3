"""Opens a page in headless Chromium, if there is one."""

import html
import json
import os
import re
import shutil
import subprocess

BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)


def _open(path, *more):
    flags = ["headless", "disable-gpu", "disable-background-networking", "no-first-run"]
    flags += ["host-resolver-rules=MAP * ~NOTFOUND", "enable-logging=stderr", *more]
    flags += [f"user-data-dir={path.parent / 'profile'}", "window-size=1200,1000"]
    flags += ["no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [BROWSER, *(f"--{flag}" for flag in flags), path.as_uri()]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True, timeout=300)
    assert "CONSOLE" not in done.stderr, done.stderr
    return done.stdout


def in_browser(page, script, folder, width=1100):
    """Run a script in the page, and return what it passes to `report`.

    The page lies in a frame, since no window can be as narrow as a phone.
    """
    # The page lets only its own script run, so the visitor has to be added to its policy.
    page = page.replace("script-src ", "script-src 'nonce-visit' ")
    report = "const report = (seen) => (parent.seen.textContent = JSON.stringify(seen));"
    page = page.replace("</body>", f'<script nonce="visit">{{{report}{script}}}</script></body>')
    frame = f'<iframe width="{width}" height="900" srcdoc="{html.escape(page)}"></iframe>'
    (path := folder / "page.html").write_text(
        f'<meta charset="utf-8"><pre id="seen"></pre>{frame}', encoding="utf-8"
    )
    seen = re.search('<pre id="seen">(.*?)</pre>', _open(path, "dump-dom"), re.DOTALL)[1]
    return json.loads(html.unescape(seen))


def printed(page, folder):
    """Print the page, and return the path of the PDF."""
    (path := folder / "page.html").write_text(page, encoding="utf-8")
    _open(path, f"print-to-pdf={folder / 'page.pdf'}")
    return folder / "page.pdf"
