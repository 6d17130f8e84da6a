# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For dkms.sh: how far a build has come. On a Pi Zero it takes many minutes.

# Seconds between reports. A terminal has one line, which is erased at the end.
TERMINAL_TICK=5
LOG_TICK=30

files_compiled() {
	local source compiled=0 all=0

	while read -r source; do
		all=$((all + 1))
		[ ! -e "${source%.c}.o" ] || compiled=$((compiled + 1))
	done < <(find "$1" -name '*.c' ! -name '*.mod.c' 2>/dev/null)
	[ $all = 0 ] || echo ", $compiled of $all files compiled"
}

# Reports on the build in a folder, until the input ends.
show_progress() {
	local tick=$LOG_TICK end='\n' erase='' start=$SECONDS taken

	[ ! -t 1 ] || tick=$TERMINAL_TICK end='' erase='\r\033[K'
	while read -rt $tick || [ $? -gt 128 ]; do
		taken=$((SECONDS - start))
		printf '%b    %d:%02d%s%b' "$erase" $((taken / 60)) $((taken % 60)) \
			"$(files_compiled "$1")" "$end"
	done
	printf %b "$erase"
}

# with_progress FOLDER LOG COMMAND...
with_progress() {
	# The subshell alone holds the pipe, so nothing that the command leaves behind delays us.
	{
		"${@:3}" >"$2" 2>&1
		exit
	} | show_progress "$1"
}
