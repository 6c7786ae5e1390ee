"""Hering's method without the 1970 limits. It shares no state with the line-for-line port."""
