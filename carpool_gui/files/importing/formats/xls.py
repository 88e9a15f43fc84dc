"""Looks inside an old-style xls file, for what the reader of values leaves out."""

import datetime
import io

from carpool_gui.files.importing.sheets import Marks, digit_format


def xls_marks(data: bytes, sheet_name: str) -> Marks:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    sheet = book.sheet_by_name(sheet_name)
    marks = Marks(
        hidden_rows={at + 1 for at, info in sheet.rowinfo_map.items() if info.hidden},
        merged=[((top + 1, left), (end, stop - 1)) for top, end, left, stop in sheet.merged_cells],
    )
    if book.datemode:
        marks.day_zero = datetime.date(1904, 1, 1)
    patterns = {key: digit_format(each.format_str or "") for key, each in book.format_map.items()}
    for at in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(at)):
            if cell.value == "":
                continue
            place, style = (at + 1, column), book.xf_list[cell.xf_index]
            if book.font_list[style.font_index].struck_out:
                marks.struck_cells.add(place)
            if cell.ctype == xlrd.XL_CELL_ERROR:
                marks.texts[place] = xlrd.error_text_from_code.get(cell.value, "#N/A")
            elif cell.ctype == xlrd.XL_CELL_NUMBER and (pattern := patterns.get(style.format_key)):
                marks.digit_formats[place] = pattern
    return marks
