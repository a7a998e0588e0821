import pytest

from varplot.reader.options import ReadOptions
from varplot.reader.table import read_table


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "data.csv"

    def read(content, **request):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(str(path), ReadOptions(**request))

    return read
