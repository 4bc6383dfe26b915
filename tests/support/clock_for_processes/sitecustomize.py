"""Python loads this as it starts, which puts a test's own processes on the tests' calendar."""

import os
import time

import time_machine

time_machine.travel(float(os.environ["HOLDFAST_TEST_CLOCK_OFFSET"]) + time.monotonic()).start()
# The clock starts to run when it is first read.
time.time()
