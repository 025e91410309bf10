"""A refusal needs two plausible readings, a weaker sign gets a note, and earlier records say what has changed."""

import json

import numpy as np
import pandas as pd
import pytest

import horoball as hb

X, Y, Z, W = np.random.default_rng(0).integers(1, 200, (4, 8)) / 512 + 1 / 1024
COUNTS, IDS, WORDS = np.array([3, 1, 4, 1, 5, 9, 2, 6]), np.array([104, 17, 233, 58, 9, 71, 302, 45]), [*"abcdefgh"]


def table(header, *columns, sep=","):
    return "".join(f"{line}\n" for line in [header, *(sep.join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.fixture
def read(tmp_path):
    def run(text, space="euclidean", **options):
        (tmp_path / "file").write_text(text, "utf-8")
        return hb.read_points(tmp_path / "file", space, **options)

    return run


def cases(*rows):
    return pytest.mark.parametrize(("text", "space", "expected"), rows, ids=[repr(row[0][:24]) for row in rows])


@pytest.mark.filterwarnings("error")
@cases(
    (table("x,y,z,w", X, Y, Z, W), "euclidean", [X, Y, Z, W]),
    (table("u,v,w", X, Y, Z), "poincare", [X, Y, Z]),
    (table("height,mass", X, Y), "euclidean", [X, Y]),
    (table("x,y,w", X, Y, np.sqrt(1 + X**2 + Y**2)), "hyperboloid", [X, Y, np.sqrt(1 + X**2 + Y**2)]),
    (table("", [*WORDS[1:], "max"], np.sort(X), np.sort(Y)), "euclidean", [np.sort(X), np.sort(Y)]),
    (table("-1,0", X, Y), "euclidean", [[-1, *X], [0, *Y]]),
    (table("x,y\n#9,0.5", COUNTS, Y), "euclidean", [COUNTS, Y]),
    (table("# id x y", [f"{own:e}" for own in IDS], X, Y, sep=" "), "euclidean", [X, Y]),
    (table("#,x,y", IDS, X, Y), "euclidean", [X, Y]),
    (table("x y weight", X, Y, COUNTS), "euclidean", [X, Y]),
    (table("  [,1] [,2]", [f"[{i + 1},]" for i in range(8)], X, Y, sep=" "), "euclidean", [X, Y]),
    (table("azimuth,distance", Y, X), "polar", [X, Y]),
    (table("theta_i,r_i", Y, X), "polar", [X, Y]),
    (json.dumps({"name": [1, 2], "id": [3, 4], "word": [5, 6]}), "euclidean", [[1, 3, 5], [2, 4, 6]]),
)
def test_a_clear_file_is_read_without_a_word(read, text, space, expected):
    assert np.array_equal(read(text, space).points.T, expected)


@cases(
    (table("a,b,cluster", X, Y, COUNTS), "euclidean", "'cluster'"),
    (table("subject,trial,a,b", COUNTS, IDS, X, Y), "euclidean", "'subject'"),
    (table("x,y,year", X, Y, IDS) * 2, "euclidean", "'year'"),
    (table(",X,V1,V2", range(8), range(8), X, Y), "euclidean", "'X'"),
    (table("# x y n", X, Y, 1.0 * COUNTS, sep=" "), "euclidean", "'n'"),
    (table("x,y,z,w", X, Y, Z, W / W.sum()), "poincare", "'w'"),
    (table("x,y,p", X, Y, W / W.sum()), "poincare", "'p'"),
    (table("1,2", X, Y) * 2, "euclidean", "names of the columns"),
    (table("r,theta", X, Y), "poincare", "polar coordinates"),
    (table("r,theta", X, 900 * Y), "polar", "degrees"),
    (table("# angles are degrees", X, Y), "polar", "degrees"),
    (table("x,y", [*X, X.sum()], [*Y, Y.sum()]), "euclidean", "line 10.*the sums"),
    (table("", ["合计", *WORDS], [X.sum(), *X], [Y.sum(), *Y]), "euclidean", "line 2.*the sums"),
    (table("# name: A", X, Y, sep=" ") + table("# name: B", Z, W, sep=" "), "euclidean", "second variable"),
)
def test_a_second_reading_is_refused(read, text, space, expected):
    with pytest.raises(hb.InputError, match=expected):
        read(text, space)


@cases(
    (table("", IDS, X, Y), "euclidean", "column 1 is unlike"),
    (table("x,y,score", X, Y, Z), "euclidean", "'score'. is unlike"),
    (table("# the last column holds the weights", X, Y, Z), "euclidean", "speaks of weights"),
    (table("0", X), "euclidean", "`header=True`"),
    (pd.DataFrame({"x": X, "y": Y}).T.to_csv(), "euclidean", "named like axes"),
    (table("r,theta", X, 9000 * Y), "polar", "read in radians"),
    (json.dumps({word: [0.5] * 50 for word in WORDS}), "euclidean", "each key is read as a point"),
    (table("x,y", X, Y), "polar", "read as r and theta"),
)
def test_a_weak_sign_gets_a_note(read, text, space, expected):
    with pytest.warns(UserWarning, match=f"note: .*{expected}"):
        read(text, space)


def test_skipping_rows_does_not_pass_over_another_order(read):
    with pytest.raises(hb.InputError, match="another order"):
        read(table("x,y", *np.tile([X, Y], 500)) + table("y,x", Y, X), skip_invalid=True)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_statistics_can_be_left_out_or_kept(read):
    frame = pd.DataFrame({"x": X, "y": Y}, WORDS)
    text = pd.concat([frame, frame.describe()]).to_csv()
    assert read(text, skip_invalid=True).labels.tolist() == WORDS
    assert len(read(text, comments=False).points) == 16


def test_names_of_the_axes_are_not_labels(read):
    with pytest.warns(UserWarning, match="left out: 'names'"):
        assert read(json.dumps({"points": np.c_[X, Y].tolist(), "names": ["x", "y"]})).labels is None


@pytest.mark.parametrize(
    ("text", "flags", "code", "message"),
    [
        (table("u,v,w", X, Y, Z), ["--columns", "1-3"], 0, "verified"),
        (table("x,y,w", X, Y, Z), ["--columns", "1-3"], 0, "--columns='1-3'"),
        (table("id,x,y,w", IDS, X, Y, Z), ["--columns", "2-4"], 0, "--columns='2-4'"),
        (table("1,2", X, Y), ["--no-header"], 0, "--no-header\n"),
        (table("x,y", [*X, X.sum()], [*Y, Y.sum()]), ["--no-comments"], 0, "--no-comments\n"),
        (table("x,y,w", X, Y, Z), ["--columns", "2,1,3"], 1, "is now refused: column 3"),
        (table("nodeId,x,y", IDS, X, Y), ["--columns", "1-3"], 1, "now read as 8 points of 2 values"),
        (table("y,x", X, Y), ["--columns", "2,1"], 1, "If it took other columns"),
        (table(",label,x,y", IDS, [*WORDS[1:], 7], X, Y), ["--labels"], 0, "results.support.label"),
    ],
    ids=[
        "the same",
        "columns",
        "later columns",
        "header",
        "sums",
        "refused",
        "another size",
        "another order",
        "other labels",
    ],
)
def test_a_record_of_the_first_reader(command, tmp_path, text, flags, code, message):
    """The flags make the reading that such a record has without them."""
    (data := tmp_path / "data.csv").write_text(text)
    path = tmp_path / "run.json"
    assert command("solve", "ball", data, "--space", "euclidean", *flags, "--record", path).exit_code == 0
    run = json.loads(path.read_text())
    run["options"] |= dict.fromkeys(("columns", "labels", "header", "comments"))
    path.write_text(json.dumps(run))
    assert (command("verify", path).exit_code == 0) == (message == "verified")
    for name in ("encoding", "comments", "transpose", "triangle"):
        del run["options"][name]
    path.write_text(json.dumps(run))
    result = command("verify", path)
    assert (result.exit_code, message in result.output, "solve again" in result.output) == (code, True, bool(code))
