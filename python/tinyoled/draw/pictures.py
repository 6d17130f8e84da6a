# SPDX-License-Identifier: GPL-2.0-only
"""Makes any image fit for a small panel with few levels."""

from __future__ import annotations

import functools
from typing import cast

from PIL import Image, ImageChops, ImageDraw

# A picture with less than this share of its pixels between dark and light is a drawing.
MIDTONES, SHADED_SHARE = range(24, 232), 0.15
SAMPLE_SIZE = (64, 64)
PATTERN_BITS = 3  # a threshold matrix of 8 by 8, as the driver's own
FAINT = "#333"
RGB565, RGB565_BITS = 16, (5, 6, 5)


def in_eight_bits(image: Image.Image) -> Image.Image:
    """convert() would clip these. Nothing says what is white in I and F, so their values do."""
    if image.mode.startswith("I;16"):
        order = image.mode[len("I;16"):].strip("L")
        numbers = Image.frombytes("F", image.size, image.tobytes(), "raw", f"F;16{order}")
        white = 0xffff
    else:
        numbers = image.convert("F")
        highest = cast(float, numbers.getextrema()[1])
        white = 0xffff if highest > 255 else 1 if image.mode == "F" and highest <= 1 else 255
    return numbers.point(lambda value: value * (255 / white) + 0.5).convert("L")


def opaque(image: Image.Image) -> Image.Image:
    """In mode 1, L or RGB, over black."""
    if image.mode.startswith(("I", "F")):
        return in_eight_bits(image)
    if image.mode in ("LAB", "La"):
        return image.getchannel("L")
    if image.mode in ("RGBA", "RGBa", "LA", "PA", "P") or "transparency" in image.info:
        clear = image if image.mode == "RGBA" else image.convert("RGBA")
        black = Image.new("RGB", image.size)
        black.paste(clear, mask=clear)
        return black
    return image if image.mode in ("1", "L", "RGB") else image.convert("RGB")


def scaled(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    """An opaque image, whole and as large as fits."""
    if image.size == size:
        return image
    if not image.width or not image.height:
        raise ValueError("the image has no pixels")

    image = image.convert("L") if image.mode == "1" else image
    scale = min(size[0] / image.width, size[1] / image.height)
    if scale >= 1 and not is_shaded(image):  # an icon's pixels stay square and sharp
        scale, method = int(scale), Image.Resampling.NEAREST
    else:
        method = Image.Resampling.LANCZOS
    width, height = (max(1, round(side * scale)) for side in image.size)
    return image.resize((width, height), method, reducing_gap=3)


def centred(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    """Always a copy."""
    frame = Image.new(image.mode, size)
    frame.paste(image, ((size[0] - image.width) // 2, (size[1] - image.height) // 2))
    return frame


def fitted(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    return centred(scaled(opaque(image), size), size)


def heightened(image: Image.Image) -> Image.Image:
    """For monochrome glass, on which a drawing's thin or coloured lines would all be lost."""
    from PIL import ImageOps  # only here, since it slows the start of `tinyoled text`

    grays = image.convert("L")
    darkest, lightest = cast("tuple[int, int]", grays.getextrema())
    return ImageOps.autocontrast(grays) if lightest - darkest >= MIDTONES.start else grays


def is_shaded(image: Image.Image) -> bool:
    """Whether dithering helps an opaque image. It would only fray a drawing's edges."""
    counts = image.resize(SAMPLE_SIZE, Image.Resampling.NEAREST).convert("L").histogram()
    return sum(counts[gray] for gray in MIDTONES) > SHADED_SHARE * sum(counts)


def diffused(image: Image.Image, depth: int) -> Image.Image:
    """Floyd-Steinberg, which is best for a picture that stands still."""
    if depth == RGB565:  # whose steps are finer than Pillow's search of a palette
        return patterned(image, depth)
    palette, top = Image.new("P", (1, 1)), (1 << depth) - 1
    palette.putpalette([level * 255 // top for level in range(top + 1) for _ in "RGB"])
    return image.convert("L").convert("RGB").quantize(palette=palette).convert("L")


@functools.cache
def thresholds(size: tuple[int, int], step: int) -> Image.Image:
    """Bayer's matrix, from 0 to just under step."""
    def rank(x: int, y: int) -> int:
        return sum((2 * ((x ^ y) >> bit & 1) + (y >> bit & 1)) << 2 * (PATTERN_BITS - 1 - bit)
                   for bit in range(PATTERN_BITS))

    return Image.frombytes("L", size, bytes((2 * rank(x, y) + 1) * step >> 2 * PATTERN_BITS + 1
                                            for y in range(size[1]) for x in range(size[0])))


def patterned(image: Image.Image, depth: int) -> Image.Image:
    """Ordered dithering, in which what stands still in an animation does not shimmer."""
    if depth == RGB565:
        return Image.merge("RGB", [*map(patterned, image.convert("RGB").split(), RGB565_BITS)])
    top = (1 << depth) - 1
    raised = ImageChops.add(image.convert("L"), thresholds(image.size, 255 // top))
    return raised.point(lambda gray: gray * top // 255 * 255 // top)


def from_levels(levels: bytes, size: tuple[int, int], depth: int) -> Image.Image:
    """From the driver's 16-bit level for each pixel."""
    if depth == RGB565:
        return Image.frombytes("RGB", size, levels, "raw", "BGR;16")
    step = 255 // ((1 << depth) - 1)
    return Image.frombytes("L", size, levels[::2]).point(lambda level: level * step)


def bar(image: Image.Image, box: tuple[int, int, int, int], share: float, depth: int,
        ink: str = "#fff") -> None:
    """Fills a share of the box. The rest is faint, or on monochrome glass a dotted line."""
    draw, (left, top, right, bottom) = ImageDraw.Draw(image), box
    if depth > 1:
        draw.rectangle((left, top, right - 1, bottom - 1), FAINT)
    else:
        draw.point([(x, bottom - 1) for x in range(left, right, 2)], "#fff")
    if filled := round((right - left) * min(max(share, 0), 1)):
        draw.rectangle((left, top, left + filled - 1, bottom - 1), ink)
