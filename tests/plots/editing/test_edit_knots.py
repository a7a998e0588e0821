"""The knot editor, driven by mouse and key events."""

import gc

import numpy as np
import pytest
from matplotlib.backend_bases import KeyEvent, MouseEvent, NavigationToolbar2
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CubicSpline
from support import X, Y, legend_texts, pixels

import varplot as vp

ONE, TWO = vp.datasets.rpn14_knots()


@pytest.fixture
def drawn(ax):
    return vp.plot(*vp.datasets.rpn14(), ax=ax, label="mine")


def drag(drawn, index, *stops, **options):
    ax = drawn.line.axes
    canvas = ax.figure.canvas
    canvas.draw()
    x, y = drawn.knot_markers.get_xydata()[index]
    moves = [("motion_notify_event", stop) for stop in stops]
    for name, at in [("button_press_event", x), *moves, ("button_release_event", stops[-1])]:
        event = MouseEvent(
            name, canvas, *ax.transData.transform((at, y)), **{"button": 1, **options}
        )
        canvas.callbacks.process(name, event)


def press(ax, key):
    ax.figure.canvas.callbacks.process(
        "key_press_event", KeyEvent("key_press_event", ax.figure.canvas, key)
    )


def send(ax, name, x, y, button=1, **options):
    canvas = ax.figure.canvas
    canvas.draw()
    event = MouseEvent(
        f"button_{name}_event", canvas, *ax.transData.transform((x, y)), button, **options
    )
    canvas.callbacks.process(event.name, event)


def test_two_drags_turn_experiment_1_into_2(drawn):
    seen = []
    editor = vp.edit_knots(drawn, on_change=seen.append)
    drag(drawn, 5, 10.7, 10.1)
    drag(drawn, 6, 12.1)
    assert_allclose(editor.knots, TWO)
    assert len(seen) == 3
    assert_array_equal(seen[-1], drawn.curve.knots)


def test_undo_and_reset(drawn, ax):
    editor = vp.edit_knots(drawn)
    drag(drawn, 5, 10.7, 10.1)
    drag(drawn, 6, 12.1)
    press(ax, "escape")
    assert_allclose(editor.knots, ONE)
    press(ax, "ctrl+z")
    assert_allclose(editor.knots, TWO)
    editor.undo()
    assert_allclose(editor.knots[5:7], [10.1, 13.5])
    editor.undo()
    editor.undo()
    assert_allclose(editor.knots, ONE)


@pytest.mark.parametrize(("index", "to", "low", "high"), [(5, 40, 11.99, 12), (5, -9, 10, 10.01)])
def test_a_knot_stays_in_its_interval(drawn, index, to, low, high):
    editor = vp.edit_knots(drawn)
    drag(drawn, index, to)
    assert low < editor.knots[index] < high


def test_knots_unpin_and_pin_again_but_never_cross(ax):
    drawn = vp.plot([0, 4, 8, 9, 10, 14], [0, 1, 0, np.nan, 1, 0], ax=ax)
    editor = vp.edit_knots(drawn)
    drag(drawn, 1, 6)
    assert editor.knots[1] == pytest.approx(6)
    drag(drawn, 1, 12)
    assert editor.knots[1] == 8
    drag(drawn, 2, 99)
    assert 13.9 < editor.knots[2] < editor.knots[3] == 14


@pytest.mark.parametrize("owner", ["axes", "figure"])
def test_snaps_and_the_legend_follows(drawn, ax, owner):
    def make():
        return (ax if owner == "axes" else ax.figure).legend(loc="lower right", ncols=2, title="T")

    legend, editor = make(), vp.edit_knots(drawn)
    drag(drawn, 5, 10.45)
    assert editor.knots[5] == pytest.approx(10.4, abs=1e-12)
    assert drawn.curve.degrees[4] == 2
    assert legend_texts(legend) == ["mine", "quadratic", "cubic", "data", "knots"]
    followed = pixels(ax.figure)
    legend.remove()
    legend = make()
    assert_array_equal(pixels(ax.figure), followed)
    editor.undo()
    assert legend_texts(legend) == ["mine", "cubic", "data", "knots"]


def test_a_users_entry_with_the_name_of_a_key_stays(drawn, ax):
    ax.plot([], [], "g:", label="quadratic")
    legend, editor = ax.legend(), vp.edit_knots(drawn)
    drag(drawn, 5, 10.45)
    assert legend_texts(legend) == ["mine", "quadratic", "quadratic", "cubic", "data", "knots"]
    editor.undo()
    assert legend_texts(legend) == ["mine", "quadratic", "cubic", "data", "knots"]
    assert legend.legend_handles[1].get_color() == "g"


@pytest.mark.parametrize("held", [{"key": "shift"}, {"modifiers": ["ctrl"]}])
def test_a_modifier_turns_snapping_off(drawn, held):
    editor = vp.edit_knots(drawn)
    drag(drawn, 5, 10.45, **held)
    assert editor.knots[5] == pytest.approx(10.45)


def test_lives_without_a_reference_until_disconnected(drawn):
    vp.edit_knots(drawn)
    gc.collect()
    drag(drawn, 5, 11.5)
    assert drawn.curve.knots[5] == pytest.approx(11.5)
    vp.edit_knots(drawn).disconnect()
    drag(drawn, 5, 10.7)
    assert drawn.curve.knots[5] == pytest.approx(11.5)


@pytest.mark.parametrize("tool", ["pan", "zoom"])
def test_keeps_out_of_the_toolbars_way(drawn, ax, tool):
    editor = vp.edit_knots(drawn)
    drag(drawn, 5, 11.5, button=3)
    getattr(NavigationToolbar2(ax.figure.canvas), tool)()
    drag(drawn, 5, 11.5)
    assert_allclose(editor.knots, ONE)


