/* What every hypothesis test gives, and the ways to a p-value that tests share. */
#ifndef CORE_TESTING_TEST_RESULT_H
#define CORE_TESTING_TEST_RESULT_H

#include "core/base/random.h"
#include "core/base/words.h"

/* The fewest points on which any test is carried out. */
#define TEST_MIN_POINTS 2

/* The columns of the SQL type pp_test. A number that does not apply is NaN. */
typedef struct TestResult
{
    const char *test;
    double statistic, df, p_value;
    const char *alternative; /* or NULL */
    double n, nsim;
    char note[1024];
} TestResult;

/* With no numbers and no note yet. */
TestResult test_result(const char *test, const char *alternative);

/* Adds a remark to the note. A test without a p-value must give its reason here. */
void test_note(TestResult *result, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Rounded to two digits, for a note that prints it with %g. */
double roughly(double value);

/* Whether result->n is at least TEST_MIN_POINTS. If not, the note says so. */
bool test_has_enough_points(TestResult *result);

/* The simulations that a test is asked for. Without any, the stream is not set. */
typedef struct MonteCarlo
{
    size_t count;
    Random random;
} MonteCarlo;

typedef enum Alternative
{
    ALTERNATIVE_TWO_SIDED,
    ALTERNATIVE_CLUSTERED,
    ALTERNATIVE_REGULAR
} Alternative;

extern const Word alternative_words[];

/* From the two one-sided p-values. The two-sided one is twice the smaller. */
double p_value_for(Alternative alternative, double if_clustered, double if_regular);

/* The probabilities of a value at most, and at least, the one observed. */
typedef struct Tails
{
    double lower, upper;
} Tails;

Tails normal_tails(double z);
Tails chi_squared_tails(double statistic, double df);

/*
 * (1 + the simulations at least as extreme) / (1 + their number), over `count` values that stand
 * `stride` apart. NaN ones are left out. Values that differ only by rounding are tied.
 */
Tails monte_carlo_tails(double observed, const double *simulated, size_t count, size_t stride);

#endif
