"""The guided tours, each a list of links. Their texts are in `pages/lab/tour_texts.py`."""

from typing import NamedTuple


class Tour(NamedTuple):
    title: str
    question: str
    shared: str  # the query of all its stops
    stops: tuple[str, ...]

    def query(self, stop: int) -> str:
        """The link query of a stop; stops are numbered from 1."""
        return f"{self.stops[stop - 1]}&{self.shared}"


_AIRLINE = "transform=log&model=ARIMA(0,1,1)(0,1,1)[12]"
_BOTH = "keep=AR(2)~none~estimate&keep=ARMA(1,1)~none~estimate"
_CHANGES = "d=1&constant=estimate"
TOURS = {
    "lake": Tour(
        "Lake Huron",
        "AR(2) or ARMA(1,1)? When the criteria cannot decide.",
        "data=lake",
        (
            "step=data",
            "step=identify",
            "step=diagnose&model=AR(2)",
            f"step=compare&model=ARMA(1,1)&max_p=3&max_q=3&{_BOTH}",
            f"step=forecast&model=ARMA(1,1)&{_BOTH}",
        ),
    ),
    "airline": Tour(
        "The airline model",
        "From a growing seasonal swing to two coefficients.",
        "data=air_passengers",
        (
            "step=data",
            "step=identify&transform=log",
            "step=identify&transform=log&d=1",
            "step=identify&transform=log&d=1&D=1",
            f"step=diagnose&{_AIRLINE}",
            f"step=forecast&{_AIRLINE}",
        ),
    ),
    "inflation": Tour(
        "US inflation",
        "AIC against BIC: how much is one more term worth?",
        "data=inflation&period=1",
        (
            "step=identify",
            "step=identify&d=1",
            f"step=compare&{_CHANGES}&max_p=0&criterion=aic",
            f"step=compare&{_CHANGES}&max_p=0&criterion=bic",
            "step=diagnose&model=ARIMA(0,1,3)&constant=estimate",
        ),
    ),
    "overshorts": Tour(
        "Fuel tank overshorts",
        "An MA(1) with a cause that you can name.",
        "data=overshorts",
        (
            "step=data",
            "step=identify",
            "step=identify&view=theory&model=MA(1)&constant=sample",
            "step=forecast&model=MA(1)&constant=sample&horizon=7",
        ),
    ),
    "bmw": Tour(
        "BMW returns",
        "Uncorrelated but not independent, so GARCH.",
        "data=bmw&period=1",
        (
            "step=identify",
            "step=identify&view=squares",
            "step=diagnose&model=AR(1)",
            "step=diagnose&model=AR(1)-GARCH(1,1) t",
            "step=forecast&model=AR(1)-GARCH(1,1) t&horizon=60",
        ),
    ),
    "lynx": Tour(
        "Canadian lynx",
        "How two coefficients make a cycle.",
        "data=lynx",
        (
            "step=data",
            "step=identify&transform=log",
            "step=diagnose&transform=log&model=AR(2)",
            "step=forecast&transform=log&model=AR(2)&horizon=40",
        ),
    ),
}
