"""The files in samples/ are made up, each in the form of a real export."""

import re
import shlex
from pathlib import Path

import pytest
from support import numbers

from varplot.cli.main import main

SAMPLES = Path(__file__).with_name("samples")
VALUE = r"(?:'[^']*'|[^\s,;]+)"
OPTION = (
    rf"--(?:only|group|na|sheet|dates|decimal|repeated|along)[ =]{VALUE}"
    rf"|(?<=mean )-y {VALUE}"
    r"|--lines \d+:\d+|--date-format '[^']*'|--transpose|--blocks"
)
# No option helps with these. The error says what does.
UNREADABLE = {
    "complex_cells.txt": "a column of its own",
    "formula.xlsx": "open the workbook",
    "header_only.csv": "no rows of data",
    "packed_rows.jdx": "export it as CSV",
    "records.json": "save the data as CSV",
}


def sample(name):
    return lambda path: path.write_bytes((SAMPLES / name).read_bytes())


def advice_in(message):
    """Return the words of each run of options that the message proposes."""
    return [shlex.split(found[0]) for found in re.finditer(rf"(?:(?:{OPTION}) ?)+", message)]


@pytest.mark.parametrize("name", sorted({p.name for p in SAMPLES.iterdir()} - set(UNREADABLE)))
@pytest.mark.sweep
def test_following_any_advice_gives_a_figure(run, tmp_path, capsys, name):
    def follow(words, steps_left):
        status, table, said = run(sample(name), *words)
        if status == 0:
            assert len(table["x"]) >= 3, words
            assert "<svg" in (tmp_path / "f.svg").read_text(encoding="utf-8")
            return
        assert steps_left, said
        assert advice_in(said), said
        for more in advice_in(said):
            follow(words + more, steps_left - 1)

    # Drawing is slow, so only the files that are refused at first are drawn.
    if main([str(SAMPLES / name), "--table", str(tmp_path / "t.csv")]):
        capsys.readouterr()
        follow([], steps_left=2)


@pytest.mark.parametrize("name", UNREADABLE)
def test_a_file_that_no_option_helps_gets_no_advice(run, name):
    status, _, said = run(sample(name))
    assert (status, advice_in(said), UNREADABLE[name] in said) == (2, [], True)


@pytest.mark.parametrize(
    ("command", "labels", "values"),
    [
        ("unnamed_index.csv", ["x", "cases"], [3, 5, 4, 7]),
        ("few_names.csv -y phase", ["f", "phase"], [40, 65, 55]),
        (
            "spaced_header.txt",
            ["Press (Torr)", "Volume @ STP (cc)"],
            [2.25, 6.5, 11.75, 15.5, 17.25],
        ),
        ("two_line_settings.arw", ["x", "y"], [0.1, 0.4, 3.5, 1.2, 0.2]),
        ("log.las -y GR", ["DEPT", "GR"], [45.5, 52, 71.5, 66, 58.5]),
        ("starred.txt", ["tmax (degC)"], [6.5, 7.5, 10.5, 14, 17.5, 20.5, 22]),
        ("hour24.csv --date-format '%m/%d %H:%M:%S'", ["Mar-15"], [8.5, 7.25, 6.5, 6, 5.25, 4.75]),
        ("headed_blocks.csv --blocks", ["block 1", "block 2"], [2, 3, 1, 5, 4, 7]),
    ],
)
@pytest.mark.sweep
def test_labels_and_values(run, tmp_path, command, labels, values):
    name, *words = shlex.split(command)
    assert numbers(run(sample(name), *words)[1]["y"]) == values
    svg = (tmp_path / "f.svg").read_text(encoding="utf-8")
    assert all(f"<!-- {label} -->" in svg for label in labels)


def test_the_default_y_may_be_the_key(run):
    said = run(sample("life.txt"), "--na", "5+")[2]
    mean = ["--repeated", "mean", "-y", "mx"]
    assert advice_in(said) == [["--only", "Age=0"], ["--group", "Age"], mean]
    doses = "".join(f"{t},{dose},{t * dose}\n" for t in range(1, 9) for dose in (0.1, 1, 10))
    assert ["--group", "dose"] in advice_in(run("t,dose,v\n" + doses)[2])


def test_the_advice_to_average_draws_the_values_and_not_the_key(run):
    text = "dose,rep,resp\n" + "".join(f"{d},{r},{d * r}\n" for d in (1, 2, 4) for r in (1, 2, 3))
    table = run(text, *advice_in(run(text)[2])[-1])[1]
    assert numbers(table["y"]) == [1, 2, 3, 2, 4, 6, 4, 8, 12]


def test_measured_values_are_not_advised_as_keys(run):
    said = run(sample("life.txt"), "--na", "5+", "-y", "Age")[2]
    assert not {"--only", "--group"} & {words[0] for words in advice_in(said)}


def test_the_advised_value_is_one_with_a_curve(run):
    text = "site,t,v\nlone,1,5\n" + "".join(
        f"{s},{t},{t * ord(s)}\n" for s in "ab" for t in (1, 2, 3)
    )
    assert advice_in(run(text)[2])[0] == ["--only", "site=a"]


def test_a_jump_is_advised_only_for_two_rows_at_one_x(run):
    assert "--repeated jump" in run("t,v\n1,1\n2,5\n2,9\n3,4\n")[2]
    assert "--repeated jump" not in run("t,v\n1,1\n2,5\n2,9\n2,6\n3,4\n")[2]
