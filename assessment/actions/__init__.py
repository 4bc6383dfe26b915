"""What an owner is to do about a result, how soon, and at what cost."""
