import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Admission } from "../src/fronts/http/requests/admission.js";

const MIB = 2 ** 20;
const admitted = (tickets) => tickets.map(({ isAdmitted }) => isAdmitted);

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("an owner's inputs are admitted in order of arrival, and another owner does not wait for them", () => {
  const admission = new Admission({ warn() {} });
  const tickets = [MIB, MIB, MIB, 8 * MIB, 1].map((bytes) => admission.enter("a", bytes));
  expect(admitted(tickets)).toEqual([true, true, true, false, false]);
  expect(admission.enter("b", 8 * MIB).isAdmitted).toBe(true);
  tickets[0].release();
  expect(admitted(tickets.slice(3))).toEqual([true, true]);
});

test("all owners together are limited too, and releasing twice frees nothing more", () => {
  const admission = new Admission({ warn() {} });
  const tickets = Array.from({ length: 66 }, (_, n) => admission.enter(`owner ${n}`, MIB));
  expect(admitted(tickets.slice(63))).toEqual([true, false, false]);
  tickets[0].release();
  tickets[0].release();
  expect(admitted(tickets.slice(63))).toEqual([true, true, false]);
});

test("an input that has waited 30 s is refused, and a burst of refusals is logged once", async () => {
  const warn = vi.fn();
  const admission = new Admission({ warn });
  const tickets = Array.from({ length: 5 }, () => admission.enter("port line1", 8 * MIB));
  vi.advanceTimersByTime(29_999);
  expect(warn).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  expect(await Promise.all(tickets.map((ticket) => ticket.admitted))).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("port line1")]]);
});
