"""The trusted core: what `verify` rests on, and beside it the lemma checkers.

It imports only itself and the standard library, and computes exactly.
"""
