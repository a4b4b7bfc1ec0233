"""Keep the built pages free of scripts that need a kernel or a network."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

_UNWANTED = ("require.min.js", "jupyter-widgets", "thebe", "THEBE")


def drop_scripts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    def wanted(asset: Any) -> bool:
        description = f"{asset.filename} {asset.attributes}"
        return not any(name in description for name in _UNWANTED)

    for kind in ("script_files", "css_files"):
        context[kind][:] = filter(wanted, context[kind])


def drop_widget_state(app: Sphinx, tree: nodes.document) -> None:
    # Every slider carries its own HTML form, so the widgets' saved state is dead weight.
    app.env.nb_metadata[app.env.docname].pop("js_files", None)  # type: ignore[attr-defined]
    for node in list(tree.findall(nodes.raw)):
        if "application/vnd.jupyter.widget-state+json" in node.astext():
            node.parent.remove(node)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", drop_widget_state)
    app.connect("html-page-context", drop_scripts, priority=900)
    return {"parallel_read_safe": True}
