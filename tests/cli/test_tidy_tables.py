"""Tidy and statistical tables. Every piece of advice in a message is run."""

import csv
import datetime as dt
import re
import shlex
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

from varplot.cli.main import main

LONG = "Region,Code,Year,Yield,SD\n" + "".join(
    f"{region},{region[1]},{2000 + n},{base + n * n},1\n"
    for region, base in (("North", 40), ('"Korea, South"', 70), ("=a_$b$", 10))
    for n in range(3)
)
OPTION = r"--(?:only|group|date-format|repeated) (?:'[^']*'|[^\s,;]+)|--transpose"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """The rows of --table, or None after an error; and what went to standard error."""
    monkeypatch.chdir(tmp_path)

    def run(content, options=""):
        if isinstance(content, str):
            Path("d").write_text(content, encoding="utf-8")
        else:
            content.save("d")
        status = main(["d", "--table", "-", *shlex.split(options)])
        out, err = capsys.readouterr()
        return (None if status else list(csv.DictReader(out.splitlines()))), err

    return run


def column(rows, name):
    return [re.sub(r"\.0$", "", row[name]) for row in rows]


def points(result):
    return " ".join(map(":".join, zip(column(result[0], "x"), column(result[0], "y"), strict=True)))


def advice(message):
    """Each run of options in a message."""
    return [found[0].strip() for found in re.finditer(rf"(?:(?:{OPTION}) ?)+", message)]


UNAIDED = {
    "index of years": (",a,b\n1990,5,2\n1991,7,3\n1992,8,4\n", "1990:5 1991:7 1992:8"),
    "counter and a repeating column": (
        "id,a,b\n1,41,7\n2,36,8\n3,12,9\n4,36,5\n",
        "1:41 2:36 3:12 4:36",
    ),
    "counter and noise": (",a,b\n0,41,7\n1,36,8\n2,12,9\n3,38,10\n", "0:41 1:36 2:12 3:38"),
    "counter and a shuffled x": (",t,v\n0,3,9\n1,1,1\n2,4,16\n3,2,4\n", "1:1 2:4 3:9 4:16"),
    "month": ("year,month,v\n1998,12,1\n1999,1,2\n", "1998-12-01:1 1999-01-01:2"),
    "with points": ("year,month,v\n1998.0,12.0,1\n1999.0,1.0,2\n", "1998-12-01:1 1999-01-01:2"),
    "month's name": ("Month,Year,v\nDec,1998,1\nJan,1999,2\n", "1998-12-01:1 1999-01-01:2"),
    "decimal date": (
        "yr,mo,decimal,v\n1998,3,1998.2,5\n1998,4,1998.29,6\n",
        "1998-03-01:5 1998-04-01:6",
    ),
    "day": ("Year,Month,Day,v\n1998,2,28,1\n1998,3,1,2\n", "1998-02-28:1 1998-03-01:2"),
    "day of the year": ("year,day,v\n2000,60,1\n2000,366,2\n", "2000-02-29:1 2000-12-31:2"),
    "quarter": ("year,quarter,v\n1998,4,1\n1999,1,2\n", "1998-10-01:1 1999-01-01:2"),
    "Q": ("year,qtr,v\n1998,Q2,1\n1998,Q3,2\n", "1998-04-01:1 1998-07-01:2"),
    "day as the value": ("year,day\n1998,101\n1999,97\n", "1998:101 1999:97"),
    "tag": ("Data:   y     x\n10.1 70\n14.7 110\n", "70:10.1 110:14.7"),
    "y first": ("y,w,x\n5,1,2\n4,2,3\n", "2:5 3:4"),
    "padding": ("t,v\n0:05:00,1\n0:10:00,2\n0:00:00,\n0:00:00,\n", "300:1 600:2"),
    "a gap twice": ("t,v\n1,1\n1,\n2,\n2,\n3,2\n4,3\n", "1:1 2: 3:2 4:3"),
    "errors": ("t,v\n1,1\n2,#DIV/0!\n#REF!,5\n3,#VALUE!\n4,#NAME?\n5,2\n", "1:1 2: 3: 4: 5:2"),
}


@pytest.mark.parametrize("name", UNAIDED)
def test_right_without_options(run, name):
    content, expected = UNAIDED[name]
    assert points(run(content)) == expected


def test_a_distant_comment_is_no_header(run):
    assert "no header" in run("# Please cite us\n#\n# the sea level by year\n#\n1 2 3\n2 4 5\n")[1]
    assert "y = column 2 'v'" in run("# Please cite\n# t v\n#\n1 2\n2 4\n")[1]


def test_workbooks(run):
    book = openpyxl.Workbook()
    for row in [("t", "v"), (dt.time(22), 1), (dt.time(23), 2), (1, 3), (49.5 / 24, 4)]:
        book.active.append(row)
    book.active["A4"].number_format = book.active["A5"].number_format = "h:mm"
    book.active["T1048576"].font = Font(bold=True)
    assert points(run(book)) == "79200:1 82800:2 86400:3 178200:4"


