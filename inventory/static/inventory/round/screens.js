// Draws the round's screens from what the device holds. `actions` are what their buttons do.
import { element, fill, problemItems, thumbnail } from "./dom.js";
import { valuesOf } from "./outbox.js";
import { progressOf } from "./rounds.js";
import { say, settings } from "./settings.js";

export const roundLink = (round) => `#round/${round.id}`;
export const memberLink = (round, member) => `#round/${round.id}/${member.id}`;
const link = (href, textContent) => ({ href, textContent });
const marksRepaired = (entry) => valuesOf(entry).repaired === "yes";

function progressWords(members) {
  return say("progress", { left: members.filter(({ visited }) => !visited).length, total: members.length });
}

function entryTitle(entry) {
  const defect = settings.defects[valuesOf(entry).defect] ?? say("readings");
  return marksRepaired(entry) ? say("markedRepaired", { defect }) : defect;
}

function entryCard(entry, actions, named = false) {
  const { date, section, location } = valuesOf(entry);
  const photos = entry.photos.length && say("photoCount", { count: entry.photos.length });
  const unsent = entry.state !== "sent";
  return fill("entry-card", {
    member: named && `${entry.structure.name} / ${entry.member.name}`,
    title: entryTitle(entry),
    state: { className: `state ${entry.state}`, textContent: say(entry.state) },
    details: [date, section, location, photos].filter(Boolean).join(" · "),
    problems: entry.problems.length > 0 && problemItems(entry.problems),
    edit: unsent && (() => actions.edit(entry)),
    discard: unsent && (() => actions.discard(entry)),
  });
}

export function homeScreen(rounds, entries) {
  const row = (round) => fill("list-row", {
    link: { href: roundLink(round) }, name: round.name, note: progressWords(progressOf(round, entries)),
  });
  return fill("home-screen", { rounds: rounds.length > 0 && rounds.map(row), none: rounds.length === 0 });
}

export function outboxScreen(entries, actions) {
  const cards = (wanted) => entries.filter(wanted).map((entry) => entryCard(entry, actions, true));
  const unsent = [...cards(({ state }) => state === "refused"), ...cards(({ state }) => state === "waiting")];
  const warned = cards(({ state, problems }) => state === "sent" && problems.length > 0);
  return fill("outbox-screen", {
    unsent, none: unsent.length === 0, send: unsent.length > 0 && actions.send, warned, warnings: warned.length > 0,
  });
}

export function roundScreen(round, entries, actions) {
  const members = progressOf(round, entries);
  const note = ({ unanswered, entries: own }) => {
    const state = ["refused", "waiting", "sent"].find((name) => own.some((entry) => entry.state === name));
    if (unanswered.length && state !== "refused") return say("openDefects", { count: unanswered.length });
    return state ? say(state) : "";
  };
  const row = (member) => fill("list-row", {
    link: { href: memberLink(round, member) }, name: member.name, note: note(member),
  });
  const left = members.filter(({ visited }) => !visited).map(row);
  const visited = members.filter((member) => member.visited).map(row);
  return fill("round-screen", {
    name: round.name,
    started: say("started", { date: round.started }),
    progress: progressWords(members),
    bar: { max: members.length || 1, value: visited.length },
    left,
    visited,
    anyVisited: visited.length > 0,
    update: () => actions.take(round.id),
    finish: () => actions.finish(round),
  });
}

/** Gives the next member that is left to visit, going round to the start, or else the round's own screen. */
export function nextLink(round, entries, memberId) {
  const members = progressOf(round, entries);
  const place = members.findIndex(({ id }) => id === memberId);
  const next = [...members.slice(place + 1), ...members.slice(0, place)].find(({ visited }) => !visited);
  return next ? memberLink(round, next) : roundLink(round);
}

function defectCard(round, member, defect, actions) {
  const answer = member.entries.findLast(({ earlier }) => earlier === defect.id);
  return fill("defect-card", {
    title: defect.title,
    details: [say("seenOn", defect), defect.details, defect.notes].filter(Boolean).join(" · "),
    confirm: () => actions.confirm(round, member, defect),
    update: () => actions.describe(round, member, defect.values, defect),
    repaired: () => actions.markRepaired(round, member, defect),
    choices: !answer,
    answered: Boolean(answer),
  });
}

/** Says whether a defect still stands at this section, so that "nothing found" would be untrue. */
function hasDefect(member, section) {
  const repaired = new Set(member.entries.filter(marksRepaired).map(({ earlier }) => earlier));
  const old = member.defects.filter(({ id }) => !repaired.has(id)).map(({ values }) => values);
  const found = member.entries.filter((entry) => !marksRepaired(entry)).map(valuesOf);
  const here = (values) => !section || !values.section || values.section === section;
  return [...old, ...found].some((values) => values.defect && values.defect !== "none" && here(values));
}

async function earlierPhotos(store, member) {
  const pictures = await Promise.all(member.photos.map(async (photo) => {
    const bytes = await store.get("files", photo.url);
    return bytes && thumbnail(new Blob([bytes]), say("photoOf", photo));
  }));
  return pictures.filter(Boolean);
}

export async function memberScreen(store, round, entries, memberId, section, actions) {
  const members = progressOf(round, entries);
  const member = members.find(({ id }) => id === memberId);
  const sections = member.sections ?? [];
  const option = (value) => element("option", {
    value, textContent: value || say("wholeMember"), selected: value === section,
  });
  const photos = await earlierPhotos(store, member);
  const screen = fill("member-screen", {
    round: link(roundLink(round), round.name),
    progress: progressWords(members),
    name: member.name,
    sections: ["", ...sections].map(option),
    picker: sections.length > 0,
    sound: !hasDefect(member, section) && (() => actions.nothingFound(round, member, section)),
    add: () => actions.describe(round, member, { section }),
    defects: member.defects.map((defect) => defectCard(round, member, defect, actions)),
    lastTime: member.defects.length > 0,
    photos,
    anyPhotos: photos.length > 0,
    entries: member.entries.map((entry) => entryCard(entry, actions)),
    thisRound: member.entries.length > 0,
    page: member.entries.some(({ state }) => state === "sent") && { href: member.page },
    next: { href: nextLink(round, entries, memberId) },
  });
  screen.querySelector("select")?.addEventListener("change", ({ target }) => actions.chooseSection(target.value));
  return screen;
}
