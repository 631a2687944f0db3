"""The front door. Here input of any form becomes an `Instance`; what lies behind takes only that.

Each function has a module of its own, so that verifying never imports a solver.
"""
