"""An inspector's device on a round, which sends each entry again until the server says that it is stored."""

import contextlib
import datetime
import re
import threading
import time
import uuid
from itertools import count

import requests

from tests.support.stack import Stack

_PATIENCE_SECONDS = 60


class Device:
    def __init__(self, stack: Stack) -> None:
        self.url, self.http = stack.url, requests.Session()
        self.stored: list[str] = []
        """The notes of the entries that the server has acknowledged, which tell them apart."""
        self.refused = self.resent = 0
        stack.add_user("inspector", "inspector")
        login = {"username": "inspector", "password": stack.passwords["inspector"]}
        page = self.http.get(f"{self.url}/login/").text
        login["csrfmiddlewaretoken"] = re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', page)[0]
        self.http.post(f"{self.url}/login/", login)
        session = self.http.get(f"{self.url}/round/session/").json()
        self.store, self.http.headers["X-CSRFToken"] = session["store"], session["csrf"]

    def _send(self, member: int, entry: dict[str, str]) -> bool:
        while True:
            with contextlib.suppress(requests.RequestException):
                address = f"{self.url}/round/members/{member}/entries/"
                answer = self.http.post(address, entry, allow_redirects=False, timeout=_PATIENCE_SECONDS)
                if answer.status_code < 500:
                    return answer.status_code == 200
            self.resent += 1
            time.sleep(0.5)

    def go_round(self, members: list[int], stop: threading.Event) -> None:
        for number in count():
            if stop.wait(8):
                return
            entry = {"entry_id": str(uuid.uuid4()), "store": self.store, "date": str(datetime.date.today())}
            entry |= {"mass_loss_pct": str(number % 11), "notes": f"@{number}"}
            if self._send(members[number % len(members)], entry):
                self.stored.append(entry["notes"])
            else:
                self.refused += 1
