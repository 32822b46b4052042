"""LP_FLM at real size: HiGHS on a small part of it, which grows until it holds an optimum."""
