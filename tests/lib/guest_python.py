# SPDX-License-Identifier: GPL-2.0-only
"""A user's Python in a guest, and udev to give that user its rights."""

import io
import textwrap

USER, VIDEO = 1000, 44


def start_udev(guest):
    """With the events of a boot at which the driver was loaded first."""
    guest.run("""set -e; start-udev
        for node in /sys/bus/*/drivers/tinyoled-*/*/graphics/fb*; do
            echo add >$node/../../uevent; echo add >$node/uevent
            echo add | tee $node/../../drm/card*/uevent
        done""")
    settle(guest)


def settle(guest):
    guest.run("debian SYSTEMD_IGNORE_CHROOT=1 udevadm settle")


class Python:
    def __init__(self, guest, uid=USER, gid=VIDEO):
        self.guest, self.folder = guest, f"/tmp/python-{uid}-{gid}"
        guest.run(f"""set -e; mkdir {self.folder}; mkfifo -m 666 {self.folder}/in {self.folder}/out
            debian -C {self.folder} resident_python.py {self.folder} {uid} {gid} &>/dev/null &""")
        self.children = []
        self.run("from PIL import Image, ImageDraw")

    def attempt(self, program):
        return self.guest.run(f"cat >{self.folder}/in; cat {self.folder}/out",
                              textwrap.dedent(program).encode())

    def run(self, program):
        said = self.attempt(program)
        assert "Traceback" not in said, said
        return said

    def value(self, expression):
        return eval(self.run(f"print(repr({expression}))"))

    def error(self, program):
        """The last line of its traceback."""
        said = self.attempt(program)
        assert "Traceback" in said
        return said.splitlines()[-1]

    def give(self, name, image):
        """Makes it a variable there."""
        self.guest.write(f"{self.folder}/pixels", image.tobytes())
        self.guest.run(f"chmod a+r {self.folder}/pixels")
        self.run(f"{name} = Image.frombytes({image.mode!r}, {image.size}, "
                 "open('pixels', 'rb').read())")

    def start(self, program):
        """Runs it in a child, which is cheaper than a new Python. Returns the process."""
        self.children.append(self.value(f"fork({program!r})"))
        return self.children[-1]

    def said_by(self, pid):
        return self.guest.run(f"cat /tmp/said-{pid} 2>/dev/null || true")

    def stop(self, pid, signal):
        """Returns the child's exit status, or minus the signal that ended it."""
        self.children.remove(pid)
        return self.value(f"stop({pid}, {int(signal)})")

    def kill_children(self):
        for pid in list(self.children):
            self.stop(pid, 9)

    def command(self, *arguments):
        """Runs `tinyoled`. Returns its status, and what it said."""
        *said, status = self.run("from tinyoled.cli.main import main\n"
                                 f"print(main({arguments!r}))").splitlines()
        return int(status), "\n".join(said)


def encoded(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()
