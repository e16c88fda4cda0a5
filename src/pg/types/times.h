/* Periods and lags as arguments and results. What has no time zone is read as UTC. */
#ifndef PG_TYPES_TIMES_H
#define PG_TYPES_TIMES_H

#include "pg/runtime/rows.h"

#include "nodes/nodes.h"

#include "core/pattern/pattern.h"

/* Raises an error unless the range, of dates or timestamps, is finite and has a length. */
Period period_from_range(Oid type, Datum value);

void raise_null_period(void) __attribute__((noreturn));

/* Keeps the first period, in place of zeros, and raises an error if a later one differs. */
void accept_period(Period *of_group, Period period);

Datum range_from_period(Period period);

typedef struct TimeReader
{
    bool is_date;
    bool is_local; /* PostgreSQL has put them in the session's zone, without being asked to */
    bool has_offset;
    int64 offset; /* of that zone, at the last time read */
} TimeReader;

/* For a column of this type, whose expression may be NULL. */
TimeReader time_reader(Oid type, const Node *expression);

/* Raises an error unless the time is finite. */
int64 time_from_datum(TimeReader *reader, Datum value);

/* The time of point i; NULL if the pattern has no times. */
void row_time(Rows *rows, const Pattern *pattern, size_t i);

/* An interval in microseconds, with days of 24 hours. Refuses months, and a negative length. */
uint64_t lag_from_interval(const char *name, Datum value);

char *interval_text(Datum value);

/* The argument `pattern`, which must have times; NULL for NULL. */
const Pattern *arg_timed_pattern(Call *call);

#endif
