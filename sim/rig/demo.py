# SPDX-License-Identifier: GPL-2.0-only
"""`make demo`: boots Debian's kernel with the driver and photographs the glass.

Takes PANEL, IMAGE and SETTINGS from the environment, as sim/demo has checked them.
The picture itself comes on standard input, since sim/env shows this program no file
outside the checkout.
"""

import io
import os
import sys
from concurrent.futures import ThreadPoolExecutor

from PIL import Image, ImageOps, UnidentifiedImageError

from tinyoled.draw import pictures
from tinyoled.panel import packed

from . import build, desktop, kernel
from .board import MODULES, SimPanel
from .cache import TOP, RigError, progress
from .guest import NO_CONSOLE, boot
from .initramfs import initramfs
from .module import Module
from .picture import photograph
from .settings import Value, configured, fbdev_bpp, parse_settings, screen

OUTPUT = TOP / "build/demo"
MODELS = [*(name for name in MODULES if MODULES[name].has_datasheet), "ssd1351-128x128"]


def panel_for(model: str, settings: dict[str, Value]) -> SimPanel:
    """Leaves out what this panel cannot use, so that one command can serve them all."""
    glass = MODULES[model]
    usable = {"threshold": glass.levels == 2, "gray_table": model.startswith("ssd1322"),
              "console_shades": not glass.is_rgb}
    unusable = [name for name in settings if not usable.get(name, True)]
    for name in unusable:
        progress(f"{model} has no {name}")
    if glass.is_rgb and "dither" in settings:
        settings = settings | {"fbdev_bpp": 32}  # RGB565 would leave nothing to dither
    return configured(SimPanel(model, glass.buses[0]),
                      **{name: value for name, value in settings.items() if name not in unusable})


def read_picture(name: str) -> Image.Image:
    try:
        file = Image.open(io.BytesIO(sys.stdin.buffer.read()))
        return pictures.opaque(ImageOps.exif_transpose(file) or file)
    except UnidentifiedImageError:
        raise RigError(f"{name} is not a picture: try a PNG or a JPEG") from None
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise RigError(f"cannot read {name}: {error}") from None


def save(module: Module, scene: str) -> None:
    module.wait_until_still()
    if problems := module.violations() + module.guest.warnings():
        raise RigError(f"{module.panel.model} went wrong:\n" + "\n".join(problems))
    path = OUTPUT / f"{'-'.join(filter(None, (module.panel.model, scene, module.panel.tag)))}.png"
    photograph(module.panel.glass, module.glass(), module.pulse_widths()).save(path)
    progress(f"Wrote {path}")


def show_console(module: Module) -> None:
    guest, panel = module.guest, module.panel
    facts = guest.run(f"uname -sm; uname -r; ls {module.fb()} {module.card()}; cat /proc/fb")
    lines = [f"tinyoled on {panel.bus.upper()}", panel.model, *facts.splitlines()]
    guest.run("debian tinyoled console on")
    text = desktop.screenful(lines, screen(panel))
    if panel.glass.is_rgb:
        text = "\n".join(f"\033[{31 + number % 7}m{row}"
                         for number, row in enumerate(text.splitlines()))
    desktop.print_on_console(guest, text)
    save(module, "console")


def show_text(module: Module) -> None:
    module.guest.run("debian tinyoled text Hello, world")
    save(module, "text")
    module.guest.run("debian tinyoled text --align left --bar 40 'Jóga\nBjörk'")
    save(module, "playing")


def show_dashboard(module: Module) -> None:
    guest, before = module.guest, module.glass()
    pid = int(guest.run("debian sample_dashboard.py >/tmp/dashboard.log 2>&1 & echo $!"))
    if not guest.wait_until(lambda: module.glass() != before):
        raise RigError(f"there is no dashboard:\n{guest.run('cat /tmp/dashboard.log')}")
    save(module, "dashboard")
    guest.run(f"kill {pid}; while [ -e /proc/{pid} ]; do usleep 10000; done")


def show_weston(module: Module) -> None:
    desktop.start_weston(module)
    desktop.watch_it_move(module, 5)
    desktop.freeze_weston_client(module)
    save(module, "weston")


def demonstrate(panel: SimPanel, picture: Image.Image | None) -> None:
    progress(f"Booting Linux {kernel.stock().release} with {panel.model} on {panel.bus.upper()}")
    with boot(kernel.stock(), [panel], cmdline=NO_CONSOLE if picture else "") as guest:
        guest.run("coldplug")
        module = Module(guest, panel)
        if refusals := guest.warnings():
            raise RigError("\n".join(refusals))
        module.wait_until_lit()
        if picture:
            size = screen(panel).width, screen(panel).height
            guest.run(f"cat > {module.fb()}",
                      packed(pictures.fitted(picture, size), fbdev_bpp(panel)))
            save(module, "image")
        else:
            show_console(module)
            show_text(module)
            show_dashboard(module)
            show_weston(module)


def main() -> None:
    chosen, image = os.environ.get("PANEL"), os.environ.get("IMAGE")
    models = [chosen] if chosen else MODELS
    settings = parse_settings(os.environ.get("SETTINGS", ""))
    panels = [panel_for(model, settings) for model in models]
    picture = read_picture(image) if image else None

    OUTPUT.mkdir(parents=True, exist_ok=True)
    build.debian_image()
    initramfs(kernel.stock(), (build.BOARD, build.DRIVER))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        list(pool.map(lambda panel: demonstrate(panel, picture), panels))


if __name__ == "__main__":
    try:
        main()
    except RigError as error:
        sys.exit(f"tinyoled: {error}")
