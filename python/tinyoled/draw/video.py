# SPDX-License-Identifier: GPL-2.0-only
"""Plays a video through ffmpeg, in real time and with no sound."""

from __future__ import annotations

import itertools
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from typing import BinaryIO, cast

from PIL import Image

from ..errors import UserError
from . import pictures

FPS = 30
LONGEST_GAP_S = 0.25  # on a computer that decodes too slowly, every frame is late


def command(size: tuple[int, int], path: str) -> list[str]:
    """A playlist in the file cannot make ffmpeg use the network."""
    width, height = size
    fit = (f"fps={FPS},scale='max(1,min({width},{height}*dar))':'max(1,min({height},{width}/dar))',"
           f"format=rgb24,pad={width}:{height}:-1:-1")
    return ["ffmpeg", "-v", "error", "-nostdin", "-protocol_whitelist", "file",
            "-i", f"file:{path}", "-an", "-sn", "-vf", fit, "-f", "rawvideo", "-"]


def on_time(read: Iterator[bytes]) -> Iterator[bytes]:
    """Waits for each frame's time, and drops those that are late. The last is never dropped."""
    start = shown = 0.0
    dropped = None
    for number, frame in enumerate(read):
        now = time.monotonic()
        start = start or now
        early = start + number / FPS - now
        if dropped := frame if early < -1 / FPS and now - shown < LONGEST_GAP_S else None:
            continue
        time.sleep(max(0, early))
        yield frame
        shown = time.monotonic()
    if dropped:
        yield dropped


def frames(file: BinaryIO, name: str, size: tuple[int, int], depth: int) -> Iterator[Image.Image]:
    if not shutil.which("ffmpeg"):
        raise UserError(f"{name} is not a picture that Pillow reads: try a PNG or a JPEG. "
                        "For a video, run `sudo apt install ffmpeg`")
    with tempfile.NamedTemporaryFile() as copy, tempfile.TemporaryFile() as errors:
        # ffmpeg has to seek, and the standard input has no path.
        if (path := name) != getattr(file, "name", None):
            file.seek(0)
            shutil.copyfileobj(file, copy)
            copy.flush()
            path = copy.name
        length, count = 3 * size[0] * size[1], itertools.count()
        with subprocess.Popen(command(size, path), stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=errors) as ffmpeg:
            output = cast(BinaryIO, ffmpeg.stdout)
            try:
                for frame, _ in zip(on_time(iter(lambda: output.read(length), b"")), count):
                    image = Image.frombytes("RGB", size, frame.ljust(length, b"\0"))
                    yield pictures.patterned(image, depth)
            except BaseException:
                ffmpeg.kill()
                raise
        errors.seek(0)
        said = errors.read(1024).decode(errors="replace").strip().rpartition("\n")[2]
        if not next(count):
            raise UserError(f"{name} is neither a picture that Pillow reads, nor a video that "
                            f"ffmpeg plays ({said or 'it has no frames'})")
        if ffmpeg.returncode:
            raise UserError(f"ffmpeg stopped in {name}: {said or ffmpeg.returncode}")
