"""People's tables, in CSV files and workbooks: from cells, by their headings, to a problem."""
