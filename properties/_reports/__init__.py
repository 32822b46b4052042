"""Reports as files: an HTML page, JUnit XML and plots. Each writer imports its own library."""

from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from properties._regress.report import RegressReport
    from properties._report import AuditReport
    from properties._search.report import SearchReport
    from properties._verify.report import VerifyReport

Report: TypeAlias = "AuditReport | SearchReport | VerifyReport | RegressReport"
