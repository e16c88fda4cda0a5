-- Pictures as SVG, and the report as HTML.

CREATE FUNCTION pp_plot(pattern pointpattern, title text DEFAULT NULL) RETURNS text
    AS 'MODULE_PATHNAME', 'pp_plot_pattern' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_plot(pointpattern, text) IS
$$A map of a pattern in its region, as a standalone SVG: types by colour and marks by size. Over
20,000 points become an image. In psql, `\g (format=unaligned tuples_only) map.svg` saves it.
Example: SELECT left(pp_plot(trees, 'Trees'), 39) AS svg FROM survey;$$;

CREATE FUNCTION pp_plot(raster raster, title text DEFAULT NULL, units text DEFAULT NULL) RETURNS text
    AS 'MODULE_PATHNAME', 'pp_plot_raster' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_plot(raster, text, text) IS
$$A map of a raster's first band with a colour bar, as a standalone SVG. NODATA is left blank.
`units` names the values beside the bar.
Example: SELECT left(pp_plot(pp_density(trees, 30), 'Trees', 'trees per square metre'), 39) AS svg FROM survey;$$;

CREATE FUNCTION pp_plot(model pp_model, title text DEFAULT NULL) RETURNS text
    AS 'MODULE_PATHNAME', 'pp_plot_model' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_plot(pp_model, text) IS
$$The four-panel residual plot of a model, as a standalone SVG: the points over the fitted intensity,
`pp_lurking` along y and along x, and `pp_residual_density`.
Example: SELECT left(pp_plot(pp_fit(trees, 'x + y')), 39) AS svg FROM survey;$$;

CREATE FUNCTION pp_plot_finish(internal) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_plot_finish IS 'Internal: part of pp_plot.';

DO $$
DECLARE
    form record;
    arguments text;
BEGIN
    FOR form IN VALUES
        ('curve', 'curve pp_curve', $doc$A graph of the rows of a summary function, as a standalone SVG, with a line for each correction.
The rows know neither their statistic nor their units, so `x_label` and `y_label` can name the axes.
Example: SELECT left(pp_plot(l), 39) AS svg FROM survey, pp_l(trees) l;$doc$),
        ('band', 'band pp_band', $doc$A graph of the rows of an envelope, as a standalone SVG.
Example: SELECT left(pp_plot(e), 39) AS svg FROM survey, pp_envelope(trees, 'G', 19, seed => 1) e;$doc$),
        ('variogram', 'bin pp_variogram_bin', $doc$A graph of the rows of `pp_variogram`, as a standalone SVG.
Example: SELECT left(pp_plot(v), 39) AS svg FROM sample, pp_variogram(pattern) v WHERE dataset = 'meuse';$doc$),
        ('fitted_variogram', 'bin pp_variogram_bin, covariance pp_covariance_model',
         $doc$A graph of the semivariances of `pp_variogram`, with the curve of a covariance model.
Example: SELECT left(pp_plot(v, fit), 39) AS svg
FROM sample, pp_fit_variogram(pattern) fit, pp_variogram(pattern) v WHERE dataset = 'meuse';$doc$),
        ('curve_columns', 'r float8, estimate float8, theo float8, correction text',
         $doc$The graph of a curve from columns. Each value of `correction`, which may be any name, is one line.
Example: SELECT left(pp_plot(r, estimate - r, 0, correction), 39) AS svg FROM survey, pp_l(trees);$doc$),
        ('band_columns', 'r float8, observed float8, theo float8, lo float8, hi float8',
         $doc$The graph of an envelope from columns.
Example: SELECT left(pp_plot(r, observed, mean, lo, hi), 39) AS svg
FROM survey, pp_envelope(trees, 'G', 19, seed => 1);$doc$)
    LOOP
        FOREACH arguments IN ARRAY ARRAY[
            form.column2, form.column2 || ', title text',
            form.column2 || ', title text, x_label text, y_label text'
        ] LOOP
            EXECUTE pg_catalog.format($sql$
                CREATE FUNCTION pp_plot_add(internal, %2$s) RETURNS internal
                    AS 'MODULE_PATHNAME', 'pp_plot_add_%1$s' LANGUAGE C IMMUTABLE PARALLEL SAFE;
                COMMENT ON FUNCTION pp_plot_add(internal, %2$s) IS 'Internal: part of pp_plot.';
                CREATE AGGREGATE pp_plot(%2$s) (
                    STYPE = internal, SSPACE = 65536, PARALLEL = SAFE,
                    SFUNC = pp_plot_add, FINALFUNC = pp_plot_finish
                );
                COMMENT ON AGGREGATE pp_plot(%2$s) IS %3$L;
            $sql$, form.column1, arguments, form.column3);
        END LOOP;
    END LOOP;
END
$$;

CREATE FUNCTION pp_report(
    pattern pointpattern, title text DEFAULT NULL, nsim int DEFAULT 99, seed bigint DEFAULT NULL
) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 100000;
COMMENT ON FUNCTION pp_report IS
$$One self-contained HTML page: any warnings, the summary, the map, the heat map, the quadrat test, and
L, G and F with global envelopes from `nsim` simulations, at least 19. Each test has a reading in plain
words.
Example: SELECT left(pp_report(pattern, 'Redwoods', seed => 1), 15) AS html FROM sample
WHERE dataset = 'redwood';$$;
