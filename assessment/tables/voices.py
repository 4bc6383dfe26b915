"""Voices that spell the reader's options for those who have no command line."""

import json

from assessment.messages import Option, Voice, option_key


class ParameterVoice(Voice):
    """Spells an option as the API takes it."""

    def setting(self, given: Option) -> str:
        if given.key is None:
            return f"{given.name}={given.value or 'true'}"
        entry = {option_key(given.key): given.value}
        return f"{given.name}={json.dumps(entry, ensure_ascii=False)}"


class KeywordVoice(Voice):
    """Spells a switch as the keyword argument that a Python caller passes."""

    def setting(self, given: Option) -> str:
        is_switch = given.key is None and not given.value
        return f"{given.name}=True" if is_switch else super().setting(given)


PARAMETERS = ParameterVoice()
KEYWORDS = KeywordVoice()
