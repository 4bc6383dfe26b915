"""Ranks structures by what their register says, until their members are described."""
