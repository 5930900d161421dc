"""Rules lowered to arrays, and the kernels that score them.

`terms` restates every kind of rule as four things: cell costs, head counts, row_sums and sequences.
`lower` packs those into the arrays of `arrays`, and `scoring` reads them.
"""
