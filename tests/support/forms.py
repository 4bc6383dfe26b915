"""Reads a page's forms as a browser would."""

from html.parser import HTMLParser


class Forms(HTMLParser):
    """What a browser would send for each form of a page, by the form's action."""

    def __init__(self, response):
        super().__init__()
        self.found, self.path, self.open = {}, response.request["PATH_INFO"], None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.values = self.found.setdefault(given.get("action", self.path), {})
        elif tag == "input" and given.get("type") == "checkbox":
            self.values |= {given["name"]: "on"} if "checked" in given else {}
        elif tag == "input" and given.get("type") != "file":
            self.values[given["name"]] = given.get("value", "").replace("\n", "")
        elif tag in ("select", "textarea"):
            self.open = given["name"]
            self.values.pop(self.open, None)
        elif tag == "option" and ("selected" in given or self.open not in self.values):
            self.values[self.open] = given["value"]

    def handle_data(self, text):
        if self.lasttag == "textarea" and self.open:
            self.values[self.open] = text.removeprefix("\n").replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.open = None


def opened(client, page, action=None):
    return Forms(client.get(page)).found[action or page]
