import pytest
from hypothesis import given
from hypothesis import strategies as st

from carpool_gui.ui.tables.clipboard import block_html, block_text, read_block


@pytest.mark.parametrize(
    ("text", "block"),
    [
        ("a\tb\r\nc\td\r\n", [["a", "b"], ["c", "d"]]),
        ("a\tb\rc\td", [["a", "b"], ["c", "d"]]),
        ("a\t\r\n\t\r\n", [["a", ""], ["", ""]]),
        ('"gate 2\nring ""twice"""\tb\r\n', [['gate 2\nring "twice"', "b"]]),
        ('"Big" Joe\t5" bag\r\n', [['"Big" Joe', '5" bag']]),
        ('"Joe"\tb', [['"Joe"', "b"]]),
        ('"never closed\tb\nc\t', [['"never closed', "b"], ["c", ""]]),
    ],
)
def test_reads_what_spreadsheets_copy(text, block):
    assert read_block(text) == block


@given(st.lists(st.lists(st.text('a"\t\n '), min_size=2, max_size=2), min_size=1, max_size=3))
def test_a_copied_block_pastes_as_it_was(block):
    assert read_block(block_text(block)) == block


def test_text_reaches_a_spreadsheet_as_text_and_numbers_as_numbers():
    html = block_html([["0138", "<b>", "=1+1", "-1+1", "-73.9"]], [True, True, False, False, False])
    assert html.count("mso-number-format") == 4
    assert "&lt;b&gt;" in html
    assert "<td>-73.9</td>" in html
