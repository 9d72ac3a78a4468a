# Closes a DejaGnu run with `N passed, N failed`. An error of the harness counts as a failure, and
# so does a run without tests; runtest's own exit status is in `status`.
/^(PASS|XFAIL):/ { passed++ }
/^(FAIL|XPASS|UNRESOLVED|ERROR):/ { failed++ }
END {
  if (!failed && (status || !passed))
    failed = 1
  printf "%d passed, %d failed\n", passed, failed
  exit failed > 0
}
