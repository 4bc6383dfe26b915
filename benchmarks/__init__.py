"""Speed, measured against a peer or a floor in the same run. Run each as `python -m benchmarks.NAME`."""

import os

# A run's time would otherwise include the forecast that follows it, which has a benchmark of its own.
os.environ.setdefault("HOLDFAST_AUTO_FORECAST", "0")
