"""The forms of a page, as a browser would send them."""

from dataclasses import dataclass, field
from html.parser import HTMLParser


@dataclass
class Form:
    method: str
    action: str
    values: dict = field(default_factory=dict)  # enough to be valid, in most forms
    offered: dict = field(default_factory=dict)  # for each field that is not typed in, one of its choices
    ticked: dict = field(default_factory=dict)  # for each list of tick boxes, all that are ticked
    buttons: list = field(default_factory=list)  # what each button with a name adds


class _Reader(HTMLParser):
    def __init__(self, url):
        super().__init__()
        self.url, self.forms, self._form, self._select = url, [], None, None

    def handle_starttag(self, tag, attributes):
        given = {name: value or "" for name, value in attributes}
        name, value, kind = given.get("name"), given.get("value", ""), given.get("type")
        if tag == "form":
            method = "post" if "hx-post" in given else given.get("method", "get")
            self._form = Form(method, given.get("action") or given.get("hx-post") or self.url)
            self.forms.append(self._form)
        elif self._form is None or name == "csrfmiddlewaretoken":
            return
        elif tag == "select":
            self._select = name
        elif tag == "option":
            self._choice(self._select, value, "selected" in given or self._select not in self._form.values)
        elif name and (tag == "button" or kind in {"checkbox", "radio", "hidden"}):
            self._choice(name, value or "on", "checked" in given or kind == "hidden")
            if tag == "button":
                self._form.buttons.append({name: value})
            if kind == "checkbox" and "checked" in given:
                self._form.ticked.setdefault(name, []).append(value or "on")
        elif name:
            self._form.values[name] = value or (self._filler(kind) if "required" in given else "")

    def handle_endtag(self, tag):
        if tag == "form":
            self._form = None

    def _choice(self, name, value, chosen):
        if chosen:
            self._form.values[name] = value
        if any(map(str.isdigit, value)):
            self._form.offered.setdefault(name, value)

    @staticmethod
    def _filler(kind):
        return {"date": "2031-03-03", "number": "1", "time": "08:00"}.get(kind, "Typed")


def forms_of(html, url):
    reader = _Reader(url)
    reader.feed(html)
    return reader.forms
