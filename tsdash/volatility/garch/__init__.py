"""The GARCH family: an ARIMA mean and a variance equation, estimated jointly."""
