"""The labels of groups, and the lines between blocks."""

import pytest

ROWS = "1,10\n2,14\n3,12\n"


def long_form(*names):
    return "t,v,g\n" + "".join(f"{t}.5,{t * t},{name}\n" for name in names for t in range(3))


@pytest.mark.parametrize(
    ("names", "labels"), [(["1#", "2#"], ["1#", "2#"]), (["1", "2*"], ["g = 1", "g = 2*"])]
)
def test_only_a_bare_number_gets_the_name_of_its_column(read, names, labels):
    assert list(read(long_form(*names), group="g").groups) == labels


@pytest.mark.parametrize("start", ["L" * 62, "L" * 63, "L" * 64, "é" * 40, "long name " * 300])
def test_long_labels_that_differ_at_the_end_stay_apart(read, start):
    names = [f"{start}1", f"{start}2"]
    text = long_form(*names)
    assert list(read(text, group="g").groups) == names
    assert read(text, only=(("g", names[1]),)).lines.tolist() == [5, 6, 7]


@pytest.mark.parametrize("separator", ", ")
@pytest.mark.parametrize("between", ["\n2021\n", "2021\n", "\n300,K\n\n", "\n2,7\n", "\n1\n5,mm\n"])
def test_a_title_that_begins_with_a_number_is_no_block(read, between, separator):
    table = read(f"t,v\n{ROWS}{between}t,v\n{ROWS}".replace(",", separator), blocks=True)
    assert list(table.groups) == ["block 1", "block 2"]
    assert table.x.values.tolist() == [1, 2, 3] * 2


def test_each_block_may_end_in_its_totals(read):
    table = read("\n".join([f"t,v\n{ROWS}Mean,12\n"] * 3), blocks=True)
    assert table.ys[0].values.tolist() == [10, 14, 12] * 3
    assert "left out 2 row(s) of totals between the blocks" in table.notes
