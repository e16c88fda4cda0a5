#include "core/checks/check.h"

#include <stdarg.h>
#include <stdio.h>

#include "core/base/sort.h"
#include "core/base/words.h"
#include "core/checks/lookalikes.h"
#include "core/checks/rounding.h"
#include "core/checks/stacks.h"
#include "core/checks/strays.h"
#include "core/pattern/lonlat_points.h"
#include "core/pattern/point_order.h"

#define MAX_FINDINGS (2 * (LISTED_PLACES + 1) + 5)

typedef struct Check
{
    Job *job;
    const Pattern *pattern;
    Findings *findings;
    Addresses addresses;
    Strays strays;
    Rounding rounding;
    bool *is_original, *is_rounded;
    bool *chosen; /* the points of the finding at hand */
} Check;

/* ---- Writing findings ---- */

static Finding *
add_finding(Check *check, const char *kind, uint64_t count)
{
    Finding *finding = &check->findings->items[check->findings->count++];

    *finding = (Finding){kind, .count = count};
    return finding;
}

__attribute__((format(printf, 2, 3))) static void
say(Finding *finding, const char *format, ...)
{
    size_t used = strlen(finding->advice);
    va_list arguments;

    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized) */
    (void) vsnprintf(finding->advice + used, sizeof finding->advice - used, format, arguments);
    va_end(arguments);
}

static void
say_count(Finding *finding, const char *verb_for_one, const char *verb)
{
    say(finding, "%llu %s %s", (unsigned long long) finding->count,
        finding->count == 1 ? "point" : "points", finding->count == 1 ? verb_for_one : verb);
}

static size_t
chosen_at(const Addresses *addresses, size_t address, const bool *chosen)
{
    size_t count = 0;

    for (size_t i = addresses->first[address]; i < addresses->first[address + 1]; i++)
        count += chosen[i];
    return count;
}

/* One finding for all these points; NULL if there are none. */
static Status
add_together(Check *check, const char *kind, const bool *chosen, Finding **finding, size_t *places)
{
    const Addresses *addresses = &check->addresses;
    size_t count = 0;

    *places = 0;
    for (size_t a = 0; a < addresses->count; a++)
    {
        size_t here = chosen_at(addresses, a, chosen);

        TRY(job_poll_step(check->job, a));
        count += here;
        *places += here > 0;
    }
    *finding = count > 0 ? add_finding(check, kind, count) : NULL;
    for (size_t a = 0, seen = 0; count > 0 && a < addresses->count; a++)
    {
        TRY(job_poll_step(check->job, a));
        if (chosen_at(addresses, a, chosen) > 0 &&
            (uint64_t) seen++ * FINDING_MAX_PLACES >=
                (uint64_t) (*finding)->place_count * *places &&
            (*finding)->place_count < FINDING_MAX_PLACES)
            (*finding)->points[(*finding)->place_count++] = addresses->first[a];
    }
    return STATUS_SUCCESS;
}

/* How bad a chosen address is, or 0 if it deserves no finding of its own. */
typedef double (*Gravity)(const Check *check, size_t address);

/* Gives the gravest chosen addresses a finding each, and leaves the others chosen. */
static Status
add_singly(Check *check, const char *kind, Gravity gravity_of,
           void (*advise)(const Check *, Finding *))
{
    const Addresses *addresses = &check->addresses;
    size_t worst[LISTED_PLACES + 1], count = 0;
    double gravities[LISTED_PLACES + 1];

    for (size_t a = 0; a < addresses->count; a++)
    {
        double gravity = check->chosen[addresses->first[a]] ? gravity_of(check, a) : 0;
        size_t k = count;

        TRY(job_poll_step(check->job, a));
        if (gravity == 0)
            continue;
        for (; k > 0 && gravities[k - 1] < gravity; k--)
        {
            gravities[k] = gravities[k - 1];
            worst[k] = worst[k - 1];
        }
        gravities[k] = gravity;
        worst[k] = a;
        count += count < LISTED_PLACES;
    }
    for (size_t k = 0; k < count; k++)
    {
        Finding *finding = add_finding(check, kind, points_at(addresses, worst[k]));

        finding->points[finding->place_count++] = addresses->first[worst[k]];
        memset(check->chosen + finding->points[0], false, finding->count);
        advise(check, finding);
    }
    return STATUS_SUCCESS;
}

