"""Saving cases and plans, in the forms that the readers read back."""
