"""A problem's rules as arrays, and the kernels that score them.

`terms` restates every kind of rule as four things: cell costs, head counts, row sums and sequences. `build`
packs those into the arrays of `arrays`. `scoring` scores a grid from them, and `incremental` a change to one.
"""
