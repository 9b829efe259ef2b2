"""Tests of residuals, and the verdict on them."""
