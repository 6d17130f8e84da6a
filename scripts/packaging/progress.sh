# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For dkms.sh: how long a build has run. On a Pi Zero it takes minutes.

# Seconds between reports. A terminal has one line, which is erased at the end.
TERMINAL_TICK=5
LOG_TICK=30

# Reports the time, until the input ends.
show_progress() {
	local tick=$LOG_TICK end='\n' erase='' start=$SECONDS taken

	[ ! -t 1 ] || tick=$TERMINAL_TICK end='' erase='\r\033[K'
	while read -rt $tick || [ $? -gt 128 ]; do
		taken=$((SECONDS - start))
		printf '%b    %d:%02d so far%b' "$erase" $((taken / 60)) $((taken % 60)) "$end"
	done
	printf %b "$erase"
}

# with_progress LOG COMMAND...
with_progress() {
	# The subshell alone holds the pipe, so nothing that the command leaves behind delays us.
	{
		"${@:2}" >"$1" 2>&1
		exit
	} | show_progress
}
