"""The round and the site form, as an inspector uses them on a phone. Each test has a structure of its own."""

import datetime

from playwright.sync_api import expect

from tests.support.clock import START
from tests.support.processes import wait_for

YESTERDAY = START - datetime.timedelta(days=1)
EVERYTHING_STORED = """async () => {
  const done = (request) => new Promise((resolve) => { request.onsuccess = () => resolve(request.result); });
  let text = JSON.stringify(localStorage);
  for (const { name } of await indexedDB.databases()) {
    const database = await done(indexedDB.open(name));
    for (const shelf of database.objectStoreNames) {
      const records = await done(database.transaction(shelf).objectStore(shelf).getAll());
      text += records.map((record) => JSON.stringify(record) + new TextDecoder().decode(record.bytes));
    }
  }
  for (const name of await caches.keys()) {
    for (const response of await (await caches.open(name)).matchAll()) text += await response.text();
  }
  return text;
}"""


def members_of(office, structure):
    return {row["member"]: row for row in office.rows("members/") if row["structure"] == structure}


def inspections_of(office, structure):
    return [row for row in office.rows("inspections/") if row["structure"] == structure]


def take_offline(phone, structure):
    phone.tap(structure, "link")
    phone.tap("Take offline", "link")
    phone.sees("Ready. This round now works with no signal.")


def visit(phone, member):
    phone.page.locator(".list a").filter(has=phone.page.get_by_text(member, exact=True)).click()
    phone.page.get_by_role("heading", name=member, exact=True).wait_for()


def describe_crack(phone, width, photo):
    phone.page.get_by_label("Crack", exact=True).check()
    phone.page.locator("[name=crack_width_mm]").fill(width)
    phone.add_photo(photo)


def test_ten_members_with_no_signal_are_each_stored_once_and_assessed(phone, office):
    members = members_of(office, "Bridge 1")
    phone.set_clock(YESTERDAY)
    take_offline(phone, "Bridge 1")
    manifest = phone.browser.new_cdp_session(phone.page).send("Page.getAppManifest")
    assert (manifest["errors"], manifest["manifest"]["display"]) == ([], "kStandalone")
    phone.signal.switch(up=False)
    phone.page.reload()
    phone.sees("Left to visit: 10 of 10")
    phone.check_page("round")
    visit(phone, "G1")
    phone.check_page("member")
    for number in range(1, 11):
        phone.page.get_by_role("heading", name=f"G{number}", exact=True).wait_for()
        phone.tap("Add a defect or reading")
        describe_crack(phone, f"{number / 10}", photo=number)
        if number == 1:
            phone.check_page("editor")
        phone.tap("Save")
        phone.sees(f"G{number}: kept on this device.")
        phone.tap("Next member", "link")
    phone.sees("Left to visit: 0 of 10")

    phone.restart()
    phone.open("/round/")
    phone.sees("Left to visit: 0 of 10")
    phone.check_page("home")
    phone.tap("Waiting to be sent: 10", "link")
    phone.sees("Bridge 1 / G10")
    phone.check_page("outbox")
    assert inspections_of(office, "Bridge 1") == []

    phone.signal.faults = [None, "drop", None, None, "deaf"]
    second_tab = phone.browser.new_page()
    phone.signal.switch(up=True)
    second_tab.goto(f"{phone.signal.url}/round/")
    phone.sees("Nothing is waiting to be sent")
    assert (phone.signal.struck, phone.signal.uploads) == (["drop", "deaf"], 12)
    stored = [
        (row["member"], row["date"], row["crack_width_mm"]) for row in inspections_of(office, "Bridge 1")
    ]
    assert sorted(stored) == sorted((f"G{number}", "2026-12-18", number / 10) for number in range(1, 11))
    for number in range(1, 11):
        (photo,) = office.rows(f"photos/?member_id={members[f'G{number}']['id']}")
        original = office.session.get(f"{office.site.url}/api/v1/photos/{photo['id']}/original/")
        assert original.content == phone.photo(number)["buffer"]
    wait_for(lambda: [row["defects"] for row in office.rows("results/?structure=Bridge 1")] == ["crack"] * 10)


