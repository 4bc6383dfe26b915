"""Every sentence that the scripts show and no template holds. A script fills in the `{names}`."""

from django.utils.translation import gettext as _


def words() -> dict[str, str]:
    return {
        "progress": _("Left to visit: {left} of {total}"),
        "started": _("Started on {date}"),
        "outbox": _("Waiting to be sent: {waiting}"),
        "outboxRefused": _("Waiting to be sent: {waiting}. To be mended: {refused}"),
        "allSent": _("Nothing is waiting to be sent"),
        "openDefects": _("Defects to look at: {count}"),
        "seenOn": _("Seen on {date}"),
        "photoOf": _("Photo of {date}"),
        "photoCount": _("Photos: {count}"),
        "removePhoto": _("Remove {name}"),
        "readings": _("Readings or notes"),
        "markedRepaired": _("{defect}, repaired"),
        "wholeMember": _("Whole member"),
        "waiting": _("Waiting to be sent"),
        "sent": _("Sent"),
        "refused": _("Refused"),
        "kept": _("{member}: kept on this device."),
        "taking": _("Taking the structure offline…"),
        "taken": _("Ready. This round now works with no signal."),
        "photosMissing": _("The round is ready, but {count} of the earlier photos could not be fetched."),
        "notTaken": _("The structure could not be taken offline. Check the signal, and try again."),
        "notStored": _(
            "Not stored: this device could not keep it. Free some space and try again, or write it down."
        ),
        "notRead": _("This browser cannot open its storage, so nothing can be recorded with no signal."),
        "empty": _("Enter a reading, a note or a photo, or choose what you saw."),
        "notAccepted": _("The server refused it with status {status}."),
        "tooLarge": _("The photos are too large for the server. Remove some, and save again."),
        "offline": _("There is no signal. Entries are kept on this device."),
        "trouble": _("The server could not store an entry just now. It is kept, and will be sent again."),
        "forbidden": _("Your role no longer lets you record readings. Your entries are kept on this device."),
        "saving": _("Saving…"),
        "saved": _("Saved."),
        "queued": _("Not sent yet. The entry is kept on this device, and will be sent as soon as it can be."),
        "notSent": _("Not saved: it could not be sent. Keep this page open, and save again when it can."),
        "loginFirst": _("Not saved: your login has expired. Log in again in another tab, then save here."),
        "askDiscard": _("Discard this entry and its photos? That cannot be undone."),
        "askLeave": _("Leave this entry without saving it?"),
        "askRepaired": _("Mark this defect as repaired? It will no longer count against the member."),
        "askFinish": _("Remove this round from the device? Entries that have not been sent will stay."),
        "askLogout": _("Unsent entries will stay locked until you log in here again. Log out?"),
    }
