# Adds up the closing lines of all suites in make's output. A target that fails without counting a
# failure, such as a linter or a build step, counts as one; make's exit status is in `status`.
/^([a-z-]+: )?[0-9]+ passed, [0-9]+ failed/ {
  sub(/^[a-z-]+: /, "")
  passed += $1
  failed += $3
  skipped += $5
  counted = $3
}
/^\[  PASSED  \] [0-9]+ test/ { passed += $4 }
/^\[  FAILED  \] [0-9]+ test/ { failed += $4; counted = $4 }

# Python's unittest: "Ran 9 tests in 1s", then "OK" or "FAILED (failures=1, errors=1, skipped=1)".
function count(name) {
  return match($0, name "=[0-9]+") ? substr($0, RSTART + length(name) + 1) + 0 : 0
}
/^Ran [0-9]+ tests? in / { ran = $2 }
ran && /^(OK|FAILED)/ {
  counted = count("failures") + count("errors")
  failed += counted
  skipped += count("skipped")
  ran -= counted + count("skipped")
  passed += ran > 0 ? ran : 0
  ran = 0
}

/^make.*: \*\*\* / {
  problems = problems $0 "\n"
  failed += !counted
  counted = 0
}

END {
  if (!failed && (status || !passed))
    failed = 1
  printf "\n%s%d passed, %d failed", problems, passed, failed
  print skipped ? ", " skipped " skipped" : ""
  exit failed > 0
}
