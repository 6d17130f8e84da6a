# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For scripts/install and `uninstall`: what is installed, and how to take it away. It needs dkms.sh.

# The files and folders that an install made, but for the driver's source.
MANIFEST=/usr/share/tinyoled/manifest
PYTHON_PACKAGE=/usr/lib/python3/dist-packages/tinyoled
# shellcheck disable=SC2034 # for the scripts
DASHBOARD=tinyoled-dashboard.service

say() {
	echo "==> $*"
}

die() {
	echo "tinyoled: $*" >&2
	exit 1
}

check_root() {
	[ "$(id -u)" = 0 ] || die "this needs root: run it with sudo"
}

is_installed() {
	[ "$(dpkg-query -Wf '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

has_systemd() {
	command -v systemctl >/dev/null
}

# It does not in an image that is being built.
systemd_runs() {
	[ -d /run/systemd/system ]
}

# Those that dkms has, and those that it has dropped with their last kernel.
dkms_versions() {
	local path

	for path in /var/lib/dkms/tinyoled/*/source /usr/src/tinyoled-*+????????; do
		[ -L "$path" ] || [ -d "$path" ] || continue
		path=${path%/source}
		path=${path##*/}
		echo "${path#tinyoled-}"
	done | sort -u
}

remove_version() {
	remove_from_dkms "$1"
	# Source with no digest in its name was put there by the user.
	[[ $1 != *+???????? ]] || rm -rf "/usr/src/tinyoled-$1"
}

remove_files() {
	local path

	[ -f $MANIFEST ] || return 0
	# With its bytecode, which the manifest does not have.
	rm -rf $PYTHON_PACKAGE
	tac $MANIFEST | while read -r path; do
		if [ -d "$path" ]; then
			rmdir --ignore-fail-on-non-empty "$path"
		else
			rm -f "$path"
		fi
	done
	rm -rf /usr/share/tinyoled
}
