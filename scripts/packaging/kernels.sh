# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For scripts/install and `modules`: which kernels are installed, and their headers' packages.

# A removed kernel often leaves its folder, but not this file.
has_image() {
	[ -f "/lib/modules/$1/modules.builtin" ]
}

# Oldest first.
installed_kernels() {
	local folder

	for folder in /lib/modules/*; do
		! has_image "${folder##*/}" || echo "${folder##*/}"
	done | sort -V
}

has_headers() {
	[ -f "/lib/modules/$1/build/Makefile" ]
}

# What follows the version: rpi-v8, cloud-arm64, or on older Pi images v7l+ or just +.
flavour() {
	sed -E 's/^[0-9.]+(\+[a-z][^-]*)?(-[0-9][^-]*|-rpi[0-9]+)?-?//' <<<"$1"
}

# The kernel's own headers, then the package that brings those of its successors.
header_packages() {
	case $1 in
	*+) echo raspberrypi-kernel-headers ;;
	*) echo "linux-headers-$1 linux-headers-$(flavour "$1")" ;;
	esac
}

# The newest kernel of the running one's flavour, which is what a reboot starts.
next_kernel() {
	local kernel next

	next=$(uname -r)
	for kernel in $(installed_kernels); do
		[ "$(flavour "$kernel")" != "$(flavour "$next")" ] || next=$kernel
	done
	echo "$next"
}

# Whether this is a 64-bit kernel on a 32-bit image, which has no headers for it.
is_foreign() {
	[[ $(flavour "$1") =~ (v8|2712|arm64) ]] && [ "$(dpkg --print-architecture)" = armhf ]
}
