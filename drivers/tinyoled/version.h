/* SPDX-License-Identifier: GPL-2.0-only */
/* `make lists` copies the version from python/tinyoled/__init__.py. */

#ifndef TINYOLED_VERSION_H
#define TINYOLED_VERSION_H

#define TINYOLED_VERSION "0.2.0"

#endif
