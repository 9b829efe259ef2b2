"""The one verdict on a series' transform, seasons, events, differencing and orders."""
