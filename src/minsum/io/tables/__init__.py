"""From a grid of cells to a table of fields. `layout.table_in` leads through the steps.

A header is a guess until the cells agree, and nothing that could change the answer is dropped
without a warning.
"""
