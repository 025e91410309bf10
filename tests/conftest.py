import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

from horoball_cli.main import app

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def real_data():
    """The folder of other people's files, which the project does not ship."""
    if "HOROBALL_DATA" not in os.environ:
        pytest.skip("HOROBALL_DATA names no folder of real files")
    return Path(os.environ["HOROBALL_DATA"])


@pytest.fixture
def command():
    return lambda *words, input=None: CliRunner().invoke(app, list(map(str, words)), input, catch_exceptions=False)
