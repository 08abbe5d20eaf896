import openpyxl
import pytest

from fracepi.data.reader.options import Format
from fracepi.data.sources import File


@pytest.fixture
def read(tmp_path):
    def run(content, region=None, column=None, **options):
        path = tmp_path / f"table{len(list(tmp_path.iterdir()))}"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return File(path, "table", Format(**options)).read(region, column)

    return run
