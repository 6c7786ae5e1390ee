"""FORTRAN IV in Python: cards to a syntax tree, the tree to code, and storage and FORMAT."""
