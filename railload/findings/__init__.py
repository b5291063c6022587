"""What each kind of result has to say, worded once for the terminal and the reports."""
