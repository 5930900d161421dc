import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.factories import make_head_nurse, make_ward
from tests.scheduling.sheets.support import as_csv


class Preview:
    """The preview page of one upload, used as its forms would be."""

    def __init__(self, client, url):
        self.client, self.url = client, url
        self.response = client.get(url)

    def __getitem__(self, name):
        return self.response.context.get(name)

    @property
    def asked(self):
        return {question.text: question for question in self["form"].questions if question.topic != "option"}

    def reread(self, **how):
        return Preview(self.client, self.client.get(self.url, how).wsgi_request.get_full_path())

    def confirm(self, answers=None, **fields):
        """Answers are by the question's text, and are a choice's value or label."""
        form = self["form"]
        data = {name: form[name].value() or "" for name in form.fields} | fields | {"import": ""}
        for question in form.questions:
            if answer := (answers or {}).get(question.text):
                data[question.key] = {label: value for value, label in question.choices}.get(answer, answer)
        self.response = self.client.post(self.url, data)
        return self.response

    def imported(self, answers=None, **fields):
        response = self.confirm(answers, **fields)
        assert response.status_code == 302, self["fault"] or self["form"].errors
        return response


@pytest.fixture
def unit(db):
    return make_ward(staff=3)


@pytest.fixture
def send(client, unit):
    client.force_login(make_head_nurse(unit))

    def send(kind, content, name="ward.csv", new_unit=False, to=unit):
        url = reverse("import_unit") if new_unit else reverse("import_start", args=[to.pk])
        file = SimpleUploadedFile(name, content if isinstance(content, bytes) else as_csv(content))
        return Preview(client, client.post(url, {"kind": kind, "file": file}).url)

    return send
