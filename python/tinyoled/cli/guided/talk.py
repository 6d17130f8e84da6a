# SPDX-License-Identifier: GPL-2.0-only
"""Questions on the terminal. Each is asked until it gets an answer that it offers."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence

from ...errors import UserError


def say(text: str) -> None:
    print(f"  {text}", flush=True)


def _read(prompt: str) -> str:
    print(f"  {prompt} ", end="", flush=True)
    line = sys.stdin.buffer.readline() if sys.stdin else b""
    if not line:
        print()
        raise UserError("the answers ended before the test did; the panel is as it was")
    return line.decode(errors="replace").strip().lower()


def pause(text: str) -> None:
    _read(f"{text} [Enter]")


def _letter(question: str, words: Sequence[str]) -> str:
    letters = [word[0] for word in words]
    while (answer := _read(f"{question} [{'/'.join(letters)}]")) not in (*letters, *words):
        say(f"Answer {', '.join(f'{word[0]} for {word}' for word in words)}, or press Ctrl-C.")
    return answer[0]


def yes(question: str) -> bool:
    return _letter(question, ("yes", "no")) == "y"


def yes_after(show: Callable[[], None], question: str) -> bool:
    """Plays an animation, and then asks yes or no. The owner can replay it."""
    pause("Watch the panel for a few seconds, from when you press")
    while True:
        show()
        answer = _letter(f"{question} (a: again)", ("yes", "no", "again"))
        if answer != "a":
            return answer == "y"


def number(question: str, highest: int) -> int:
    while (answer := _read(f"{question} [1-{highest}]")) not in map(str, range(1, highest + 1)):
        say(f"Answer with a number from 1 to {highest}, or press Ctrl-C.")
    return int(answer)


def choice(question: str, options: Sequence[str]) -> str:
    for index, option in enumerate(options, 1):
        say(f"  {index}  {option}")
    return options[number(question, len(options)) - 1]
