"""The 1970 program in Python: a module for each Fortran file, and a line for each statement.

The comment on a line is its Fortran statement's number. A function takes the arguments that its
subroutine does not merely set, and returns those that it sets. `hering source` shows the two side
by side, and `hering source --check` holds each line to its statement.
"""
