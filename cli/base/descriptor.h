/* Descriptors as a caller may hand them over: closed, or not blocking. */
#ifndef MAKESPAN_DESCRIPTOR_H
#define MAKESPAN_DESCRIPTOR_H

#include <stdbool.h>
#include <stdio.h>

/* Fills any of 0, 1 and 2 that is closed, so that no file takes its place. Using it still fails. */
void reserve_standard_descriptors(void);

/* Writes all the bytes, and waits for a slow reader. Returns false, with errno, if it cannot. */
bool write_all(int descriptor, const char *bytes, size_t size);

/* A stream that writes as write_all() does, or NULL if memory runs out. The number must last as
 * long as the stream, and closing the stream leaves it open. */
FILE *stream_onto(int *descriptor);

/* Where temporary files go: TMPDIR, or else /tmp. */
const char *temporary_folder(void);

#endif
