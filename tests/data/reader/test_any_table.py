"""Whatever the table, the reader gives a series or a clear error."""

import math
import random
from collections import Counter
from datetime import date, timedelta

import fracepi
from fracepi import InputError
from fracepi.data.reader.options import Format
from fracepi.data.sources import File

TIMES = {
    "date": ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%y", "%Y-%m", "%b-%y", "%Y%m%d", "%d %b", "%Y-%m-%d 10:30"],
    "onset": ["%Y-%m-%d", "%d/%m/%Y"],
    "week": ["%G-W%V", "%V", "%G%V", "%G-W%V-%u"],
    "MMWR week": ["%U"],
    "Year": ["%Y"],
    "Month": ["%m", "%B", "%Y-%m", "%B %Y"],
    "day": ["%d", "%j"],
}
OTHERS = {
    "cases": lambda rng, k: rng.choice([1, k, rng.randrange(5000)]),
    "deaths": lambda rng, k: rng.randrange(2),
    "total": lambda rng, k: k * k,
    "Inzidenz_7-Tage": lambda rng, k: f"{rng.random() * 90:.1f}",
    "id": lambda rng, k: k + 1,
    "age": lambda rng, k: rng.randrange(99),
    "sex": lambda rng, k: rng.choice("fm"),
    "region": lambda rng, k: rng.choice(["North", "South", "Total"]),
    "Area type": lambda rng, k: rng.choice(["county", "district"]),
    "Season": lambda rng, k: "2020/21",
    "2019": lambda rng, k: k,
    "2020": lambda rng, k: 2 * k,
    "": lambda rng, k: k,
}
SPOILT = [*[""] * 4, "NA", "-", "x", "-3", "1,204", "1e400", "9" * 20, "2021-02-30", "9999-W53", "1001-01-01", '"', "²"]
OPTIONS = {
    "region": ["North", "f", "sex: m", ","],
    "column": ["cases", "age", "onset"],
    "date_column": ["onset", "date"],
    "blank": ["zero"],
    "rows": ["cases", "counts"],
    "weeks": ["iso", "mmwr"],
    "kind": ["new", "active", "cumulative"],
    "smooth": [True],
    "first": ["2021-01-05"],
}


def made_up_table(rng):
    titles = rng.sample(list(TIMES), rng.choice([0, 1, 1, 1, 2, 3])) + rng.sample(
        list(OTHERS), rng.choice([0, 1, 1, 2, 2, 4])
    )
    rng.shuffle(titles)
    spellings = {title: rng.choice(TIMES[title]) for title in titles if title in TIMES}
    day, gaps = date(2020, 12, 1), rng.choice([[1], [7], [0, 1, 2], [3, 4], [31], [31], [366], [-1]])
    rows, mess = [titles], rng.choice([0, 0, 0.03, 0.4])
    for k in range(rng.choice([0, 1, 2, 5, 12, 40, 40])):
        day += timedelta(days=rng.choice(gaps))
        row = [day.strftime(spellings[title]) if title in TIMES else OTHERS[title](rng, k) for title in titles]
        rows.append([rng.choice(SPOILT) if rng.random() < mess else cell for cell in row])
    if rng.random() < 0.2:
        rows = list(zip(*rows, strict=True))
    rows = [["Made up"]] * (rng.random() < 0.2) + rows[rng.random() < 0.1 :]
    rows = [[*row, 7][: rng.randrange(len(row) + 2)] if rng.random() < mess / 2 else row for row in rows]
    separator = rng.choice(",;\t")
    return "\n".join(separator.join(map(str, row)) for row in rows)


def test_a_series_or_a_clear_error_and_never_a_traceback(tmp_path):
    outcomes = Counter()
    for seed in range(3000):
        rng = random.Random(seed)
        (path := tmp_path / f"{seed}.csv").write_text(made_up_table(rng), encoding="utf-8")
        options = {name: rng.choice(values) for name, values in OPTIONS.items() if rng.random() < 0.06}
        try:
            offered = File(path, path.name, Format(rows=options.get("rows"))).choices()
            firsts = {"region": next(iter(offered.regions), None), "column": next(iter(offered.columns), None)}
            series = fracepi.read_data(path, **firsts | options)
        except InputError as error:
            assert str(error).endswith((".", "?")), (seed, str(error))  # noqa: PT017
            outcomes["refused"] += 1
        else:
            assert all(value is None or math.isfinite(value) for value in series.values), seed
            assert series.to_frame().index.is_monotonic_increasing, seed
            outcomes["line list" if "line list" in series.name.lower() else series.period] += 1
    assert min(outcomes[name] for name in ("refused", "line list", "day", "week", "month", "year", "irregular")) >= 5
