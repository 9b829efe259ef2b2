"""The view of each step: a function from an `Analysis` to components."""

from . import compare, data, diagnose, forecast, identify

VIEWS = {
    "data": data.view,
    "identify": identify.view,
    "compare": compare.view,
    "diagnose": diagnose.view,
    "forecast": forecast.view,
}
