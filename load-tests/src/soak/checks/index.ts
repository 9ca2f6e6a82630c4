import type { History } from "../history.js";
import { growingMemory } from "./memory.js";
import { lostMessages, repeatedMessages } from "./messages.js";
import { unpublishedEntries } from "./mqtt.js";
import { wrongValues } from "./reads.js";
import { badCommits, Course, falseRecipeAnswers, falseTrails, mixedParts } from "./recipes.js";
import { heldWords } from "./timeline.js";
import { traceWrites } from "./trace.js";
import { forgottenTransfers } from "./transfers.js";
import {
  executedForbidden,
  executedLate,
  executedTwice,
  falseJournal,
  falseOutcomes,
  interleaved,
  neverRequested,
  outOfOrder,
} from "./writes.js";

/** Each kind of violation, with a sentence for every case of it. */
export type Violations = Record<string, string[]>;

export function violationsIn(history: History): Violations {
  const traces = traceWrites(history);
  const held = heldWords(history);
  const courses = history.recipes.map((recipe) => new Course(recipe, traces, held));
  return {
    "wrong value reported good": [...wrongValues(history, traces, held)],
    "good but not read lately": [...history.goodValues.tooLong()],
    "up but dead": [...history.upWhileDead.tooLong()],
    "reload not followed": [...history.outdated.tooLong()],
    "guarded read of two parts": [...mixedParts(history)],
    "write executed twice": [...executedTwice(traces)],
    "write that nobody asked for": [...neverRequested(traces)],
    "false outcome": [...falseOutcomes(traces)],
    "write executed late": [...executedLate(history, traces)],
    "forbidden write executed": [...executedForbidden(history, traces)],
    "writes out of order": [...outOfOrder(traces)],
    "requests interleaved": [...interleaved(traces)],
    "bad recipe committed": [...badCommits(courses)],
    "false answer to a recipe": [...falseRecipeAnswers(courses)],
    "false or missing journal entry": [...falseJournal(traces)],
    "false trail of a recipe": [...falseTrails(history, courses)],
    "acknowledged PLC message lost": [...lostMessages(history)],
    "PLC message recorded twice": [...repeatedMessages(history)],
    "journal entry not published": [...unpublishedEntries(history)],
    "cut transfer forgotten": [...forgottenTransfers(history)],
    "request left hanging": history.hangs,
    "unexpected answer, log line or exit": history.surprises,
    "growing memory": [...growingMemory(history)],
  };
}
