/* Numbers with units: sizes, rates, times, prices. */
#ifndef MAKESPAN_QUANTITY_H
#define MAKESPAN_QUANTITY_H

#include "number.h"
#include "run.h"

enum quantity {
    QUANTITY_NONE,
    QUANTITY_COUNT,
    QUANTITY_FACTOR, /* a plain number */
    QUANTITY_SIZE,   /* in bytes */
    QUANTITY_RATE,   /* in bytes a second */
    QUANTITY_TIME,   /* in seconds */
    QUANTITY_AMOUNT, /* in any unit, or a size */
    QUANTITY_SPEED,  /* in any unit, or a rate */
    QUANTITY_PERCENT,
    QUANTITY_PRICE /* for an hour */
};

/* How the values of one column, or of one option, are read. */
struct reading {
    enum quantity quantity;
    struct unit unit; /* of a bare number */
    struct notation notation;
    bool has_unit, rounded;  /* so far */
    bool met_bare, met_unit; /* a value so far had no unit of its own, or had one */
};

enum misreading read_unit(struct text text, enum quantity quantity, struct unit *unit);
enum misreading read_quantity(struct text text, struct reading *reading, fixed *value);

/* Returns the value, or refuses it: `what` is its name in the message. The limit is the largest
 * that the library holds. */
fixed require_quantity(struct text text, struct reading *reading, struct place place,
                       const char *what);

/* Says once in a run that digits were rounded off. *told keeps track. */
void notice_rounding(const struct reading *reading, struct place place, bool *told);

#endif
