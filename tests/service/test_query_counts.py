"""Every page and list that the benchmark times asks the database as often for many members as for few."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.structures import STRUCTURES
from assessment.tables import check_frame
from benchmarks.paths import PATHS
from benchmarks.portfolios import generate
from inventory.models import Flag, Run, Token
from inventory.records.assets import save_members, save_structures
from inventory.records.changes import changing
from inventory.records.entries import save_entries
from workers.jobs import drain


def add(organisation, count, seed):
    """Through the reader's checks, so the generator can make nothing that a user could not import."""
    made = generate(count, organisation.today(), seed)
    with changing(organisation, None, "Synthetic") as edit:
        save_structures(edit, check_frame(made.structures, STRUCTURES))
        save_members(edit, check_frame(made.members, MEMBERS))
        save_entries(edit, check_frame(made.inspections, INSPECTIONS))
        save_entries(edit, check_frame(made.repairs, REPAIRS))
    drain()


@pytest.fixture
def get(client, person, settings):
    settings.AUTO_FORECAST = False
    owner = person("owner")
    client.force_login(owner.user)
    headers = {"Authorization": f"Bearer {Token.issue(owner, 'test')}"}

    def queries(path):
        with CaptureQueriesContext(connection) as made:
            assert client.get(path, headers=headers).status_code == 200, path
        return len(made)

    return queries


def test_queries_do_not_grow_with_the_portfolio(organisation, get):
    add(organisation, 150, seed=0)
    flag = Flag.objects.order_by("pk").first()
    member, structure = flag.member, flag.member.structure
    names = {"member": member.pk, "key": member.key, "flag": flag.pk, "today": organisation.today()}
    names |= {"structure": structure.pk, "structure_key": structure.key, "run": Run.objects.get().pk}
    # A list that fits one page is spared the two queries of its count; one for each row would add more.
    paths = [path.format(**names) for path in PATHS if "page=" not in path]
    few = {path: get(path) for path in paths}
    add(organisation, 500, seed=1)
    many = {path: get(path) for path in paths}
    assert {path: many[path] - few[path] for path in paths if many[path] > few[path] + 2} == {}
