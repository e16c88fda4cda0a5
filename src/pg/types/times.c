#include "pg/types/times.h"

#include "catalog/pg_type.h"
#include "common/int.h"
#include "nodes/primnodes.h"
#include "pgtime.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/rangetypes.h"
#include "utils/timestamp.h"

#include "pg/types/pattern.h"

#define PERIOD_HINT                                                                                \
    "Give the time in which points were sought, such as tstzrange('2024-01-01', '2025-01-01'), "   \
    "or a daterange for dates."

static char *
period_text(Datum value)
{
    return OidOutputFunctionCall(F_RANGE_OUT, value);
}

/* A timestamp has the bits of the timestamptz that reads the same in UTC. */
static int64
microseconds_of(Datum value, bool is_date)
{
    return DatumGetTimestamp(is_date ? DirectFunctionCall1(date_timestamp, value) : value);
}

static bool
is_finite_bound(const RangeBound *bound, bool is_date)
{
    int64 time = bound->infinite ? DT_NOEND : microseconds_of(bound->val, is_date);

    return !TIMESTAMP_NOT_FINITE(time);
}

Period
period_from_range(Oid type, Datum value)
{
    RangeBound lower, upper;
    bool empty, is_date = type == DATERANGEOID;
    Period period = {0};

    range_deserialize(lookup_type_cache(type, TYPECACHE_RANGE_INFO), DatumGetRangeTypeP(value),
                      &lower, &upper, &empty);
    if (!empty && !(is_finite_bound(&lower, is_date) && is_finite_bound(&upper, is_date)))
        raise_invalid(errmsg("the period %s is unbounded", period_text(value)),
                      errhint(PERIOD_HINT));
    if (!empty)
        period = (Period){microseconds_of(lower.val, is_date) + !lower.inclusive,
                          microseconds_of(upper.val, is_date) - !upper.inclusive, !lower.inclusive,
                          !upper.inclusive};
    if (period.start >= period.end)
        raise_invalid(empty ? errmsg("the period is empty")
                            : errmsg("the period %s has no length", period_text(value)),
                      errhint(PERIOD_HINT));
    return period;
}

void
raise_null_period(void)
{
    ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("the period is NULL"),
            errhint(PERIOD_HINT));
}

void
accept_period(Period *of_group, Period period)
{
    if (of_group->start < of_group->end && !period_equal(*of_group, period))
        raise_invalid(errmsg("the rows of one pattern have different periods"),
                      errdetail("One has %s and another %s.",
                                period_text(range_from_period(*of_group)),
                                period_text(range_from_period(period))),
                      errhint("Make a pattern for each period with GROUP BY."));
    *of_group = period;
}

Datum
range_from_period(Period period)
{
    TypeCacheEntry *type = lookup_type_cache(TSTZRANGEOID, TYPECACHE_RANGE_INFO);
    RangeBound lower = {.val = TimestampTzGetDatum(period.start - period.open_start),
                        .inclusive = !period.open_start,
                        .lower = true};
    RangeBound upper = {.val = TimestampTzGetDatum(period.end + period.open_end),
                        .inclusive = !period.open_end};

#if PG_VERSION_NUM >= 160000
    return RangeTypePGetDatum(make_range(type, &lower, &upper, false, NULL));
#else
    return RangeTypePGetDatum(make_range(type, &lower, &upper, false));
#endif
}

TimeReader
time_reader(Oid type, const Node *expression)
{
    const FuncExpr *cast = (const FuncExpr *) expression;

    return (TimeReader){.is_date = type == DATEOID,
                        .is_local = cast != NULL && IsA(cast, FuncExpr) &&
                                    cast->funcformat == COERCE_IMPLICIT_CAST &&
                                    type == TIMESTAMPTZOID};
}

static void
watch_clocks(TimeReader *reader, TimestampTz time)
{
    int64 offset =
        DatumGetTimestamp(DirectFunctionCall1(timestamptz_timestamp, TimestampTzGetDatum(time))) -
        time;

    if (reader->has_offset && offset != reader->offset)
    {
        ereport(WARNING,
                errmsg("the period is a tstzrange, so the times are taken in the zone %s, where "
                       "not every day has 24 hours",
                       pg_get_timezone_name(session_timezone)),
                errhint("Give the period as a daterange or a tsrange, and a day is a day. If the "
                        "zone is meant, cast the times to timestamptz."));
        reader->is_local = false;
    }
    reader->has_offset = true;
    reader->offset = offset;
}

int64
time_from_datum(TimeReader *reader, Datum value)
{
    TimestampTz time = microseconds_of(value, reader->is_date);

    if (TIMESTAMP_NOT_FINITE(time))
        raise_invalid(errmsg("a time must be finite, not %s", timestamptz_to_str(time)),
                      errhint("Leave such rows out with WHERE isfinite(...)."));
    if (reader->is_local)
        watch_clocks(reader, time);
    return time;
}

void
row_time(Rows *rows, const Pattern *pattern, size_t i)
{
    if (points_are_timed(&pattern->points))
        row_datum(rows, TimestampTzGetDatum(pattern->points.times[i]));
    else
        row_null(rows);
}

char *
interval_text(Datum value)
{
    return DatumGetCString(DirectFunctionCall1(interval_out, value));
}

uint64_t
lag_from_interval(const char *name, Datum value)
{
    const Interval *interval = DatumGetIntervalP(value);
    int64 lag;

    if (interval->month != 0)
        raise_invalid(errmsg("%s must have a fixed length, unlike %s", name, interval_text(value)),
                      errhint("Months and years vary in length. Give days, such as '30 days'."));
    if (pg_mul_s64_overflow(interval->day, USECS_PER_DAY, &lag) ||
        pg_add_s64_overflow(lag, interval->time, &lag) || lag < 0)
        raise_invalid(errmsg("%s must be between 0 and %lld days, not %s", name,
                             (long long) (PG_INT64_MAX / USECS_PER_DAY), interval_text(value)));
    return (uint64_t) lag;
}

const Pattern *
arg_timed_pattern(Call *call)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");

    if (pattern != NULL && !points_are_timed(&pattern->points))
        raise_invalid(errmsg("the pattern has no times"),
                      errhint("%s", points_are_plain(&pattern->points)
                                        ? "Make it with pp_pattern_st(geom, region, at, period)."
                                        : CHOOSE_COLUMN_HINT));
    if (pattern != NULL)
        call_check(call, check_planar(call->job, pattern, "this function"));
    return pattern;
}
