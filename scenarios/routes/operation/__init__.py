"""How the train is worked: driving, reversals, return runs and layovers."""
