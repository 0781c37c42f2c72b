import pandas as pd
import pytest
from IPython.core.interactiveshell import InteractiveShell

import npar
from jobs import cell

TEST = "NPAR TESTS /M-W=x BY g(1,2)."


@pytest.fixture
def frame():
    """The groups do not overlap, so U is 0."""
    return pd.DataFrame({"x": [1.0, 2.0, 3.0, 4.0], "g": [1, 1, 2, 2]})


def test_a_session_keeps_its_state_and_leaves_the_frame_alone(frame):
    original = frame.copy()
    session = npar.Session(data=frame)
    session.run("DEFINE !twice () COMPUTE x=x*2. !ENDDEFINE.")
    assert session.run("!twice.").summary == "Commands: 1 run, 0 skipped, 0 failed, 0 withheld."
    assert session.to_frame()["x"].tolist() == [2, 4, 6, 8]
    pd.testing.assert_frame_equal(frame, original)


def test_a_failed_command_is_a_message_unless_strict(frame):
    output = npar.run("WRONG.\n" + TEST, frame)
    assert not output.ok
    assert cell(output.tables["Test Statistics"], "Mann-Whitney U").value == 0
    with pytest.raises(npar.NparError, match=r"<syntax>:1:1: 'WRONG'"):
        npar.run("WRONG.\n" + TEST, frame, strict=True)


@pytest.mark.parametrize("options", [{"spss_version": "26"}, {"seed": -1}, {"data": [1, 2]}, {"encoding": "klingon"}])
def test_a_bad_option_is_refused(options):
    with pytest.raises(npar.NparError):
        npar.Session(**options)


def test_every_public_name_resolves():
    assert all(getattr(npar, name) for name in npar.__all__)


def test_the_cell_magic_runs_on_a_frame_and_keeps_state(frame, tmp_path):
    shell = InteractiveShell(ipython_dir=str(tmp_path), user_ns={"frame": frame})
    shell.run_line_magic("load_ext", "npar")
    shell.run_cell_magic("npar", "frame --spss-version 27", "SELECT IF x>1.")
    output = shell.run_cell_magic("npar", "", TEST)
    assert cell(output.tables["Ranks"], "Total", "N").value == 3
    assert "<table" in output._repr_html_()


def test_a_report_shows_the_syntax_but_not_inline_data():
    page = npar.run("DATA LIST FREE /salary.\nBEGIN DATA\n98765\nEND DATA.").to_html()
    assert "DATA LIST FREE" in page
    assert "98765" not in page
