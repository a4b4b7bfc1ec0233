"""Citations in words, and a list of the works that a chapter cites."""

from pathlib import Path

from pybtex.database import parse_file
from pybtex.style.formatting.plain import Style

from . import Unfit

BIBLIOGRAPHY = Path(__file__).parents[2] / "references.bib"


class Citations:
    def __init__(self) -> None:
        self.entries = parse_file(BIBLIOGRAPHY).entries
        self.cited: set[str] = set()

    def cite(self, keys: str, role: str) -> str:
        """``Garver (1970)`` for the role ``cite:t``, else ``(Garver, 1970)``."""
        works = [self.work(key.strip()) for key in keys.split(",")]
        if role == "cite:t":
            return ", ".join(f"{who} ({year})" for who, year in works)
        return f"({'; '.join(f'{who}, {year}' for who, year in works)})"

    def work(self, key: str) -> tuple[str, str]:
        if key not in self.entries:
            raise Unfit(f"{key} is not in {BIBLIOGRAPHY.name}")
        self.cited.add(key)
        entry = self.entries[key]
        names = [
            " ".join(
                map(str, person.rich_prelast_names + person.rich_last_names)
            )
            for person in entry.persons.get("author")
            or entry.persons["editor"]
        ]
        who = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
        return who, entry.fields.get("year", "n.d.")

    def references(self) -> str:
        style = Style(abbreviate_names=True)
        works = style.format_entries(self.entries[key] for key in self.cited)
        lines = [f"- {work.text.render_as('text')}" for work in works]
        return "\n".join(["## References", "", *lines]) if lines else ""
