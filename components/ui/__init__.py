"""Cards, tables, controls and the glossary, from which views are built."""
