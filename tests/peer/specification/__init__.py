"""A second reader, written from docs/formats.md and docs/derivations.md alone."""
