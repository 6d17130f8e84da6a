// SPDX-License-Identifier: GPL-2.0-only
/*
 * Serves the host's requests. A shell command could do them all, but a process
 * is dear under emulation.
 *
 * It talks through QEMU's standard input and output, by semihosting. Such a
 * call stops the whole machine, so no time passes while the host thinks.
 */

#define _GNU_SOURCE
#include <dirent.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/klog.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <linux/types.h>

#define SYSLOG_ACTION_READ_CLEAR	4

enum verb {
	RUN = 'x',	/* the text as a shell command, with the data as its input */
	READ = 'r',	/* the file that the text names */
	WRITE = 'w',	/* the data to that file */
	LIST = 'l',	/* that folder */
	SLEEP = 's',	/* for as many microseconds as the text says */
	TAKE_LOG = 'k',	/* the kernel's, and clear it */
};

struct request {
	__u32 verb;
	__u32 text_size;	/* of the text that follows */
	__u32 input_size;	/* of the data after that */
};

struct reply {
	__u32 status;
	__u32 output_size;
	__u32 errors_size;
};

enum semihosting_call { SYS_OPEN = 1, SYS_WRITE = 5, SYS_READ = 6 };
enum semihosting_mode { MODE_READ = 0, MODE_WRITE = 4 };

static long from_host, to_host;

/* QEMU cannot take a page fault, so all that it reads or writes is in here, and locked. */
static char chunk[1 << 16];

/* A read or a write returns how many bytes it has left undone. */
static long call_host(enum semihosting_call call, long first, long second, long third)
{
	const long arguments[] = { first, second, third };
	long result;

#ifdef __aarch64__
	asm volatile("mov x0, %1; mov x1, %2; hlt #0xf000; mov %0, x0"
		     : "=r" (result) : "r" ((long)call), "r" (arguments) : "x0", "x1", "memory");
#else
	asm volatile("mov r0, %1; mov r1, %2; svc #0x123456; mov %0, r0"
		     : "=r" (result) : "r" ((long)call), "r" (arguments) : "r0", "r1", "memory");
#endif
	return result;
}

static long open_host(enum semihosting_mode mode)
{
	return call_host(SYS_OPEN, (long)chunk, mode, sprintf(chunk, ":tt"));
}

static void *receive(size_t size)
{
	char *data = calloc(1, size + 1);
	long got;

	if (!data)
		err(1, "receive");
	for (size_t done = 0; done < size; done += got) {
		got = size - done < sizeof(chunk) ? size - done : sizeof(chunk);
		got -= call_host(SYS_READ, from_host, (long)chunk, got);
		if (got <= 0)
			errx(1, "the host has gone");
		memcpy(data + done, chunk, got);
	}
	return data;
}

static void send_chunk(size_t size)
{
	for (size_t left = size, before; left;) {
		before = left;
		left = call_host(SYS_WRITE, to_host, (long)chunk + size - left, left);
		if (left >= before)
			errx(1, "the host has gone");
	}
}

static void send_header(const struct reply *reply)
{
	memcpy(chunk, reply, sizeof(*reply));
	send_chunk(sizeof(*reply));
}

static void send_file(int fd, size_t size)
{
	ssize_t got;

	for (size_t done = 0; done < size; done += got) {
		got = pread(fd, chunk, size - done < sizeof(chunk) ? size - done : sizeof(chunk),
			    done);
		if (got <= 0)
			err(1, "reply");
		send_chunk(got);
	}
}

static int write_all(int fd, const void *data, size_t size)
{
	ssize_t put;

	for (size_t done = 0; done < size; done += put) {
		put = write(fd, (const char *)data + done, size - done);
		if (put <= 0)
			return -1;
	}
	return 0;
}

static int copy(int from, int to)
{
	ssize_t got;

	while ((got = read(from, chunk, sizeof(chunk))) > 0)
		if (write_all(to, chunk, got))
			return -1;
	return got;
}

static int run(const char *command, const void *input, size_t size, int output, int errors)
{
	int in = memfd_create("input", MFD_CLOEXEC);
	int status;
	pid_t pid;

	if (write_all(in, input, size) || lseek(in, 0, SEEK_SET))
		err(1, "input");
	/* After fork(), QEMU would write to pages that are shared with the child. */
	pid = vfork();
	if (!pid) {
		dup2(in, STDIN_FILENO);
		dup2(output, STDOUT_FILENO);
		dup2(errors, STDERR_FILENO);
		execl("/bin/sh", "sh", "-c", command, NULL);
		_exit(127);
	}
	close(in);
	if (pid < 0 || waitpid(pid, &status, 0) < 0)
		err(1, "run");
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/* These return 0 or an errno. */
static int access_file(const struct request *request, const char *path, const void *input,
		       int output)
{
	int reading = request->verb == READ;
	int fd = open(path, reading ? O_RDONLY : O_WRONLY | O_CREAT | O_TRUNC, 0755);
	int status = 0;

	if (fd < 0 || (reading ? copy(fd, output) : write_all(fd, input, request->input_size)))
		status = errno;
	close(fd);
	return status;
}

static int list(const char *path, int output)
{
	DIR *folder = opendir(path);
	struct dirent *entry;

	if (!folder)
		return errno;
	while ((entry = readdir(folder)))
		if (entry->d_name[0] != '.')
			dprintf(output, "%s\n", entry->d_name);
	closedir(folder);
	return 0;
}

static int take_log(int output)
{
	static char log[1 << 20];
	int size = klogctl(SYSLOG_ACTION_READ_CLEAR, log, sizeof(log));

	return size < 0 || write_all(output, log, size) ? errno : 0;
}

static void serve(void)
{
	struct request *request = receive(sizeof(*request));
	char *text = receive(request->text_size);
	void *input = receive(request->input_size);
	int output = memfd_create("output", MFD_CLOEXEC);
	int errors = memfd_create("errors", MFD_CLOEXEC);
	struct reply reply;

	switch (request->verb) {
	case RUN:
		reply.status = run(text, input, request->input_size, output, errors);
		break;
	case LIST:
		reply.status = list(text, output);
		break;
	case SLEEP:
		reply.status = usleep(atol(text)) ? errno : 0;
		break;
	case TAKE_LOG:
		reply.status = take_log(output);
		break;
	default:
		reply.status = access_file(request, text, input, output);
	}
	if (reply.status && request->verb != RUN)
		dprintf(errors, "%s", strerror(reply.status));

	reply.output_size = lseek(output, 0, SEEK_END);
	reply.errors_size = lseek(errors, 0, SEEK_END);
	send_header(&reply);
	send_file(output, reply.output_size);
	send_file(errors, reply.errors_size);

	close(errors);
	close(output);
	free(input);
	free(text);
	free(request);
}

int main(void)
{
	const struct reply ready = {};

	if (mlock(chunk, sizeof(chunk)))
		err(1, "mlock");
	from_host = open_host(MODE_READ);
	to_host = open_host(MODE_WRITE);
	send_header(&ready);
	for (;;)
		serve();
}