def test_of_two_curves_only_one_takes_a_shared_knot(drawn, ax):
    editors = [vp.edit_knots(drawn), vp.edit_knots(vp.plot(drawn.curve, ax=ax))]
    drag(drawn, 5, 11.5)
    assert [editor.knots[5] for editor in editors] == pytest.approx([11.5, 11])


@pytest.mark.parametrize("kind", ["log", "dates", "twin"])
def test_other_axes(ax, kind):
    drawn = vp.plot(X.astype(int).astype("M8[D]") if kind == "dates" else X, Y, ax=ax)
    if kind == "log":
        ax.set(xscale="log", yscale="log")
    if kind == "twin":
        ax.twinx()
    editor = vp.edit_knots(drawn)
    drag(drawn, 4, 6.2)
    assert editor.knots[4] == pytest.approx(6.2, abs=0.03)


def test_new_data_clear_the_history(drawn):
    editor = vp.edit_knots(drawn)
    drag(drawn, 5, 11.5)
    drawn.set_data(X, Y, knots="shape")
    editor.undo()
    editor.reset()
    assert_array_equal(editor.knots, vp.Curve(X, Y, "shape").knots)


def test_refuses_what_has_no_knots(ax):
    with pytest.raises(ValueError, match="no knots to edit"):
        vp.edit_knots(vp.plot(CubicSpline(X, Y), ax=ax))
    with pytest.raises(TypeError, match="drawn"):
        vp.edit_knots(ax)


def test_a_profile_in_log_space_is_dragged_along_y(ax):
    drawn = vp.semilogy([1, 3, 2, 4], [1, 10, 100, 1000], ax=ax, along="y")
    editor, canvas = vp.edit_knots(drawn), ax.figure.canvas
    canvas.draw()
    x, y = drawn.knot_markers.get_xydata()[1]
    for name, at in [("button_press_event", y), ("motion_notify_event", 50)]:
        event = MouseEvent(name, canvas, *ax.transData.transform((x, at)), button=1)
        canvas.callbacks.process(name, event)
    assert editor.knots[1] == pytest.approx(50)


@pytest.mark.parametrize(
    ("options", "reason"), [({"period": 12}, "cycle"), ({"along": "path"}, "path")]
)
def test_refuses_cycles_and_paths(ax, options, reason):
    with pytest.raises(ValueError, match=reason):
        vp.edit_knots(vp.plot(X, Y, ax=ax, **options))


def test_a_double_click_adds_a_knot_and_a_right_click_removes_one(ax):
    drawn, seen = vp.plot([0, 1, 2, 3], [0, 1, 0, 1], ax=ax), []
    editor = vp.edit_knots(drawn, on_change=seen.append)
    send(ax, "press", 1.5, 0.5, button=3)  # The only knot of its interval.
    send(ax, "press", -0.1, 0.5, dblclick=True)  # Beyond the data.
    assert (editor.knots.tolist(), seen) == ([0, 1.5, 3], [])
    send(ax, "press", 1.8, 0.9, dblclick=True)
    send(ax, "press", 1.5, 0.5, button=3)
    assert_allclose(editor.knots, [0, 1.8, 3], atol=0.01)
    editor.undo()
    assert_allclose(editor.knots, [0, 1.5, 1.8, 3], atol=0.01)
    editor.undo()
    assert (editor.knots.tolist(), len(seen)) == ([0, 1.5, 3], 4)


def test_a_drag_whose_moves_jupyterlab_kept_still_counts(ax):
    editor = vp.edit_knots(vp.plot([0, 1, 2, 3], [0, 1, 0, 1], ax=ax))
    for stop in (1.51, 1.8):  # A click beside the knot's centre does not move it.
        assert editor.knots[1] == 1.5
        send(ax, "press", 1.51, 0.5, modifiers=["shift"])
        send(ax, "release", stop, 0.5, modifiers=["shift"])
    assert editor.knots[1] == pytest.approx(1.8, abs=0.01)


def test_the_miss_and_the_overshoot_show_until_editing_ends(drawn, ax):
    before, editor = pixels(ax.figure), vp.edit_knots(drawn)
    for knots in (TWO, ONE):
        drawn.set_knots(knots)
        ax.figure.canvas.draw()
        row = vp.metrics(*vp.datasets.rpn14(), {"it": knots})["it"]
        text = f"largest miss {row['max_miss']:.3g}, overshoot {row['overshoot']:.3g}"
        assert [one.get_text() for one in ax.texts] == [text]
    assert repr(editor).startswith("<KnotEditor of knots [7.99, 8.14,")
    assert text in repr(editor)
    editor.disconnect()
    assert_array_equal(pixels(ax.figure), before)


def test_a_backend_without_a_mouse_is_pointed_out():
    with pytest.warns(vp.CurveWarning, match="%matplotlib widget"):
        editor = vp.edit_knots(drawn := vp.plot([0, 1, 2, 3], [0, 1, 0, 1]))
    drag(drawn, 1, 1.8)
    assert editor.knots[1] == pytest.approx(1.8)


def test_a_corner_keeps_its_knot(ax):
    editor = vp.edit_knots(drawn := vp.plot(range(5), [2, 1.5, 0, 1, 3], ax=ax, corners=[2]))
    drag(drawn, 1, 2.4)
    send(ax, "press", 2, 0, button=3)
    assert editor.knots.tolist() == [0, 2, 4]
