#include <stdio.h>

#include "core/checks/lookalikes.h"
#include "support/fixtures.h"

static bool
look_alike(Job *job, const char *a, const char *b)
{
    Lookalikes found;

    assert_success(job, find_lookalikes(job, &(Labels){2, (const char *[]){a, b}}, &found));
    return found.count == 2;
}

static void
case_and_surrounding_spaces_make_no_difference_in_any_alphabet(void **state)
{
    static const char *const pairs[][2] = {{"oak", "OAK"},
                                           {"oak", " oak\t\r\n"},
                                           {"", "  "},
                                           {"Érable", "érable"},
                                           {"ДУБ", "дуб"},
                                           {"ΔΡΥΣ", "δρυς"},
                                           {"oak\u00A0", "oak"},
                                           {"\uFEFFoak", "Oak\u3000"},
                                           {"red oak ", "Red Oak"}};

    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        assert_true(look_alike(*state, pairs[i][0], pairs[i][1]));
}

static void
accents_inner_spaces_and_bytes_of_other_encodings_do(void **state)
{
    static const char *const pairs[][2] = {{"érable", "erable"}, {"red oak", "redoak"},
                                           {"oak", "oaks"},      {"ab", "ba"},
                                           {"kır", "kir"},       {"caf\xE9", "caf\xE8"}};

    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        assert_false(look_alike(*state, pairs[i][0], pairs[i][1]));
}

static void
they_are_grouped_and_named_group_after_group(void **state)
{
    const char *names[] = {"Ash", "Oak", "ash", "elm", "oak", "oak "};
    const uint32_t groups[] = {0, 1, 0, NO_TYPE, 1, 1};
    Job *job = *state;
    Lookalikes found;

    assert_success(job, find_lookalikes(job, &(Labels){6, names}, &found));
    assert_int_equal(found.count, 5);
    assert_memory_equal(found.groups, groups, sizeof groups);
    assert_string_equal(found.names, "\"Ash\", \"ash\", \"Oak\", \"oak\", \"oak \"");
}

static void
many_serial_numbers_are_all_different(void **state)
{
    enum
    {
        COUNT = 200000
    };
    Job *job = *state;
    char(*texts)[12];
    const char **names;

    assert_success(job, ALLOCATE(job, texts, COUNT));
    assert_success(job, ALLOCATE(job, names, COUNT));
    for (int i = 0; i < COUNT; i++)
    {
        (void) snprintf(texts[i], sizeof texts[i], "%d", i);
        names[i] = texts[i];
    }
    assert_success(job, warn_of_lookalikes(job, &(Labels){COUNT, names}));
    assert_int_equal(job->warning_count, 0);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(case_and_surrounding_spaces_make_no_difference_in_any_alphabet),
        JOB_TEST(accents_inner_spaces_and_bytes_of_other_encodings_do),
        JOB_TEST(they_are_grouped_and_named_group_after_group),
        JOB_TEST(many_serial_numbers_are_all_different),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
