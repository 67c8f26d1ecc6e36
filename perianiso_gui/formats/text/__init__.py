"""Encodings, numbers, cells, literals and workbooks: what every reader builds on."""
