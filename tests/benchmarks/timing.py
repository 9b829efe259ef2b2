import time
import warnings


def seconds(work, repeats):
    """The fastest of several runs, and the last result."""
    fastest = float("inf")
    with warnings.catch_warnings(action="ignore"):
        for _ in range(repeats):
            start = time.perf_counter()
            result = work()
            fastest = min(fastest, time.perf_counter() - start)
    return fastest, result


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_head(title, *cells):
    print(f"\n{title}\n")
    print_row(*cells)
    print_row(*["---"] * len(cells))
