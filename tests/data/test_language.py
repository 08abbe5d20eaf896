from gettext import NullTranslations

from openpyxl import Workbook

from fracepi.data.sources import File
from fracepi.text import language


class Bracketed(NullTranslations):
    def gettext(self, message):
        return f"[{message}]"


def test_a_remembered_file_gives_its_notes_in_the_language_of_each_reader(tmp_path, monkeypatch):
    text, workbook = tmp_path / "cases.csv", Workbook()
    text.write_text("date,Fälle\n2020-03-01,1\n2020-03-02,2\n", encoding="cp1252")
    for row in (["date", "cases"], ["2020-03-01", 1], ["2020-03-02", 2]):
        workbook.active.append(row)
    workbook.create_sheet("Remarks")
    workbook.save(tmp_path / "cases.xlsx")

    def notes():
        return [note for path in sorted(tmp_path.iterdir()) for note in File(path, path.name).read(None, None).notes]

    english = notes()
    monkeypatch.setattr(language, "translations", Bracketed)
    assert len(english) == 2
    assert notes() == [f"[{note}]" for note in english]
