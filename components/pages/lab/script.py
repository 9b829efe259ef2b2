"""The explorer's process as a Python script."""

from ...analysis.analysis import Analysis
from ...exports.python_script import call


def simulation_script(analysis: Analysis) -> str:
    lab = analysis.state.lab
    process = lab.to_process()
    options = {
        "sigma2": process.sigma2 if process.noise.is_constant else None,
        "errors": process.errors,
    }
    lines = [
        '"""The process in the Lab\'s explorer."""',
        "\nimport tsdash\n",
        "process = "
        f"{call('tsdash.Process', ascii(process.model), ascii(process.params), **options)}",
        f"y = process.simulate({lab.T}, seed={lab.seed})",
        "print(y, process.impulse_response(20), sep='\\n')",
        *["print(process.acf(20), process.pacf(20), sep='\\n')"]
        * process.has_stationary_differences,
    ]
    return "\n".join(lines) + "\n"
