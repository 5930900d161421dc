"""The managers' report, Excel downloads and the fairness page."""
