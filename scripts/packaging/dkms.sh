# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For scripts/install and `modules`: the calls to dkms, and the records of skipped kernels.
# It needs progress.sh, and the shell's option pipefail.

RECORDS=/var/lib/tinyoled
DKMS_EXCLUDED=77

# state_of VERSION KERNEL. With some headers, dkms 3.0.10 adds harmless warnings from readelf.
state_of() {
	dkms status -m tinyoled -v "$1" -k "$2" 2>/dev/null
}

# is_built VERSION KERNEL
is_built() {
	[[ $(state_of "$1" "$2") == *": "@(built|installed)* ]]
}

# build_for VERSION KERNEL LOG
# After a failure, the first two lines of LOG are the cause and the cure. `tinyoled status`
# prints them.
build_for() {
	local folder=/var/lib/dkms/tinyoled/$1/build status=0 output

	! is_built "$1" "$2" || return 0
	echo "==> Building tinyoled for Linux $2"
	with_progress "$3" dkms build -m tinyoled -v "$1" -k "$2" </dev/null || status=$?
	[ $status != 0 ] || return 0

	output=$(cat "$3")
	# Older releases of dkms have another status for an excluded kernel.
	if [ $status = $DKMS_EXCLUDED ] || ! dpkg --compare-versions "${2%%[-+]*}" ge 6.1; then
		echo "Linux $2 is older than 6.1, or lacks DRM or backlight support."
		echo "Use another kernel."
		printf '\n%s\n' "$output"
	else
		echo "The driver does not compile for Linux $2."
		echo "Upgrade tinyoled, or boot an older kernel. After a fault such as a full disk," \
			"run scripts/install again or reinstall the package."
		printf '\n%s\n' "$output"
		# If dkms stopped early, this log is another kernel's.
		! grep -qsF "for kernel $2 " "$folder/make.log" || cat "$folder/make.log"
	fi >"$3"
	return 1
}

# install_for VERSION KERNEL
install_for() {
	[[ $(state_of "$1" "$2") != *": installed" ]] || return 0
	echo "==> Installing tinyoled for Linux $2"
	dkms install --force -m tinyoled -v "$1" -k "$2" </dev/null >/dev/null
}

# It may not be in dkms's tree: dkms 3.0.10 drops a version with the last kernel that has it.
remove_from_dkms() {
	[ ! -L "/var/lib/dkms/tinyoled/$1/source" ] || dkms remove -m tinyoled -v "$1" --all >/dev/null
}

# The record of a skipped kernel is its build log. Many Pis keep /var/log in memory.
record_of() {
	echo "$RECORDS/skipped-$1.log"
}

# skip_kernel KERNEL LOG
skip_kernel() {
	{
		echo "tinyoled: warning: skipping Linux $1. Panels stay dark under that kernel."
		sed -n '1,2s/^/  /p' "$2"
		install -D -m 644 "$2" "$(record_of "$1")" && echo "  The log is $(record_of "$1")."
	} >&2
}

# clear_records [KERNEL]
clear_records() {
	[ -d $RECORDS ] || return 0
	find $RECORDS -name "skipped-${1:-*}.log" -delete
	rmdir --ignore-fail-on-non-empty $RECORDS
}

# report_failure LOG: for a build that stops an install. Prints the cause and where the log is.
report_failure() {
	local kept

	kept=$(mktemp --tmpdir tinyoled-build-XXXXXX.log)
	install -m 644 "$1" "$kept"
	tail -n +3 "$1" | tail -n 20
	echo "tinyoled: $(head -n 1 "$1") The log is $kept."
} >&2
