import pytest

from varplot.cli.main import main


@pytest.fixture
def run(tmp_path, capsys):
    """Run the command on this content. Gives its status, the columns of --table, and stderr."""

    def run(content, *words):
        path = tmp_path / "data"
        content(path) if callable(content) else path.write_text(content, encoding="utf-8")
        status = main([str(path), "--table", "-", "-o", str(tmp_path / "f.svg"), *words])
        said = capsys.readouterr()
        header, *rows = [line.split(",") for line in said.out.splitlines()] or [[]]
        return status, dict(zip(header, zip(*rows, strict=True), strict=True)), said.err

    return run
