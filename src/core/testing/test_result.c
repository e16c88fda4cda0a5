#include "core/testing/test_result.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_log.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/base/numeric.h"

/* Beyond this GSL loses digits, and at a million degrees of freedom it is off by a percent. */
#define LARGE_DF 20000

const Word alternative_words[] = {{"two-sided", ALTERNATIVE_TWO_SIDED},
                                  {"clustered", ALTERNATIVE_CLUSTERED},
                                  {"regular", ALTERNATIVE_REGULAR},
                                  {NULL, 0}};

TestResult
test_result(const char *test, const char *alternative)
{
    return (TestResult){.test = test,
                        .statistic = NAN,
                        .df = NAN,
                        .p_value = NAN,
                        .alternative = alternative,
                        .n = NAN,
                        .nsim = NAN};
}

void
test_note(TestResult *result, const char *format, ...)
{
    char remark[sizeof result->note / 2];
    size_t used = strlen(result->note);
    va_list arguments;

    va_start(arguments, format);
    (void) vsnprintf(remark, sizeof remark, format, arguments);
    va_end(arguments);
    (void) snprintf(result->note + used, sizeof result->note - used, "%s%s", used > 0 ? "; " : "",
                    remark);
}

double
roughly(double value)
{
    double unit = pow(10, floor(log10(fabs(value))) - 1);

    return unit > 0 ? unit * round(value / unit) : value;
}

bool
test_has_enough_points(TestResult *result)
{
    if (result->n < TEST_MIN_POINTS)
        test_note(result, "too few points: the test needs %d, not %.0f", TEST_MIN_POINTS,
                  result->n);
    return result->n >= TEST_MIN_POINTS;
}

double
p_value_for(Alternative alternative, double if_clustered, double if_regular)
{
    if (alternative == ALTERNATIVE_TWO_SIDED)
        return smaller(1, 2 * smaller(if_clustered, if_regular));
    return alternative == ALTERNATIVE_CLUSTERED ? if_clustered : if_regular;
}

Tails
normal_tails(double z)
{
    return (Tails){erfc(-z * M_SQRT1_2) / 2, erfc(z * M_SQRT1_2) / 2};
}

/* The first term of Temme's uniform expansion of the incomplete gamma function, for large a. */
static Tails
gamma_tails_of_large_shape(double x, double a)
{
    double mu = (x - a) / a;

    if (mu <= -1)
        return (Tails){0, 1};

    double eta = copysign(sqrt(-2 * gsl_sf_log_1plusx_mx(mu)), mu), z = eta * sqrt(a);
    double c0 = fabs(eta) < 1e-4 ? eta / 12 - 1.0 / 3 : 1 / mu - 1 / eta;
    double rest = c0 * exp(-z * z / 2) / sqrt(2 * M_PI * a);

    return (Tails){larger(gsl_cdf_ugaussian_P(z) - rest, 0),
                   larger(gsl_cdf_ugaussian_Q(z) + rest, 0)};
}

Tails
chi_squared_tails(double statistic, double df)
{
    if (df > LARGE_DF)
        return gamma_tails_of_large_shape(statistic / 2, df / 2);
    return (Tails){gsl_cdf_chisq_P(statistic, df), gsl_cdf_chisq_Q(statistic, df)};
}

Tails
monte_carlo_tails(double observed, const double *simulated, size_t count, size_t stride)
{
    double slack = 1e-12 * fabs(observed);
    size_t defined = 0, at_most = 0, at_least = 0;

    for (size_t i = 0; i < count * stride; i += stride)
    {
        defined += !isnan(simulated[i]);
        at_most += simulated[i] <= observed + slack;
        at_least += simulated[i] >= observed - slack;
    }
    if (isnan(observed) || defined == 0)
        return (Tails){NAN, NAN};
    return (Tails){(1.0 + at_most) / (1.0 + defined), (1.0 + at_least) / (1.0 + defined)};
}
