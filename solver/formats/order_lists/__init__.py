"""A planner's list of orders in a spreadsheet: a row per car, or per class with a quantity."""
