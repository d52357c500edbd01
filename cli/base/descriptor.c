#include "descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

void reserve_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

/* Turning O_NONBLOCK off would be simpler, but other processes share that flag. */
bool write_all(int descriptor, const char *bytes, size_t size)
{
    while (size > 0) {
        ssize_t count = write(descriptor, bytes, size);
        if (count >= 0) {
            bytes += count;
            size -= (size_t)count;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

#ifdef __linux__
static ssize_t write_through(void *descriptor, const char *bytes, size_t size)
{
    return write_all(*(const int *)descriptor, bytes, size) ? (ssize_t)size : 0;
}
#else
static int write_through(void *descriptor, const char *bytes, int size)
{
    return write_all(*(const int *)descriptor, bytes, (size_t)size) ? size : -1;
}
#endif

FILE *stream_onto(int *descriptor)
{
#ifdef __linux__
    return fopencookie(descriptor, "w", (cookie_io_functions_t){.write = write_through});
#else
    return fwopen(descriptor, write_through);
#endif
}

const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}
