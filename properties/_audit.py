from properties._auditing.audit import audit

__all__ = ["audit"]