static void
say_place(const Check *check, Finding *finding)
{
    size_t i = finding->points[0];

    say(finding, " at %s", name_of_place(check->pattern, i).text);
    if (check->pattern->points.ids != NULL)
        say(finding, ", %sid %lld", finding->count > 1 ? "among them " : "",
            (long long) pattern_id(check->pattern, i));
}

/* ---- Degrees ---- */

static bool
has_round_corners(Box box)
{
    return fmod(box.xmin, 5) == 0 && fmod(box.ymin, 5) == 0 && fmod(box.xmax, 5) == 0 &&
           fmod(box.ymax, 5) == 0;
}

/* Small numbers may be a plot's own, but a plot has its origin at hand, and round sides. */
static bool
looks_like_degrees(Box box)
{
    double across = larger(-box.xmin, box.xmax), up = larger(-box.ymin, box.ymax);
    double remoteness = sqrt(box_distance_squared(box, box_of_point(0, 0))) / diagonal_of(box);

    if (!(up <= 90 && box.xmin >= -180 && box.xmax <= 360) && !(across <= 90 && up <= 180))
        return false;
    if (box.xmin < -150 && box.xmax > 150)
        return true;
    if (box.xmin >= 0 && box.ymin >= 0 && has_round_corners(box))
        return false;
    return remoteness >= (box.xmax < 0 || box.xmin > 100 ? 1 : 3);
}

static Status
check_degrees(Check *check)
{
    const Points *points = &check->pattern->points;
    Box box = check->strays.count > 0 ? EMPTY_BOX : check->pattern->region->box;
    Finding *finding;
    size_t places;

    if (check->pattern->region->projection != NULL)
        return STATUS_SUCCESS;

    /* A region that takes in a stray at (0, 0) tells nothing. */
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(check->job, i));
        check->chosen[i] = true;
        if (check->strays.count > 0 && stray_remoteness(&check->strays, points, i) == 0)
            box = box_union(box, box_of_point(points->x[i], points->y[i]));
    }
    if (!looks_like_degrees(box))
        return STATUS_SUCCESS;
    TRY(add_together(check, "degrees", check->chosen, &finding, &places));
    if (finding == NULL)
        return STATUS_SUCCESS;
    say(finding,
        "The coordinates, about (%.4g, %.4g), look like degrees, but SRID %d has them measured as "
        "lengths on a flat map, which gives wrong distances and areas. If they are longitude and "
        "latitude, use ST_SetSRID(geom, 4326) on the points and the region.",
        (box.xmin + box.xmax) / 2, (box.ymin + box.ymax) / 2, pattern_srid(check->pattern));
    if (larger(-box.ymin, box.ymax) > 90)
        say(finding, " Longitude must come first: swap them with ST_FlipCoordinates.");
    return STATUS_SUCCESS;
}

/* ---- Outside ---- */

static Status
check_outside(Check *check)
{
    const Pattern *pattern = check->pattern;
    bool is_3d = points_are_3d(&pattern->points), is_timed = points_are_timed(&pattern->points);

    if (pattern->outside == 0)
        return STATUS_SUCCESS;

    Finding *finding = add_finding(check, "outside", pattern->outside);

    say_count(finding, "was", "were");
    say(finding,
        " dropped for lying outside the %s. The pattern keeps only the count: find them in the "
        "table with WHERE NOT %s%s. Correct them, or widen the %s if they belong.",
        is_3d      ? (is_timed ? "box or the period" : "box")
        : is_timed ? "region or the period"
                   : "region",
        is_3d ? "geom &&& box::geometry" : "ST_Intersects(geom, region)",
        is_timed ? " OR NOT period @> at" : "", is_3d ? "box" : "region");
    if (pattern->outside > pattern->points.count && !is_timed)
        say(finding, " As most were dropped, see whether x and y are swapped, or in other units.");
    return STATUS_SUCCESS;
}

/* ---- Strays ---- */

static bool
is_at_origin(const Pattern *pattern, size_t i)
{
    double x, y;

    pattern_given_place(pattern, i, &x, &y);
    return x == 0 && y == 0;
}

/* Longitude 0 and latitude 0 is open sea, however near the other points are. */
static bool
is_on_null_island(const Check *check, size_t i)
{
    const Points *points = &check->pattern->points;

    return points->longitudes != NULL && is_at_origin(check->pattern, i) &&
           check->rounding.step == 0 && check->addresses.count > 1;
}

