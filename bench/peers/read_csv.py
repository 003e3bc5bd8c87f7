"""pandas' read_csv with its defaults. The sum of the last column shows that both sides read the same numbers."""
import sys

import pandas as pd
from timing import report_best

if __name__ == "__main__":
    report_best(lambda: (pd.read_csv(sys.argv[1]).iloc[:, -1].sum(), 0))
