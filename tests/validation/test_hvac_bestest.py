from benchmarks.validation.equipment_cases import bestest


def test_every_case_agrees_with_the_analytical_solution():
    checks = bestest()
    assert len(checks) == 16
    assert [check for check in checks if not check.passed] == []