static double
gravity_of_stray(const Check *check, size_t address)
{
    return 1 + stray_remoteness(&check->strays, &check->pattern->points,
                                check->addresses.first[address]);
}

#define STRAY_ADVICE                                                                               \
    "Such points stretch an estimated region and blur a map. Correct the coordinates, or leave "   \
    "the rows out with WHERE or a tighter region."

static void
advise_on_stray(const Check *check, Finding *finding)
{
    double remoteness =
        stray_remoteness(&check->strays, &check->pattern->points, finding->points[0]);

    say_count(finding, "lies", "lie");
    say_place(check, finding);
    if (remoteness > 0)
        say(finding, ", %.*f times as far from the middle of the data as the rest reach",
            remoteness < 10, remoteness);
    say(finding, ". %s%s",
        is_at_origin(check->pattern, finding->points[0])
            ? "Zeros usually mean that the place was not known. "
            : "Look for a wrong digit or sign, or swapped x and y. ",
        STRAY_ADVICE);
}

static Status
check_strays(Check *check)
{
    const Points *points = &check->pattern->points;
    Finding *rest;
    size_t places;

    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(check->job, i));
        check->chosen[i] =
            stray_remoteness(&check->strays, points, i) > 0 || is_on_null_island(check, i);
    }
    TRY(add_singly(check, "stray", gravity_of_stray, advise_on_stray));
    TRY(add_together(check, "stray", check->chosen, &rest, &places));
    if (rest != NULL)
    {
        say_count(rest, "more lies", "more lie");
        say(rest, " far from the rest. %s", STRAY_ADVICE);
    }
    return STATUS_SUCCESS;
}

/* ---- Stacks and repeats ---- */

static double
gravity_of_stack(const Check *check, size_t address)
{
    size_t count = points_at(&check->addresses, address);

    return count > 2 ? (double) count : 0;
}

static void
advise_on_stack(const Check *check, Finding *finding)
{
    say_count(finding, "is", "are stacked");
    say_place(check, finding);
    say(finding, ". A stack looks like a hot spot, so look the place up. If rows without a full "
                 "address were put there, as at a town centre or a police station, leave them "
                 "out. If the events did happen there, keep them.");
}

static Status
check_stacks(Check *check)
{
    size_t before = check->findings->count, places;
    Finding *rest;

    TRY(find_stacks(check->job, &check->addresses, check->is_original, check->rounding.step > 0,
                    check->chosen));
    TRY(add_singly(check, "stacked", gravity_of_stack, advise_on_stack));

    bool are_further = check->findings->count > before;

    TRY(add_together(check, "stacked", check->chosen, &rest, &places));
    if (rest == NULL)
        return STATUS_SUCCESS;
    say_count(rest, "is", "are stacked");
    say(rest,
        " at %zu %splace%s. Tests of clustering count points at one place as a cluster. If the "
        "places stand for streets or districts, draw no conclusion about shorter distances, or "
        "spread the points that far with pp_jitter.",
        places, are_further ? "further " : "", places > 1 ? "s" : "");
    return STATUS_SUCCESS;
}

static Status
check_repeats(Check *check)
{
    const Points *points = &check->pattern->points;
    Finding *finding;
    size_t places;

    for (size_t i = 0; i < points->count; i++)
        check->chosen[i] = !check->is_original[i];
    TRY(add_together(check, "repeated", check->chosen, &finding, &places));
    if (finding == NULL)
        return STATUS_SUCCESS;

    const char *columns[3];
    size_t count = 0;

    if (points->times != NULL)
        columns[count++] = "time";
    if (points->types != NULL)
        columns[count++] = "type";
    if (points->marks != NULL)
        columns[count++] = "mark";
    if (!points_are_plain(points))
    {
        columns[0] = "columns";
        count = 1;
    }
    say_count(finding, "repeats", "repeat");
    say(finding, " another's place");
    for (size_t k = 0; k < count; k++)
        say(finding, "%s%s", k + 1 < count ? ", " : " and ", columns[k]);
    say(finding,
        ", as at %s. Rows that were loaded or joined twice fake clustering%s. If that is what "
        "these are, use pp_deduplicate(pattern). Separate events at one address should stay%s.",
        name_of_place(check->pattern, finding->points[0]).text,
        points->times != NULL ? " and contagion" : "",
        points->times != NULL || !points_are_plain(points)
            ? ""
            : "; with their times, pp_pattern_st tells them apart");
    return STATUS_SUCCESS;
}

