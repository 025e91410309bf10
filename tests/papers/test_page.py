"""The committed report in headless Chromium, with JavaScript off. HOROBALL_BROWSER may name the program."""

import json
import os
import shutil
from collections import Counter
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

REPORT = Path(__file__).parents[2] / "reports" / "index.html"
RECORDS = json.loads(REPORT.with_name("claims.json").read_text("utf-8"))["claims"]
A4_TEXT_WIDTH = 700  # in CSS pixels


@pytest.fixture(scope="module")
def browser():
    path = shutil.which(os.environ.get("HOROBALL_BROWSER", "chromium"))
    if path is None:
        assert "HOROBALL_BROWSER" not in os.environ
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture
def visit(browser):
    context, requests = browser.new_context(java_script_enabled=False, offline=True), []
    context.set_default_timeout(120_000)
    context.on("request", lambda request: requests.append(request.url))

    def visit(width=1280, height=800, path=REPORT):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.goto(path.as_uri())
        return page

    yield visit
    context.close()
    assert all(url.startswith(("file:", "data:")) for url in requests)


def each(page, selector, expression):
    return page.eval_on_selector_all(selector, f"all => all.map(e => {expression})")


def shown_claims(page, key):
    return [name for name in each(page, f"#claims-{key} article", "e.checkVisibility() && e.id") if name]


def test_the_first_screen_has_the_counts_and_the_findings(visit):
    page = visit()
    counts = Counter((record["id"].partition(".")[0], record["verdict"]) for record in RECORDS)
    counts += Counter((record["id"].partition(".")[0], "errata") for record in RECORDS if record["erratum"])
    verdicts = [text.split()[-1] for text in each(page, ".counts thead span", "e.textContent")]
    keys = [target.removeprefix("#claims-") for target in each(page, ".counts a", "e.hash")]
    assert each(page, ".counts td", "+e.textContent") == [counts[key, verdict] for key in keys for verdict in verdicts]
    assert 5 <= len(bottoms := each(page, "#findings li", "e.getBoundingClientRect().bottom")) <= 8
    assert max(bottoms) <= 800
    assert min(each(page, "img", "e.naturalWidth")) > 0


def test_the_filter_works_by_mouse_and_keyboard_and_never_hides_a_linked_claim(visit):
    page, own = visit(), [record for record in RECORDS if record["id"].startswith("wl.")]

    def having(verdict):
        return [record["id"] for record in own if record["verdict"] == verdict]

    assert shown_claims(page, "wl") == [record["id"] for record in own]
    page.click("label[for=show-wl-refuted]")
    assert shown_claims(page, "wl") == having("refuted")
    assert sum(each(page, "#claims-wl .index li", "e.checkVisibility()")) == len(having("refuted"))
    page.keyboard.press("ArrowLeft")
    assert shown_claims(page, "wl") == having("tested")
    page.click("#erratum-wl\\.eq-11 a[href='#wl.eq-11-corrected']")
    assert set(shown_claims(page, "wl")) == {*having("tested"), "wl.eq-11-corrected"}


@pytest.mark.parametrize(("width", "beside"), [(1280, True), (340, False)])
def test_the_page_fits_the_screen_and_errata_stand_side_by_side_where_there_is_room(visit, width, beside):
    page = visit(width)
    each(page, "details", "e.open = true")
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert set(each(page, ".sides", "e.children[0].offsetTop == e.children[1].offsetTop")) == {beside}


def test_print_cuts_nothing_off_and_opens_every_kernel(visit):
    page = visit(A4_TEXT_WIDTH)
    assert not any(each(page, "details pre", "e.checkVisibility()"))
    page.emulate_media(media="print")
    assert all(each(page, "details .target pre", "e.checkVisibility()"))
    too_wide = (
        "e.scrollWidth > e.clientWidth + 2 && e.closest('article').innerText.slice(0, 40) + e.innerText.slice(0, 40)"
    )
    assert [text for text in each(page, ".formula, .wide, pre", too_wide) if text] == []


def test_each_verdict_has_a_sign_and_a_word_besides_its_colour(visit):
    badges = set(map(tuple, each(visit(), ".verdict", "[e.classList[1], ...e.textContent.split(' ')]")))
    assert all(kind == word for kind, _, word in badges)
    assert len({sign for _, sign, _ in badges}) == len(badges) == 5


def test_a_users_text_makes_no_element(visit, command, tmp_path):
    text = "</title></style><img src=x><script>1</script>"
    (tmp_path / "mine.py").write_text(
        f'"""{text}\n{text}"""\nimport horoball as hb, horoball_derive as hd\n'
        f"@hd.claim(hb.Euclidean(1), t=hd.Real(0, 1), samples=20, latex=r'\\text{{{text}}} &#x3c;img&#x3e;')\n"
        f'def false(M, t):\n    """{text}\n    {text}"""\n    return t, -1\n'
    )
    assert command("report", tmp_path / "mine.py", "--out", tmp_path).exit_code == 1
    page = visit(path=tmp_path / "index.html")
    assert each(page, "img, script", "e.tagName") == []
    assert text in page.inner_text("#findings")
