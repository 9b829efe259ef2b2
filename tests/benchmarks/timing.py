import time
import warnings


def race(contestants, argument, rounds):
    """Each one's fastest time and its result. They take turns, so a busy spell slows them alike."""
    fastest, results = [float("inf")] * len(contestants), [None] * len(contestants)
    with warnings.catch_warnings(action="ignore"):
        for _ in range(rounds):
            for place, contestant in enumerate(contestants):
                start = time.perf_counter()
                results[place] = contestant(argument)
                fastest[place] = min(fastest[place], time.perf_counter() - start)
    return fastest, results


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_head(title, *cells):
    print(f"\n{title}\n")
    print_row(*cells)
    print_row(*["---"] * len(cells))
