from tests.support import refused
from tsdash.data.future_regressors import parse_future


def test_typed_future_values_are_never_guessed_at():
    assert parse_future("1.5, 2\n3", 1).tolist() == [[1.5], [2], [3]]
    assert parse_future("1\t2; 3 −4\n", 2).tolist() == [[1, 2], [3, -4]]
    with refused('"1,5" is not a number'):
        parse_future("1,5", 1)
    with refused("Line 2 of the future values has 1 number"):
        parse_future("1 2\n3", 2)
