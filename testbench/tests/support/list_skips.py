"""list_skips.py RESULTS.xml [--fail]: says why CTest skipped each test that it did."""

import re
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

# No package holds the real captures, so going without them is never a failure.
NO_CAPTURES = re.compile(r"/shared\S* is absent")


def reason_in(output):
    from_googletest = re.search(r": Skipped\n(.+)", output)
    lines = output.strip().splitlines() or ["no reason given"]
    return from_googletest[1] if from_googletest else lines[-1].removeprefix("skipped: ")


results = Path(sys.argv[1]).read_text()
# CTest writes nothing if it only lists the tests.
cases = ElementTree.fromstring(results).iter("testcase") if results else []
reasons = Counter(reason_in(case.findtext("system-out", "")) for case in cases
                  if case.find("skipped") is not None)
for reason, count in reasons.most_common():
    print(f"{count:4} skipped: {reason}")
if not all(NO_CAPTURES.search(reason) for reason in reasons):
    if "--fail" in sys.argv:
        sys.exit("FAILED: with --no-skips, every test must have its tools.")
    print("scripts/test --all installs the tools that it can.")
