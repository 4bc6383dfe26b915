"""The release, which every stored result records as its engine version."""

VERSION = "0.4.0"
