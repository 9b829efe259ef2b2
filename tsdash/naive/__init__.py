"""The forecasts that any model has to beat, as models: NAIVE, SNAIVE and DRIFT."""
