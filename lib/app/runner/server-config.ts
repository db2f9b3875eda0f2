// The settings that JupyterLab's server needs, and that no flag can give.

/** The Python source of the Jupyter server's configuration. */
export const SERVER_CONFIG = String.raw`import os
import re
import signal
import threading


# The server never looks whether its parent is alive. Its input is a pipe from ours, which closes however that ends.
def stop_with_parent():
    while os.read(0, 1):
        pass
    signal.raise_signal(signal.SIGTERM)


if os.environ.pop("SAMPLING_PLAN_LAB", None):
    threading.Thread(target=stop_with_parent, daemon=True).start()

# "Export as HTML" sanitises by default, with a list so short that it prints headings, paragraphs and images as raw
# markup. This filter still removes all that can run, and keeps what a reader needs.
TAGS = """a abbr b blockquote br code dd details div dl dt em h1 h2 h3 h4 h5 h6 hr i img li mark ol p pre span strong
sub summary sup table tbody td th thead tr ul""".split()


def allowed(tag, name, value):
    if name == "href":
        return tag == "a" and re.match(r"https?:|mailto:|[^:]*$", value, re.I) is not None
    if name == "src":
        return tag == "img"
    return name in ("class", "id", "hidden", "alt", "title", "colspan", "rowspan")


def clean_html(element):
    import bleach

    html = element.decode() if isinstance(element, bytes) else str(element)
    html = re.sub(r"<(script|style)\b.*?</\1\s*>", "", html, flags=re.I | re.S)
    return bleach.clean(html, tags=TAGS, attributes=allowed, protocols=["http", "https", "mailto", "data"], strip=True)


c.HTMLExporter.filters = {"clean_html": clean_html}
`;
