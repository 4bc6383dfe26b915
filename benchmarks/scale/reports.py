"""A report of the whole portfolio: its time, memory and size."""

import io

from pypdf import PdfReader

from benchmarks.scale.site import Site
from benchmarks.timing import seconds


def time_reports(site: Site) -> None:
    print(f"\nA report of {site.size:,} members, with one worker")
    with site.workers(1) as peaks:
        for occasion in ("first", "compared with the last"):
            asked = site.call("reports/", json={})
            site.finished("runs", {"id": asked["run"]})
            taken = seconds(lambda report=asked: site.finished("reports", report))  # type: ignore[misc]
            report = site.call(f"reports/{asked['id']}/")
            pdf, xlsx = (site.http.get(report[form]).content for form in ("pdf", "xlsx"))
            print(
                f"  {occasion}: {taken:.0f} s after its run, {max(peaks()):.0f} MB; "
                f"{len(PdfReader(io.BytesIO(pdf)).pages)} pages, and a workbook of {len(xlsx) / 1e6:.0f} MB"
            )
