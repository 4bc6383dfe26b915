"""The parts of `benchmarks.service`. They use the ORM, so importing them sets Django up."""

import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
django.setup()
