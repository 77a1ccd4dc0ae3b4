"""Weather files."""

import pytest

from glazing_core import InputError, compare
from glazing_core.engine.weather import find_weather

from ..build import saved
from ..shared import EXAMPLES


@pytest.mark.parametrize(
    ("keep", "message"),
    [(slice(0, 8 + 240), "needs 12-31"), (slice(0, 8 + 100), "truncated"), (slice(3, 99), "not an EPW")],
)
def test_incomplete_weather_is_refused(tmp_path, keep, message):
    weather = saved(tmp_path, "".join(find_weather("phoenix").read_text().splitlines(True)[keep]), "cut.epw")
    with pytest.raises(InputError, match=message):
        compare(EXAMPLES / "room.idf", weather, tmp_path / "out")
