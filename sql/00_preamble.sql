\echo Use "CREATE EXTENSION pointpattern CASCADE" to load this file. \quit

-- The Makefile joins the numbered files of this folder into the extension's script, and
-- scripts/manual makes docs/reference.md from the comments that they put on each object.
