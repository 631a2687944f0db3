"""What the paper and the solver share: budgets, and the way from orders to certificates."""
