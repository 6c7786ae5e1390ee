"""The 1970 program line for line in Python: one module for each Fortran file.

A comment of numbers gives the Fortran statements that its line stands for.
"""
