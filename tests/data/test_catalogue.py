import numpy as np
import pandas as pd
import pytest

import tsdash
from tests.support import example_path
from tsdash.data.catalogue import EXAMPLES


@pytest.mark.parametrize("name", [name for name in EXAMPLES if not EXAMPLES[name].simulate])
def test_examples_read_as_pandas_reads_them(name):
    expected = pd.read_csv(example_path(name), index_col=0)
    np.testing.assert_allclose(tsdash.read_table(example_path(name)), expected, rtol=1e-12)
