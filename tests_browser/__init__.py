"""The HTML reports in a real browser. `python -m pytest tests_browser` needs Chromium."""
