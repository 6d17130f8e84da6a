# SPDX-License-Identifier: GPL-2.0-only
"""A throw-away Debian 13 root that passes for a Raspberry Pi, to install into.

Real: apt, dpkg, dkms and its kernel hooks, initramfs-tools, git, dtc, debhelper, lintian, pip,
and Debian's arm64 headers and modules. The programs are the host's architecture, and cross-compile.

Stand-ins: uname; /boot/firmware, a plain folder; and the archive. Its packages have Debian's
names, but only move or link the real files into place, and call the hooks as Debian's do.
"""

import contextlib
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from stat import S_ISREG

from rig.cache import CACHE, TOP, packages, run

CONFIG = "# The user's own\ndtparam=audio=on\n\n[all]\n"
UBUNTUS_CONFIG = "[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n[all]\n"
CLONE = "/home/pi/tinyoled"
ORIGIN = "/srv/origin"

# What the root lacks until apt installs it.
TOOLS = {"dkms": ("usr/sbin/dkms", "usr/lib/dkms"), "device-tree-compiler": ("usr/bin/dtc",),
         "python3-pil": ("usr/lib/python3/dist-packages/PIL",
                         "usr/lib/python3/dist-packages/pillow-*"),
         "kbd": (), "fonts-dejavu-core": (), "fonts-spleen": ()}

MODULES = ["tinyoled", "tinyoled-i2c", "tinyoled-spi", "tinyoled-parallel"]
KBUILD = "drivers/tinyoled/Kbuild"
# Where no guest will load them, empty modules save the driver's build time. The real Kbuild still
# chooses which ones a kernel gets.
CHOICES = re.findall("^(?:CONFIG_|obj-).*\n", (TOP / KBUILD).read_text(), re.M)
HOLLOW = {KBUILD: "".join(CHOICES)} | {
    f"drivers/tinyoled/{name}.c":
        'static const char licence[] __attribute__((used, section(".modinfo"))) = "license=GPL";\n'
    for name in MODULES}

# What apt and dkms keep for themselves, and the tests' own folders and mounts.
UNWATCHED = ("/home", "/srv", "/tmp", "/var/cache", "/var/log", "/var/lib/apt", "/var/lib/dpkg",
             "/var/lib/dkms/mok.", str(CACHE))

# These are most of the root's files, and no install may touch them, so they are not copied.
READ_ONLY = ("usr/include", "usr/lib/*-linux-gnu", "usr/lib/gcc*", "usr/lib/git-core",
             "usr/lib/linux", "usr/lib/python3.*", "usr/share/lintian", "usr/share/locale",
             "usr/share/perl*", "usr/share/zoneinfo")
# Nothing reads these, so they start empty.
EMPTIED = ("usr/share/doc", "usr/share/man")

# Debian's headers use ccache on request, so a source is compiled once for each kernel.
COMPILED = CACHE / "ccache-installer"
ENVIRONMENT = {"PATH": "/usr/sbin:/usr/bin", "HOME": "/tmp", "LC_ALL": "C.UTF-8",
               "DEBIAN_KERNEL_USE_CCACHE": "1", "CCACHE_DIR": str(COMPILED),
               "CCACHE_MAXSIZE": "200M", "CCACHE_DEPEND": "1"}

UNAME = """#!/bin/sh
case $1 in
-r) cat /srv/running ;;
-m) echo aarch64 ;;
*) exec /srv/uname "$@" ;;
esac
"""

# For a systemd that seems to run. It logs what is done to a unit. Enabling is real.
SYSTEMCTL = """#!/bin/sh
case $* in
*is-active*) test -e /run/active; exit ;;
*is-enabled* | *enable\\ * | *disable\\ *) exec /srv/systemctl --root=/ "$@" ;;
*start\\ *) touch /run/active ;;
*stop\\ *) rm -f /run/active ;;
*) exit ;;
esac
echo "$@" >>/run/done
"""


def is_watched(path):
    """Python keeps bytecode for other packages as it runs them."""
    return not path.startswith(UNWATCHED) and ("tinyoled" in path or "/__pycache__" not in path)


def stanza(name, version, depends=""):
    return (f"Package: {name}\nVersion: {version}\nArchitecture: all\nMulti-Arch: allowed\n"
            f"Maintainer: nobody <nobody@example.invalid>\nDescription: stand-in\n"
            + (f"Depends: {depends}\n" if depends else ""))


