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

# Whether it is from rpi-update, or built by hand. Debian 11's packaged kernels end in + too.
is_unpackaged() {
	[[ $1 == *+ ]] && ! dpkg-query -S "/lib/modules/$1" >/dev/null 2>&1
}

# Whether the image has a 32-bit kernel for this Pi. Debian 13's has none for a Pi 4.
has_32_bit_kernel() {
	local image

	case $(tr -d '\0' 2>/dev/null </sys/firmware/devicetree/base/model) in
	*"Pi 4"* | *"Module 4"*) image=kernel7l.img ;;
	*"Pi "[23]* | *"Module 3"* | *"Zero 2"*) image=kernel7.img ;;
	*) return 1 ;;
	esac
	[ -f /boot/firmware/$image ] || [ -f /boot/$image ]
}

# If no package can make the driver build for this kernel, prints the cause, and then the cure.
obstacle_for() {
	if ! has_headers "$1" && grep -qs ^VOLUMIO_VERSION= /etc/os-release; then
		echo "Volumio has no headers for its kernel, so the driver cannot be built."
		echo "Use Raspberry Pi OS, or a player that keeps its packaged kernel."
	elif ! dpkg --compare-versions "${1%%[-+]*}" ge 6.1; then
		echo "the driver needs Linux 6.1 or later, and this is $1."
	elif has_headers "$1"; then
		return 0
	elif is_foreign "$1"; then
		echo "this 32-bit image boots the 64-bit kernel $1, and has no headers for it."
		echo "Use the 64-bit image."
		! has_32_bit_kernel || echo "Or add arm_64bit=0 to config.txt, reboot, and try again."
	elif is_unpackaged "$1"; then
		echo "there are no headers for Linux $1, which is from rpi-update or built by hand."
		echo "Go back to the packaged kernel: run 'sudo apt-get update &&" \
			"sudo apt-get install --reinstall raspi-firmware', reboot, and try again."
	fi
}