def test_last_times_defects_a_refusal_and_a_full_device(phone, office):
    first, second, third = list(members_of(office, "Bridge 2"))[:3]
    seen = {"structure": "Bridge 2", "member": first, "date": "2025-05-01"}
    office.post(
        "inspections/", json=seen | {"defect": "spall", "location": "<b>Soffit", "section": "midspan"}
    )
    office.post("inspections/", json=seen | {"defect": "crack", "crack_width_mm": 0.125})
    office.post("inspections/", json=seen | {"defect": "efflorescence"})
    photo = {"member_id": members_of(office, "Bridge 2")[first]["id"], "date": "2025-05-01"}
    office.post("photos/", data=photo, files={"file": ("old.jpg", phone.photo(0)["buffer"])})
    take_offline(phone, "Bridge 2")
    phone.signal.switch(up=False)
    visit(phone, first)
    phone.sees("<b>Soffit")
    phone.page.get_by_role("img", name="Photo of 2025-05-01").wait_for()
    expect(phone.page.get_by_role("button", name="Nothing found")).to_have_count(0)
    expect(phone.page.locator("#screen option")).to_have_text(["Whole member", "midspan"])
    phone.check_page("last-time")
    phone.tap("Repaired")
    phone.sees("Spall, repaired")
    phone.tap("Changed")
    width = phone.page.locator("[name=crack_width_mm]")
    expect(width).to_have_value("0.125")
    width.fill("300")
    phone.add_photo(20)
    phone.page.evaluate("navigator.locks.request('holdfast-draft', () => {})")
    phone.page.reload()  # As a phone does after its camera has taken the memory.
    expect(width).to_have_value("300")
    phone.tap("Save")
    phone.sees("Waiting to be sent: 2")
    phone.tap("Same")
    phone.sees("Waiting to be sent: 3")
    phone.tap("Next member", "link")
    phone.page.get_by_role("heading", name=second, exact=True).wait_for()
    phone.tap("Nothing found")
    phone.page.get_by_role("heading", name=third, exact=True).wait_for()

    phone.page.evaluate("() => { IDBObjectStore.prototype.put = function () { this.transaction.abort(); }; }")
    phone.tap("Nothing found")
    phone.sees("Not stored: this device could not keep it.")
    phone.sees("Left to visit: 8 of 10")

    phone.signal.switch(up=True)
    phone.page.reload()
    phone.tap("Waiting to be sent: 0. To be mended: 1", "link")
    phone.sees("Crack width (mm): 300 mm is outside")
    phone.check_page("refused")
    phone.tap("Edit")
    phone.sees("Remove 20.jpg")
    phone.check_page("mending")
    width.fill("0.01 in")
    phone.tap("Save")
    phone.sees("Nothing is waiting to be sent")
    rows = inspections_of(office, "Bridge 2")
    assert {
        (row["date"], row["defect"], row["crack_width_mm"], row["repaired"] == "yes") for row in rows
    } == {
        ("2025-05-01", "spall", None, True),
        ("2025-05-01", "crack", 0.125, False),
        ("2025-05-01", "efflorescence", None, False),
        ("2026-12-19", "spall", None, True),
        ("2026-12-19", "crack", 0.254, False),
        ("2026-12-19", "efflorescence", None, False),
        ("2026-12-19", "none", None, False),
    }


def test_an_expired_login_loses_nothing_and_another_user_sees_nothing(phone, office):
    take_offline(phone, "Bridge 3")
    phone.browser.clear_cookies(name="sessionid")
    visit(phone, next(iter(members_of(office, "Bridge 3"))))
    phone.tap("Nothing found")
    phone.sees("Your login has expired.")
    phone.tap("Log in to send", "link")
    phone.log_in("owner")
    phone.sees("There is none yet.")
    phone.sees("Nothing is waiting to be sent")
    assert "Bridge 3" not in phone.page.evaluate(EVERYTHING_STORED)
    assert inspections_of(office, "Bridge 3") == []

    phone.signal.switch(up=False)
    phone.tap("Log out")
    phone.sees("Log in to see your rounds")
    phone.check_page("locked")
    phone.signal.switch(up=True)
    phone.open("/flags/")
    phone.log_in("inspector")
    (row,) = wait_for(lambda: inspections_of(office, "Bridge 3"))
    assert (row["defect"], row["inspector"]) == ("none", "inspector")
    phone.tap("Log out")
    phone.page.get_by_label("Username").wait_for()
    phone.open("/round/")
    phone.sees("Log in to see your rounds")


def test_the_site_form_outlasts_a_typo_and_a_lost_signal(phone, office):
    member = next(iter(members_of(office, "Bridge 4").values()))
    phone.open(f"/members/{member['id']}/inspect/")
    width = phone.page.locator("[name=crack_width_mm]")
    describe_crack(phone, "0.2x", photo=31)
    phone.tap("Save, and add another")
    phone.sees("Mend this, and save again")
    phone.check_page("typo")
    width.fill("0.2")
    phone.tap("Save, and add another")
    phone.sees("Saved.")

    phone.signal.switch(up=False)
    describe_crack(phone, "0.3", photo=32)
    phone.tap("Save and reassess")
    phone.sees("The entry is kept on this device")
    phone.check_page("queued")
    phone.signal.switch(up=True)
    phone.page.get_by_text("Chloride profile").click()
    phone.page.get_by_label("Content is in").select_option("chloride_pct_cement")
    phone.page.get_by_label("Depth", exact=True).first.fill("0-10")
    phone.page.get_by_label("Content", exact=True).first.fill("0.5")
    phone.tap("Save and reassess")
    phone.sees("Open defects: crack")
    expect(phone.page.locator("#unsent")).to_be_hidden()
    phone.check_page("saved")
    assert phone.page.evaluate("document.documentElement.scrollHeight") < 2 * 720

    first = next(row for row in inspections_of(office, "Bridge 4") if row["crack_width_mm"] == 0.2)
    phone.open(f"/inspections/{first['id']}/correct/")
    describe_crack(phone, "0.4x", photo=33)
    phone.tap("Save and reassess")
    phone.sees("Nothing was saved.")
    width.fill("0.4")
    phone.tap("Save and reassess")
    phone.sees("Saved for")
    rows = wait_for(lambda: len(found := inspections_of(office, "Bridge 4")) == 3 and found)
    assert {(row["crack_width_mm"], row["chloride_depth_mm"]) for row in rows} == {
        (0.3, None),
        (0.4, None),
        (None, 5),
    }
    assert {row["caption"] for row in office.rows(f"photos/?member_id={member['id']}")} == {
        "31.jpg",
        "32.jpg",
        "33.jpg",
    }
