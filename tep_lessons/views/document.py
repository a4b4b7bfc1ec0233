"""The frame of an HTML page that needs no other file."""

from .markup import Picture, asset, text

#: How every such page begins, in every release. It tells ours from a page of the user's.
OPENING = (
    '<!doctype html><html lang="en"><head><meta charset="utf-8">'
    '<meta name="viewport" content="width=device-width,initial-scale=1">'
    '<link rel="icon" href="data:,"><title>'
)


def abreast(*pictures: Picture) -> str:
    """Side by side, where there is room."""
    return f'<div class="abreast">{"".join(picture.html for picture in pictures)}</div>'


def document(title: str, body: str) -> str:
    # Each figure brings the same styles, and a page needs them once.
    figures = f"<style>{asset('views.css')}</style>"
    return (
        f"{OPENING}{text(title)}</title><style>{asset('document.css')}</style>{figures}</head>"
        f"<body><main>{body.replace(figures, '')}</main></body></html>"
    )
