"""Linear and integer programs: HiGHS proposes, and exact arithmetic decides."""
