"""A report's stored files."""

from pathlib import Path

from django.http import FileResponse, Http404
from django.utils.text import slugify

from inventory.models import State
from inventory.models.reports import Report
from inventory.system import files

TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def report_file(report: Report, form: str) -> tuple[str, Path]:
    """Gives the name under which a report's file is downloaded, and its path."""
    name = f"{slugify(report.subject, allow_unicode=True)[:60] or 'report'}-{report.run.as_of}.{form}"
    return name, files.path_of(getattr(report, f"{form}_sha256"))


def download_draft(report: Report) -> FileResponse:
    """Downloads the PDF as it was reviewed, whether or not it has been approved since."""
    if report.state != State.DONE:
        raise Http404("This report has no such file yet.")
    path = files.path_of(report.draft_sha256 or report.pdf_sha256)
    name = f"draft-{report_file(report, 'pdf')[0]}"
    return FileResponse(path.open("rb"), as_attachment=True, filename=name, content_type=TYPES["pdf"])


def download(report: Report, form: str) -> FileResponse:
    if report.state != State.DONE or form not in TYPES:
        raise Http404("This report has no such file yet.")
    name, path = report_file(report, form)
    return FileResponse(path.open("rb"), as_attachment=True, filename=name, content_type=TYPES[form])
