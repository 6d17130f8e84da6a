/* SPDX-License-Identifier: GPL-2.0-only */
/* Prints the items of a Python dict, for compiler.py to read. */
#include <dlfcn.h>
#include <stdio.h>

#define NUMBER(object, field)	number(#field, (*(object)).field)
#define TEXT(object, field)	text(#field, (*(object)).field)

static void number(const char *key, unsigned int value)
{
	printf("'%s': %u, ", key, value);
}

static void text(const char *key, const char *value)
{
	printf("'%s': '", key);
	for (; value && *value; value++)
		printf(strchr("'\\", *value) ? "\\%c" : "%c", *value);
	printf("', ");
}

/* Prints the name of the global variable at @address. */
static void variable(const char *key, const void *address)
{
	symbol_info info;

	text(key, dladdr(address, &info) ? info.dli_sname : NULL);
}

/* Prints @name as an item of a tuple, if it @applies. */
static void word(const char *name, bool applies)
{
	if (applies)
		printf("'%s', ", name);
}
