/* What the three contest statements say of their input. */
#ifndef MAKESPAN_STATEMENTS_H
#define MAKESPAN_STATEMENTS_H

#include "models/model.h"

/* In the order of CONTEST_WORDS. */
enum contest_kind { DOWNLOAD, SCHEDULER, GROUANTS };

struct field {
    const char *name;
    uint64_t least, most;               /* what can be solved */
    uint64_t stated_least, stated_most; /* what --strict allows */
    bool is_size;                       /* in megabytes, with decimals; the others are whole */
};

enum { HEADER_FIELDS = 3, ROW_FIELDS = 2, MEGABYTE = 1000000 };

/* A case is a header, which begins with the number of rows, and then those rows. */
struct statement {
    const struct model *model;
    const char *things;
    struct field cases; /* its name is NULL if the file does not begin with their number */
    struct field header[HEADER_FIELDS];
    enum option header_options[HEADER_FIELDS - 1];
    struct field row[ROW_FIELDS];
};

extern const struct statement statements[];

#endif
