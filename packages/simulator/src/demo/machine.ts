import type { As } from "@kf2/addressing";
import type { Station } from "../stations/station.js";

export const SCAN_SECONDS = 0.25;

export interface DemoTag {
  /** Within its machine here; `press.count` in the plant's list. */
  readonly name: string;
  readonly address: string;
  readonly as?: As;
  readonly count?: number;
  readonly units?: string;
  readonly description: string;
}

/** One station of the demo plant, and the program that it seems to run. */
export interface Machine {
  readonly name: string;
  readonly station: Station;
  /** What makes sense to write: setpoints, counts and spare words. */
  readonly writable: readonly string[];
  readonly tags: readonly DemoTag[];
  /** One scan, after the station has been running for `seconds`. */
  scan(seconds: number): void;
  /** Rungs that answer a client. A real ladder scans in milliseconds, so these also run after every command. */
  handshake?(): void;
}

/** Between -1 and 1, and uneven enough to pass for a measurement. */
export function drift(seconds: number, periodSeconds: number): number {
  const angle = (2 * Math.PI * seconds) / periodSeconds;
  return 0.7 * Math.sin(angle) + 0.2 * Math.sin(2.7 * angle) + 0.1 * Math.sin(11.3 * angle);
}

/** One scan's step of a first-order lag. */
export function approach(value: number, target: number, lagSeconds: number): number {
  return value + ((target - value) * SCAN_SECONDS) / lagSeconds;
}

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

/** Adds one to what the word holds, so that a user can reset it. Returns the new count. */
export function countUp(station: Station, address: string): number {
  const count = (Number(station.get(address)) + 1) & 0x7fff;
  station.set(address, count);
  return count;
}