/* ---- Rounding and labels ---- */

static Status
check_rounding(Check *check)
{
    const Rounding *rounding = &check->rounding;
    bool in_degrees = check->pattern->region->projection != NULL;
    const char *unit = in_degrees ? " m" : "";
    double digit = pow(10, floor(log10(rounding->step)) - 2);
    double step = rint(rounding->step / digit) * digit;
    Finding *finding = NULL;
    size_t places;

    if (rounding->step > 0)
        TRY(add_together(check, "rounded", check->is_rounded, &finding, &places));
    if (finding == NULL)
        return STATUS_SUCCESS;
    say(finding, "%s", rounding->decimal == 0 ? "At least " : "");
    say_count(finding, "lies", "lie");
    say(finding, " on a grid of ");
    if (rounding->decimal > 0 && in_degrees)
        say(finding, "%g degrees, or ", rounding->decimal);
    say(finding,
        "%s%g%s, which is coarse beside their spacing. Unless they were laid out so, that fakes "
        "both ties and even spacing. "
        "Use finer coordinates if you have them. Otherwise draw no conclusion about distances "
        "under %g%s, or undo the grid with pp_jitter(pattern, %g).",
        in_degrees || rounding->decimal == 0 ? "about " : "", step, unit, 3 * step, unit, step);
    return STATUS_SUCCESS;
}

static Status
check_labels(Check *check)
{
    const Pattern *pattern = check->pattern;
    const char *const *names = pattern->labels.names;
    char list[400] = "";
    uint32_t *meant;
    size_t *counts, places;
    Finding *finding;

    TRY(pattern_count_types(check->job, pattern, &counts));
    TRY(find_misspellings(check->job, &pattern->labels, counts, &meant));
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        uint32_t type = pattern_type(pattern, i);

        TRY(job_poll_step(check->job, i));
        check->chosen[i] = type != NO_TYPE && meant[type] != type;
    }
    TRY(add_together(check, "labels", check->chosen, &finding, &places));
    if (finding == NULL)
        return STATUS_SUCCESS;
    for (size_t type = 0; type < pattern->labels.count; type++)
    {
        size_t used = strlen(list);
        const char *separator = used > 0 ? ", " : "";

        if (meant[type] == type)
            continue;
        if (used + strlen(names[type]) + strlen(names[meant[type]]) + 20 > sizeof list)
        {
            (void) snprintf(list + used, sizeof list - used, "%s...", separator);
            break;
        }
        (void) snprintf(list + used, sizeof list - used, "%s\"%s\" for \"%s\"", separator,
                        names[type], names[meant[type]]);
    }
    say_count(finding, "has", "have");
    say(finding,
        " a type that looks like another spelling of one at least as common: %s. Each spelling "
        "counts as a type of its own. If they mean the same, correct the table; lower(trim(type)) "
        "mends case and surrounding spaces.",
        list);
    return STATUS_SUCCESS;
}

Status
pattern_check(Job *job, const Pattern *pattern, Findings *findings)
{
    Check check = {job, pattern, .findings = findings};

    *findings = (Findings){0};
    TRY(ALLOCATE(job, findings->items, MAX_FINDINGS));
    TRY(points_find_originals(job, &pattern->points, &check.is_original));
    TRY(ALLOCATE(job, check.chosen, pattern->points.count));
    TRY(ALLOCATE(job, check.is_rounded, pattern->points.count));
    TRY(addresses_build(job, pattern, &check.addresses));
    TRY(find_strays(job, pattern, &check.strays));
    TRY(find_rounding(job, &check.addresses, &check.rounding, check.is_rounded));
    TRY(check_degrees(&check));
    TRY(check_outside(&check));
    TRY(check_strays(&check));
    TRY(check_stacks(&check));
    TRY(check_repeats(&check));
    TRY(check_rounding(&check));
    TRY(check_labels(&check));
    tree_free(job, &check.addresses.tree);
    job_free(job, check.addresses.first);
    return STATUS_SUCCESS;
}
