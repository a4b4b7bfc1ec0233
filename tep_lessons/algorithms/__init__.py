"""The planning methods. Each takes a case and returns a record of what it did."""
