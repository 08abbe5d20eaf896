"""The built-in lessons, and a teacher's own from the folder that FRACEPI_LESSONS names."""

import os
import re
import tomllib
from functools import lru_cache
from pathlib import Path

from fracepi.base.errors import InputError, unknown
from fracepi.data.reader.encodings import detect_encoding
from fracepi.learning.lesson import Lesson, Step
from fracepi.text.language import _, language

_BUILT_IN = Path(__file__).parent / "lessons"


@lru_cache(maxsize=256)
def _read(path: Path, _changed: int, _language: str) -> Lesson | str:
    """The lesson, or what is wrong with it. The cache keeps one for each version of the file and each language."""
    try:
        return Lesson.from_dict(
            tomllib.loads(path.read_text(encoding=detect_encoding(lambda: path.open("rb"), None)[0]))
        )
    except (InputError, OSError, UnicodeError, tomllib.TOMLDecodeError) as error:
        return _("{file} cannot be used. {reason}", file=path.name, reason=error)


def library() -> tuple[dict[str, Lesson], list[str]]:
    """The lessons by id, which is a file's name without its leading number, and what is wrong with the others."""
    paths, problems = sorted(_BUILT_IN.glob("*.toml")), []
    if own := os.environ.get("FRACEPI_LESSONS"):
        paths += sorted(Path(own).glob("*.toml"))
        if not Path(own).is_dir():
            problems.append(_("FRACEPI_LESSONS does not name a folder."))
    read = {re.sub(r"^\d+-", "", path.stem): _read(path, path.stat().st_mtime_ns, language()) for path in paths}
    problems += [found for found in read.values() if isinstance(found, str)]
    return {key: found for key, found in read.items() if isinstance(found, Lesson)}, problems


def find_step(lesson_id: str, number: object) -> tuple[Lesson, Step]:
    """Steps count from 1."""
    lessons = library()[0]
    if lesson_id not in lessons:
        raise unknown("lesson", lesson_id, lessons)
    steps = {str(position): step for position, step in enumerate(lessons[lesson_id].steps, start=1)}
    if str(number) not in steps:
        raise unknown("step", number, steps)
    return lessons[lesson_id], steps[str(number)]
