/*
 * What the libFuzzer targets share. An input ends in CHOICE_BYTES that pick one use of the value
 * before them, and that use's options. A use may fail with a message, but must not crash or hang.
 */
#ifndef FUZZ_HARNESS_H
#define FUZZ_HARNESS_H

#include <string.h>

#include "core/base/random.h"
#include "core/interaction/interaction.h"
#include "core/model/model.h"
#include "core/partial/partial.h"
#include "core/surface/covariance.h"

#define CHOICE_BYTES 4

/* Each target defines it. The bytes are aligned as a stored value's, with none to spare after. */
Status fuzz_target(Job *job, uint8_t *bytes, size_t length);

/* ---- Choices, in harness.c ---- */

extern Random choices;

size_t choose(size_t count);

#define ONE_OF(array) ((array)[choose(COUNT_OF(array))])

/* A length that suits the region, or at times one far too short or too long. */
double choose_length(const Region *region);

/* NaN, which asks for a default, or such a length. */
double choose_optional_length(const Region *region);

/* Of a few pixels. */
Status choose_grid(Job *job, const Region *region, PixelGrid *grid);

/* NULL if the pattern has no types. */
const char *choose_label(const Pattern *pattern);

typedef Status (*PatternUse)(Job *job, const Pattern *pattern);

/* ---- Checks ---- */

_Noreturn void report_finding(const char *what, const char *detail);

#define REQUIRE(condition) ((condition) ? (void) 0 : report_finding(#condition, ""))

/* Passes on a cancel or a limit. Any other failure is a finding. */
Status require_success(Job *job, Status status, const char *what);

#define MUST(job, call) TRY(require_success(job, call, #call))

bool is_utf8(const char *text);

/* Fails unless PostgreSQL could pass the bytes as text. */
Status text_of_bytes(Job *job, const uint8_t *bytes, size_t length, const char **text);

/* Gives what a function such as pattern_write writes, as a reader. */
#define WRITTEN(job, write, object, reader)                                                        \
    do                                                                                             \
    {                                                                                              \
        ByteWriter measure = {0}, filled = {0};                                                    \
        write(&measure, object);                                                                   \
        TRY(ALLOCATE(job, filled.data, measure.position));                                         \
        write(&filled, object);                                                                    \
        *(reader) = (ByteReader){.data = filled.data, .length = filled.position};                  \
    } while (0)

bool same_bytes(ByteReader a, ByteReader b);

/* ---- The input functions' checks, in accept.c ---- */

Status accept_polygons(Job *job, const Shape *polygons);
Status accept_pattern(Job *job, ByteReader reader, Pattern *pattern);
Status accept_covariate(Job *job, ByteReader reader, Covariate *covariate);
Status accept_model(Job *job, ByteReader reader, Model *model);
Status accept_partial(Job *job, ByteReader reader, Partial *partial);

/* What a function returns must survive a dump and a restore. The model may be NULL. */
Status require_restorable_pattern(Job *job, const Pattern *pattern);
Status require_restorable_model(Job *job, const Model *model);

/* ---- Uses ---- */

/* Where the seeds lie. */
#define USUAL_BOX ((Box){0, 0, 100, 80})

/* A few points with marks and the types "a" and "b". */
Status scatter_in_region(Job *job, const Region *region, Pattern *pattern);
Status scatter_in_box(Job *job, int32_t srid, Box box, Pattern *pattern);

Status use_pattern(Job *job, const Pattern *pattern);
Status use_model(Job *job, const Model *model);
Status use_covariate(Job *job, const Covariate *covariate);
Status use_interaction(Job *job, const Interaction *interaction);
Status use_covariance(Job *job, const Covariance *covariance);
Status use_partial(Job *job, Partial *partial);

/* Parts of use_pattern. */
Status use_marks(Job *job, const Pattern *pattern);
Status simulate_beside(Job *job, const Pattern *pattern);

/* The model may be NULL. */
Status examine_covariate(Job *job, const Pattern *pattern, const Model *model,
                         const Covariate *covariate);

/* Of any family, and then used. The interaction may be NULL. */
Status fit_pattern(Job *job, const Pattern *pattern, const char *formula, Covariates covariates,
                   const Interaction *interaction);

#endif
