-- Many tests at once.

CREATE FUNCTION pp_adjust(p_value float8, method text DEFAULT 'bh') RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE C WINDOW IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pp_adjust IS
$$A window function that adjusts each p-value for the number of tests in its partition, whatever the
window's order or frame. Of the rows at or below 0.05, 'bh' expects at most 5% to be false alarms, 'by'
does so however the tests depend on each other, and 'holm' has a chance of at most 5% of even one.
NULLs stay NULL and do not count.
Example: SELECT dataset, p_value, pp_adjust(p_value) OVER () FROM sample, pp_quadrat_test(pattern, 2, 2)
WHERE dataset IN ('cells', 'nztrees', 'redwood', 'swedishpines') ORDER BY dataset;$$;
