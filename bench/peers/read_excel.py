"""pandas' read_excel with openpyxl, in processor time. The sum of the last column shows that both sides read the same numbers."""
import json
import sys
import time

import pandas as pd

if __name__ == "__main__":
    start = time.process_time()
    total = pd.read_excel(sys.argv[1], engine="openpyxl").iloc[:, -1].sum()
    print(json.dumps({"seconds": time.process_time() - start, "statistic": float(total)}))
