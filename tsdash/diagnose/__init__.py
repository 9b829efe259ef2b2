"""The verdict on a fit's residuals, and what to try when a check fails."""
