"""What to do about a stored result, or about one of its flags."""

from assessment.actions.advice import Action, actions_of
from inventory.models import Result


def action_on(check: str, result: Result) -> Action:
    """Gives the action on a check, from a result in which it failed."""
    return next(action for action in actions_of(vars(result)) if action.kind == check)