TWO_WAYS = "sex,place,t,v\n" + "".join(
    f"{s},{p},{t},{t * ord(p)}\n" for s in "fm" for p in "ab" for t in (1, 2)
)
MANY = "who,t,v\n" + "".join(f"p {n},{t},{n + t}\n" for n in range(30) for t in (1, 2))
ADVISED = {
    "long form": (LONG, "", ["--only Region=North", "--group Region"]),
    "row names too": (
        "".join(f"{n or ''},{line}" for n, line in enumerate(LONG.splitlines(True))),
        "",
        ["--only Region=North", "--group Region"],
    ),
    "two columns": (TWO_WAYS, "", ["--only sex=f --only place=a", "--group sex --only place=a"]),
    "one more": (TWO_WAYS, "--group place", ["--only sex=f"]),
    "many": (MANY, "", ["--only 'who=p 0'"]),
    "too many": (MANY, "--group who", ["--only 'who=p 0'"]),
    "numbered": (
        "t,v,rep\n1,5,1\n2,6,1\n1,7,2\n2,8,2\n",
        "",
        ["--only rep=1", "--group rep", "--repeated mean"],
    ),
    "number first": ("mouse,t,v\n7,1,5\n7,2,6\n9,1,7\n9,2,8\n", "", ["--group mouse"]),
    "months": ("1998 11 5\n1998 12 6\n1999 1 7\n", "", ["--date-format '%Y %m'"]),
    "days": ("1998 11 1 5\n1998 11 2 6\n1998 12 1 7\n", "", ["--date-format '%Y %m %d'"]),
    "quarters": (
        "a,b,v\n" + "".join(f"{1998 + n // 4},{n % 4 + 1},{n}\n" for n in range(6)),
        "",
        ["--date-format '%Y %q'"],
    ),
    "year named": ("year,month,v\n1998,11,5\n1998,12,6\n", "-x year", ["--date-format '%Y %m'"]),
    "an empty first series": (
        "who,code,1960,1961,1962\nE,e,,,\nN,n,3,4,6\nS,s,2,3,5\n",
        "",
        ["--transpose"],
    ),
    "tagged years": (
        "who,1960 [YR1960],1961 [YR1961],1962 [YR1962]\nN,3,..,6\nS,2,3,5\n",
        "",
        ["--transpose"],
    ),
}


@pytest.mark.parametrize("name", ADVISED)
@pytest.mark.sweep
def test_the_advice_works(run, name):
    content, given, expected = ADVISED[name]
    rows, message = run(content, given)
    assert rows is None
    assert [one for one in advice(message) if one != "--group draws"] == expected
    for options in expected:
        rows, said = run(content, f"{given} {options} -o f.png")
        assert rows, said


def test_transposed_years_are_x(run):
    assert points(run(ADVISED["tagged years"][0], "--transpose")) == "1960:3 1961: 1962:6"
    assert points(run(ADVISED["an empty first series"][0], "--transpose")) == "1960:3 1961:4 1962:6"


def test_only(run):
    assert points(run(LONG, "--only 'region=korea, south'")) == "2000:70 2001:71 2002:74"
    options = "--only Code=o --only Year=2000.0 --only Year=2002"
    assert points(run(LONG, options)) == "2000:40 2002:44"
    assert (
        "has no 'West'; its values: 'North', 'Korea, South'" in run(LONG, "--only Region=West")[1]
    )
    assert "no row has all" in run(LONG, "--only Region=North --only Code=a")[1]
    assert "such as Region=South" in run(LONG, "--only North")[1]
    assert "is not a column" in run(LONG, "--only Land=North")[1]


@pytest.mark.parametrize(
    "options", ["--error SD", "-y Yield -y SD", "--derivatives", "--along path"]
)
@pytest.mark.sweep
def test_group(run, options):
    Path("text.mplstyle").write_text("svg.fonttype: none")
    content = LONG + "West,w,2001,5,1\n"
    rows, _ = run(content, f"--group Region -o f.svg --style text.mplstyle {options}")
    assert column(rows, "group") == [
        *["North"] * 3,
        *["Korea, South"] * 3,
        *["'=a_$b$"] * 3,
        "West",
    ]
    assert column(rows, "Yield_y" if "-y" in options else "y")[3:6] == ["70", "71", "74"]
    svg = Path("f.svg").read_text(encoding="utf-8")
    assert all(f">{name}" in svg for name in ("North", "Korea, South", "=a_$b$"))
    assert svg.count("opacity: 0.15") >= (4 if "error" in options else 0)


def test_groups_that_are_spelt_alike(run):
    rows, said = run("g,t,v\nRé,1,1\nRe\u0301,2,2\nRÉ.,3,3\n", "--group g")
    assert column(rows, "group") == ["Ré", "Ré", "RÉ."]
    assert "has both 'Ré' and 'RÉ.'" in said


def test_a_closing_row_with_a_period(run):
    assert points(run("a,r\n0,1\n90,2\n180,3\n0,1\n", "--period 360")) == "0:1 90:2 180:3"


def test_two_digit_years_and_bad_formats(run):
    content = "date,v\n681228,1\n690104,2\n"
    assert points(run(content, "--date-format %y%m%d")) == "1968-12-28:1 1969-01-04:2"
    for wrong, fault in (("%y%m%m", "a code twice"), ("%y%K", "%K is not"), ("YYMMDD", "no code")):
        assert fault in run(content, f"--date-format {wrong}")[1]
