import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run_and_draw(page):
    pytest.importorskip("matplotlib").use("agg")
    names = {}
    for code in re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8")):
        exec(code, names)
    assert len(names["plt"].gca().lines[0].get_xdata()) > 100
    names["plt"].close("all")
