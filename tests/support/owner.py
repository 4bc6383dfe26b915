"""An owner who uploads the reference members through the API, and checks what comes of them."""

import io

import pandas as pd

from tests.support.paths import REFERENCE
from tests.support.processes import wait_for

MEMBERS = pd.read_csv(REFERENCE / "members.csv", dtype=str)
_BOOKKEEPING = ["id", "run", "structure", "structure_id", "member_id"]


class Owner:
    def __init__(self, site):
        self.session, self.api = site.add_user("owner"), f"{site.url}/api/v1"

    def get(self, route):
        return self.session.get(f"{self.api}/{route}").json()

    def rows(self, route):
        return self.get(route)["results"]

    def post(self, route, **request):
        response = self.session.post(f"{self.api}/{route}", **request)
        assert response.status_code == 201, response.text
        return response.json()

    def finished(self, route, number):
        def ended():
            found = self.get(f"{route}/{number}/")
            return found.get("state") in ("done", "failed") and found

        found = wait_for(ended)
        assert found["state"] == "done", found
        return found

    def upload(self, kind, content):
        return self.post("imports/", data={"kind": kind}, files={"file": (f"{kind}.csv", content)})["id"]

    def upload_reference(self, *kinds):
        for kind in kinds:
            self.finished("imports", self.upload(kind, (REFERENCE / f"{kind}.csv").read_bytes()))

    def reference_results(self):
        """The results of the reference files, on the date for which they are known."""
        self.upload_reference("members", "inspections")
        run = self.finished("runs", self.post("runs/", json={"as_of": "2026-12-01"})["id"])
        return pd.DataFrame(self.rows(f"results/?run={run['id']}&page_size=999"))

    def upload_structure(self, name):
        """All the reference members, as one new structure."""
        members = MEMBERS.assign(structure=name, member=MEMBERS["structure"] + MEMBERS["member"])
        return self.upload("members", io.StringIO(members.to_csv(index=False)))

    def outcome(self, upload, name):
        """The results and flags that the upload ends with, without what tells one structure from another."""
        run = self.finished("runs", self.finished("imports", upload)["run"])
        results, current = (
            self.rows(f"results/?{query}") for query in (f"run={run['id']}", f"structure={name}")
        )
        assert (run["members_done"], len(results)) == (len(MEMBERS), len(MEMBERS))
        assert {row["id"] for row in results} == {row["id"] for row in current}
        flags = self.rows(f"flags/?structure={name}")
        return (
            {
                row["member"]: {k: v for k, v in row.items() if k not in (*_BOOKKEEPING, "as_of")}
                for row in results
            },
            sorted(
                (flag["member"], flag["reason"], self.get(f"flags/{flag['id']}/events/")["count"])
                for flag in flags
            ),
        )
