"""No name is better than a wrong name: which rows are a header, and which columns count rows."""

import pytest

ROWS = "0.1\t20\t-1.0\t7\n0.2\t21\t-1.2\t8\n0.3\t23\t-3.5\t6\n"


@pytest.mark.parametrize(
    "above",
    [
        "Sig1\tTime (min)\nOrgFile\tC:\\data\\run.001\nStartOfData\n",
        "Sample\tsteel\nOperator\tnobody\n",
        "Sample:\tsteel\n",
        "Sample\tsteel\n\n",
    ],
)
def test_a_setting_is_no_header(read, above):
    data = read(above + ROWS)
    assert (data.x.label, data.ys[0].label) == ("", "")
    assert list(data.ys[0].values) == [20, 21, 23]


def test_a_title_with_wide_gaps_is_no_header(read):
    title = "Time - Temperature  /  Length\n"
    data = read(title + "7.03  630.2  0.31\n7.09  630.7  0.35\n7.15  631.4  0.32\n")
    assert (data.x.label, data.ys[0].label) == ("", "")


@pytest.mark.parametrize("names", ["wave\tT\t\t\n", "wave\tT\n"])
def test_a_header_may_name_only_the_first_columns(read, names):
    data = read(names + ROWS)
    assert (data.x.label, data.ys[0].label) == ("wave", "T")


@pytest.mark.parametrize(
    ("names", "between"), [("x\t\ty\t\t\tz", "\t\t"), ("x\t\ty\t\tz", "\t"), ("x\ty\tz", "\t\t")]
)
def test_names_may_be_aligned_with_runs_of_tabs(read, names, between):
    rows = [between.join(row) for row in (("0", "0", "1"), ("1", "4", "2.7"), ("2", "7", "7.4"))]
    data = read("\n".join([names, *rows]), y=("z",))
    assert list(data.ys[0].values) == [1, 2.7, 7.4]


@pytest.mark.parametrize("step", [1, 10, 250])
def test_a_counter_may_have_any_whole_step(read, step):
    rows = [f"{1 + step * n};{n / 10};{force}" for n, force in enumerate([0.4, 3.5, 6.1, 5])]
    data = read("\n".join(["S/No;Time;Force", *rows]))
    assert (data.x.label, data.ys[0].label) == ("Time", "Force")


def test_a_whole_step_alone_makes_no_counter(read):
    assert read("depth,a,b\n10,0.1,4\n20,0.3,3\n30,0.4,5\n").x.label == "depth"


@pytest.mark.parametrize("step", [1, 10])
def test_a_total_under_the_counter_is_left_out(read, step):
    rows = [f"{1 + step * n};{n / 10};{force}" for n, force in enumerate([0.4, 3.5, 6.1, 5])]
    data = read("\n".join(["S/No;Time;Force", *rows, "Total;0.6;15"]))
    assert list(data.ys[0].values) == [0.4, 3.5, 6.1, 5]