class Machine:
    def __init__(self, root):
        self.root = root
        base = packages("installer")
        for name in ("boot", "dev", "home/pi", "proc", "root", "run", "srv/archive", "sys", "tmp"):
            (root / name).mkdir(parents=True)
        for name in ("bin", "lib", "lib64", "sbin"):
            (root / name).symlink_to(f"usr/{name}")
        self.mounts = {path: f"/{path.relative_to(base)}"
                       for pattern in READ_ONLY for path in base.glob(pattern)}
        left_empty = {*self.mounts, *(base / name for name in EMPTIED)}
        # Nothing writes into a file of /usr in place, so links will do for those.
        shutil.copytree(base / "usr", root / "usr", symlinks=True, copy_function=os.link,
                        ignore=lambda folder, names: names if Path(folder) in left_empty else ())
        self.mounts |= {packages(name): packages(name) for name in ("kernel", "kernel-newest")}
        run("cp", "-a", base / "etc", base / "var", root)

        shutil.rmtree(root / "etc/apt/apt.conf.d")
        # An initramfs is slow to make, so only a test that asks gets one.
        (root / "etc/kernel/postinst.d/initramfs-tools").unlink()
        self.write("/etc/initramfs-tools/modules", "tinyoled\n")
        self.write("/etc/initramfs-tools/conf.d/quick", "MODULES=list\nCOMPRESS=gzip\nBUSYBOX=n\n"
                   "COMPRESSLEVEL=1\nRESUME=none\nFSTYPE=none\n")
        self.write("/etc/apt/apt.conf.d/root", 'APT::Sandbox::User "root";\n')
        self.write("/etc/apt/sources.list", "deb [trusted=yes] file:/srv/archive ./\n")
        self.write("/etc/dpkg/dpkg.cfg.d/quick", "force-unsafe-io\n")
        self.write("/etc/passwd", "root:x:0:0::/root:/bin/sh\n")
        self.write("/etc/group", "root:x:0:\n")
        self.write("/var/lib/dpkg/status",
                   stanza("python3", "3.13") + "Status: install ok installed\n")
        self.write("/var/lib/dpkg/info/python3.list", "")
        self.write("/boot/firmware/config.txt", CONFIG)
        self.write("/boot/firmware/overlays/README", "")
        self.write("/boot/config.txt", "This file has moved to /boot/firmware/config.txt\n")
        # Or dpkg would take the folders away with our package.
        for folder in ("usr/src", "usr/lib/modules-load.d", *EMPTIED):
            self.write(f"/{folder}/README", "")
        (root / "etc/dpkg/origins/default").symlink_to("debian")

        (root / "usr/bin/uname").rename(root / "srv/uname")
        self.write("/usr/bin/uname", UNAME, 0o755)
        for name, target in (("awk", "mawk"), ("strip", "aarch64-linux-gnu-strip")):
            (root / "usr/bin" / name).unlink(missing_ok=True)
            (root / "usr/bin" / name).symlink_to(target)
        for name, paths in TOOLS.items():
            paths = [path.relative_to(root) for pattern in paths for path in root.glob(pattern)]
            for path in paths:
                os.renames(root / path, root / "srv/withheld" / path)
            self.offer(name, "11", "\n".join(f"mv /srv/withheld/{p} /{p}" for p in paths))

    def path(self, name):
        return self.root / name.lstrip("/")

    def write(self, name, text, mode=0o644):
        path = self.path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.unlink(missing_ok=True)
        path.write_text(text)
        path.chmod(mode)

    def attempt(self, command, uid=0):
        """Runs a shell command in the clone, if there is one, with no network."""
        mounts = [word for mount in self.mounts.items() for word in ("--ro-bind", *mount)]
        # Not a pipe, which the `sleep` behind dkms's row of dots would hold open for seconds.
        with tempfile.TemporaryFile("w+") as output:
            done = subprocess.run(
                ["bwrap", "--die-with-parent", "--unshare-user", "--unshare-net", "--uid", str(uid),
                 "--gid", str(uid), "--bind", self.root, "/", "--dev", "/dev", "--bind", "/proc",
                 "/proc", "--tmpfs", CACHE, *mounts, "--bind", COMPILED, COMPILED, "--chdir",
                 CLONE if self.path(CLONE).exists() else "/", "/bin/sh", "-ec", command],
                env=ENVIRONMENT, stdin=subprocess.DEVNULL, stdout=output, stderr=output,
                timeout=900)
            output.seek(0)
            done.stdout = output.read()
        return done

    def run(self, command):
        done = self.attempt(command)
        assert done.returncode == 0, f"`{command}` failed:\n{done.stdout[-5000:]}"
        return done.stdout

    def offer(self, name, version, postinst="", depends="", preinst="", prerm=""):
        """Puts a package into the archive."""
        self.write("/srv/package/DEBIAN/control", stanza(name, version, depends))
        for script, text in (("preinst", preinst), ("postinst", postinst), ("prerm", prerm)):
            self.write(f"/srv/package/DEBIAN/{script}", f"#!/bin/sh -e\n{text}\n", 0o755)
        self.run("chmod 755 /srv/package/DEBIAN; dpkg-deb -Znone -b /srv/package /srv/archive")

    def apt(self, words):
        return self.run("(cd /srv/archive; dpkg-scanpackages . >Packages); apt-get -qq update;"
                        f"apt-get -qy {words}")

    def headers_without(self, kernel, options):
        """Returns a folder of links to the kernel's headers, but for its configuration."""
        copy = f"/srv/headers-without-{'-'.join(options)}"
        self.run(f"""
            for folder in . include include/config; do
                [ ! -L {copy}/$folder ] || rm {copy}/$folder; mkdir -p {copy}/$folder
                find -H {kernel.headers}/$folder -mindepth 1 -maxdepth 1 \\
                    -exec ln -st {copy}/$folder {{}} +
            done
            cd {copy}; sed -Ei '/^CONFIG_({"|".join(options)})=/d' .config include/config/auto.conf
            """)
        return copy

    def offer_kernel(self, kernel, flavour="arm64", release=None, needed=(), without=()):
        """Offers a kernel and its headers, and returns the name of the kernel's package."""
        release = release or kernel.release
        modules = f"/usr/lib/modules/{release}"
        # depmod would take long over all of the kernel's modules.
        files = self.path(f"/srv/withheld/{release}/kernel")
        files.mkdir(parents=True)
        for name, data in kernel.own_modules("i2c-dev", *needed).items():
            (files / f"{name}.ko").write_bytes(data)
        for name in ("modules.builtin", "modules.builtin.modinfo", "modules.order"):
            shutil.copy(kernel.modules.parent / name, files.parent)

        headers = self.headers_without(kernel, without) if without else kernel.headers
        hooks = f"run-parts --exit-on-error --arg={release} /etc/kernel"
        # The files come with the unpacking, so both packages' hooks may find them all there.
        self.offer(f"linux-image-{release}", "1", f"depmod {release}; {hooks}/postinst.d",
                   preinst=f"[ ! -d /etc/kernel/preinst.d ] || {hooks}/preinst.d\n"
                           f"mkdir -p {modules}; cp -r /srv/withheld/{release}/* {modules}",
                   prerm=f'[ "$1" = remove ] || exit 0; {hooks}/prerm.d; rm -r {modules}')
        self.offer(f"linux-headers-{release}", "1", f"{hooks}/header_postinst.d",
                   preinst=f"mkdir -p {modules}; ln -s {headers} {modules}/build")
        for part in ("image", "headers"):
            self.offer(f"linux-{part}-{flavour}", release, depends=f"linux-{part}-{release}")
        return f"linux-image-{flavour}"

    def set_running(self, release):
        self.write("/srv/running", f"{release}\n")

    @contextlib.contextmanager
    def running_systemd(self):
        """Yields a function that runs a command, and returns what that asked systemd to do."""
        def verbs(command):
            self.run(f": >/run/done; {command}")
            return re.findall(r"(\S+) tinyoled-dashboard", self.path("/run/done").read_text())

        self.run("mkdir -p /run/systemd/system; mv /usr/bin/systemctl /srv")
        self.write("/usr/bin/systemctl", SYSTEMCTL, 0o755)
        yield verbs
        self.run("rm -rf /run/systemd /run/done /run/active; mv /srv/systemctl /usr/bin")

    def pull(self, changes=None):
        """Commits the work tree's files, with these changes, and pulls them from a git URL."""
        origin = self.path(ORIGIN)
        self.run(f"git init -q -b main {ORIGIN}; git -C {ORIGIN} rm -rq --ignore-unmatch .")
        shutil.copytree(TOP, origin, dirs_exist_ok=True, symlinks=True,
                        ignore=shutil.ignore_patterns(".git", "build", "__pycache__"))
        for name, text in (changes or {}).items():
            self.write(f"{ORIGIN}/{name}", text)
        self.run(f"cd {ORIGIN}; git add -A;"
                 "git -c user.name=test -c user.email=test@example.invalid commit -qm test")
        self.run("git pull -q" if self.path(CLONE).exists()
                 else f"git clone -q file://{ORIGIN} {CLONE}")

    def files(self):
        """Every path but the unwatched, with the mode and content of each file that is new.

        Bytecode has the time of its source in it, so only its path counts.
        """
        found = {}
        for folder, folders, names in os.walk(self.root):
            inside = folder.removeprefix(str(self.root))
            folders[:] = [name for name in folders if is_watched(f"{inside}/{name}")]
            for name in folders + names:
                path = Path(folder, name)
                status = path.lstat()
                is_new = status.st_nlink == 1 and S_ISREG(status.st_mode) and path.suffix != ".pyc"
                if is_watched(f"{inside}/{name}"):
                    found[f"{inside}/{name}"] = is_new and (status.st_mode, path.read_bytes())
        return found


@contextlib.contextmanager
def new_machine():
    COMPILED.mkdir(exist_ok=True)
    # In the cache, as hard links cannot leave its file system.
    with tempfile.TemporaryDirectory(prefix="machine-", dir=CACHE) as root:
        yield Machine(Path(root))
