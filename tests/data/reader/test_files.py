"""Archives, workbooks, and the formats that are not read."""

import bz2
import gzip
import io
import pickle
import tarfile
import zipfile
from datetime import date

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from fracepi import InputError
from tests.readings import found

CSV = "Datum;Fälle\n13.03.2021;5\n14.03.2021;8\n".encode("cp1252")
TWO_DAYS = {"2021-03-13": 5, "2021-03-14": 8}


def zipped(members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def workbook(epoch=None, **sheets):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def ods():
    def row(day, value):
        return (
            f'<table:table-row><table:table-cell office:value-type="date" office:date-value="{day}"/>'
            f'<table:table-cell office:value-type="float" office:value="{value}"/></table:table-row>'
        )

    table = f'<table:table table:name="A">{"".join(row(*pair) for pair in TWO_DAYS.items())}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{body}</office:document-content>",
        }
    )


def tarred():
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.csv"))
    return packed.getvalue()


ROWS = [["date", "cases"], [date(2021, 3, 13), 5], [date(2021, 3, 14), 8]]
SERIALS = [["date", "cases"], [42806, 5], [42807, 8]]


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(CSV),
        zipped({"README.txt": "About these data.", "__MACOSX/._a.csv": "\0\5", "folder/a.csv": CSV}),
        zipped({"a.xlsx": workbook(A=ROWS)}),
        zipped({"a.csv": "date,n\n2021-03-13,5\n", "b.csv": "date,n\n2021-03-14,8\n"}),
        ods(),
        workbook(CALENDAR_MAC_1904, A=ROWS),
        workbook(CALENDAR_MAC_1904, A=SERIALS),
        workbook(A=ROWS, Deaths=[["date", "cases"], [date(2021, 3, 13), 1], [date(2021, 3, 14), 0]]),
        workbook(Later=[["Title"], ROWS[0][::-1], ROWS[2][::-1]], Notes=[["Made up"]], Earlier=ROWS[:2]),
    ],
    ids=["gz", "zip", "packed workbook", "packed parts", "ods", "1904", "1904 as numbers", "same dates", "joined"],
)
def test_packed_and_other_files_read_like_a_clean_one(read, content):
    assert found(read(content)) == TWO_DAYS


def test_sheets_with_the_same_dates_are_joined_only_if_asked_and_never_over_one_another(read):
    listed = [["id", "onset"], [1, "2021-03-13"], [2, "2021-03-13"], [3, "2021-03-14"]]
    assert read(workbook(A=listed, B=listed)).values == (2, 1)
    assert read(workbook(A=listed, B=listed), sheet="all").values == (4, 2)
    with pytest.raises(InputError, match="'B' has another value for 13 Mar 2021"):
        read(workbook(A=ROWS, B=[ROWS[0], [date(2021, 3, 13), 6]]), sheet="all")


def test_a_sheet_for_each_year_is_dated_by_its_name_and_undated_sheets_are_not_spliced(read):
    late, early = [["Week", "n"], [52, 1], [53, 2]], [["Week", "n"], [1, 3], [2, 4]]
    reading = read(workbook(**{"2020": late, "Cases 2021": early}))
    assert (reading.values, reading.label(reading.days[-1])) == ((1, 2, 3, 4), "2021-01-17")
    assert read(workbook(A=late, B=early)).values == (1, 2)


def test_a_message_names_the_line_that_the_spreadsheet_shows(read):
    with pytest.raises(InputError, match="Line 6: 'many' is not a number"):
        read(workbook(A=[[], [], *([None, *row] for row in ROWS), [None, date(2021, 3, 15), "many"]]))


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b'{\n "cases": [1, 2]}', "JSON"),
        (gzip.compress(b'[{"a": 1}]'), "JSON"),
        (b"<?xml version='1.0'?><data/>", "XML"),
        (b"\n<html><table><tr><td>2021-03-01", "HTML"),
        (b"%PDF-1.7", "PDF"),
        (b"PAR1\x15\x04", "Parquet"),
        (gzip.compress(b"X\n\x00\x00\x00\x03"), "R data"),
        (bz2.compress(CSV), "bzip2"),
        (pickle.dumps([1]), "pickle"),
        (tarred(), "tar"),
        (zipped({"word/document.xml": "<w/>"}), "Word"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_any_other_format_is_refused_by_its_name(read, content, name):
    with pytest.raises(InputError, match=f"format {name}, which is not read"):
        read(content)


def test_damage_and_excess_are_refused(read, monkeypatch):
    monkeypatch.setattr("fracepi.data.reader.files.MAX_FILE_BYTES", 1_000_000)
    far = openpyxl.Workbook()
    far.active["A1"] = far.active["XFD1048576"] = 1
    for content, message in (
        (gzip.compress(CSV * 50)[:-20], "damaged"),
        (gzip.compress(CSV * 50_000), "Unpacked, the file has more than 1 MB"),
        (zipped({"a.csv": CSV * 50_000}), "Unpacked, the file has more than 1 MB"),
        (zipped({"a.zip": zipped({"a.csv": CSV})}), "within an archive"),
        (zipped({"a/": ""}), "no sheet with a table"),
        (far, "reaches too far"),
    ):
        with pytest.raises(InputError, match=message):
            read(content)
