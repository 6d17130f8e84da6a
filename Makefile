# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build

# The user's words reach the scripts through the environment, unexpanded.
override PANEL := $(value PANEL)
override IMAGE := $(value IMAGE)
override SETTINGS := $(value SETTINGS)
override SUITE := $(value SUITE)
override ONLY := $(value ONLY)
export PANEL IMAGE SETTINGS SUITE ONLY

.PHONY: modules lists deb demo check test bench clean help

modules:
	@test -f "$(KDIR)/Makefile" || { \
		echo "tinyoled: no kernel headers in $(KDIR): install them, or set KDIR" >&2; exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)/drivers/tinyoled" modules

lists:
	@PYTHONPATH=python python3 -B -m scripts.lists

deb:
	@scripts/packaging/build-deb

demo:
	@sim/demo

check:
	@sim/env --source python3 -m pytest -q -m check -n auto --dist loadfile </dev/null

test:
	@tests/run

bench:
	@sim/env --source env PYTHONPATH=python:sim:tests python3 -m bench </dev/null

clean:
	rm -rf build
	cd drivers/tinyoled && rm -f *.o */*.o *.ko *.mod *.mod.c .*.o .*.cmd */.*.cmd .*.d */.*.d \
		Module.symvers modules.order

help:
	@echo 'make modules [KDIR=] [ARCH=] [CROSS_COMPILE=] [W=1]  build the driver'
	@echo 'make lists                     renew what is derived from the panels, settings and version'
	@echo 'make deb                       build the tinyoled-dkms package into build'
	@echo 'make demo [PANEL=] [IMAGE=]    photograph virtual panels into build/demo'
	@echo '          [SETTINGS=]          with settings, as in SETTINGS=dither,rotate=90'
	@echo 'make check                     build, KUnit, a panel on each bus, lint of what changed'
	@echo 'make test [SUITE=] [ONLY=]     run all tests, one suite, or those that match ONLY'
	@echo 'make bench                     measure bus time beside ssd130x and luma.oled'
	@echo 'make clean                     remove what was built in the checkout'
