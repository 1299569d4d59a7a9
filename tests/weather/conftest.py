import pytest

from properties.weather import read_weather
from tests.weather.loggers import HEAD


@pytest.fixture
def read(tmp_path):
    def saved(rows, head=HEAD, **options):
        path = tmp_path / "site.csv"
        path.write_text("\n".join([head, *(",".join(map(str, r)) for r in rows)]), "utf-8")
        return read_weather(path, **options)

    return saved
