"""Holds release 0.3.0 to two promises: programs written for it still run, and what it stored still opens.

These tests use only what that release offered, and nothing from the other tests, so they also pass in a
checkout of it. A failure here is mended in the product. `freeze.py` wrote the files in `frozen/`.
"""
