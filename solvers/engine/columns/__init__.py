"""Column generation with diving. A column is one person's row over a window of days.

`region` cuts a part out of a roster. `pricing` finds each person's cheapest row at the covers' prices, by
`table` and `beam`. `master` mixes the rows and moves the prices. `relaxation` runs the two in turn through
`steps`, and `diving` fixes cells until no mix is left.
"""
