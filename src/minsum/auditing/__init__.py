"""Judge a schedule that anyone made: is it feasible, what does it cost, and how good is that?"""

from minsum.auditing.findings import Audit, Violation
from minsum.auditing.verdict import audit

__all__ = ["Audit", "Violation", "audit"]
