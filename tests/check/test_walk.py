"""The statements of a job, in order and without data."""

from npar.migrate.walk import walk
from npar.procedures.settings import Settings
from npar.runtime.workspace import Workspace
from npar.syntax.tokens import untokenize


def test_macros_inserts_and_repeats_are_expanded_and_comments_kept(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "macros.sps").write_text("DEFINE !start()\nWEIGHT OFF\n!ENDDEFINE.\n")
    job = tmp_path / "job.sps"
    job.write_text(
        "* Why.\nCD 'parts'.\nINSERT FILE='macros.sps'.\n!start.\n"
        "DO REPEAT v=a b.\nCOMPUTE v=1.\nEND REPEAT.\nINCLUDE 'absent.sps'.\n"
    )
    statements = list(walk(job, Workspace(Settings())))
    names = ["COMMENT", "CD", "INSERT", "DEFINE", "WEIGHT", "DO REPEAT", "COMPUTE", "COMPUTE", "INCLUDE"]
    assert [statement.name for statement in statements] == names
    assert [untokenize(statement.tokens) for statement in statements[6:8]] == ["a=1", "b=1"]
    assert [statement.name for statement in statements if statement.fault] == ["INCLUDE"]
