"""How a result shows in a notebook."""

import importlib
from typing import Any


class Displayed:
    """Gives a result its tables and figures.

    They come from the Dash side, which is imported by name and on first use: it is slow to import,
    and joins this package only when installed.
    """

    def plot(self, kind: str | None = None, **options: Any) -> Any:
        """One of the dashboard's figures of this result, as a Plotly `Figure`.

        Fit: "forecast" (the default; it takes the keywords of `forecast`), "residuals", "acf" and
            "pacf" (of the residuals; they take `lags`), "qq", "roots" or "volatility".
        VarFit and VecmFit: "responses" (it takes the keywords of `responses`), or "forecast"
            (of one `series`).
        DccFit: "correlations" or "volatility".
        Identification: "acf" or "pacf" (they take `lags`), or "series", after its differences.
        Forecast: "forecast". Grid: "criterion".
        """
        figures = importlib.import_module("tsdash.components.exports.notebook.figures")
        return figures.plot(self, kind, options)

    def _repr_html_(self) -> str:
        return importlib.import_module("tsdash.components.exports.notebook.tables").as_html(self)
