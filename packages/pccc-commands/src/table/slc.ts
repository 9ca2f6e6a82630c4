// SLC 500 and MicroLogix: 1770-6.5.16 7-5, 7-17 and 7-18. The KF2 manual is older than they are.

import type { SlcAddress, WireWrite } from "@kf2/addressing";
import { toLittleEndian } from "../bytes.js";
import { command, section } from "../command.js";
import { type AddressBytes, slcAddress, slcElementAddress } from "../fields/addresses.js";
import type { Field } from "../fields/field.js";
import { choice, u16, words } from "../fields/scalars.js";
import { prefixed, record } from "../fields/structures.js";
import { byteCount, changeMask, type DataReply, repliesWithWords } from "./parts.js";

const MASKED_BYTES = 2;

type Write = { address: Uint8Array; data: Uint8Array };

/** An odd size is accepted because the directory, file 0 of a type of its own, can have an odd length. */
function reads(
  address: AddressBytes<SlcAddress>,
): DataReply & { effect: "read"; request: Field<{ size: number; address: Uint8Array }> } {
  const size = byteCount({ max: 236, accept: { min: 1, max: 244, even: false } });
  return { effect: "read", request: record({ size, address }), ...repliesWithWords };
}

function writes(address: AddressBytes<SlcAddress>): {
  effect: "write";
  request: Field<Write>;
  touches(request: Write): WireWrite[];
} {
  return {
    effect: "write",
    request: prefixed(
      record({ address, data: words({ max: 234, accept: { max: 238 } }) }),
      ({ data }) => data.length,
    ),
    touches: (request) => [
      {
        kind: "slc",
        address: address.parse(request.address),
        words: request.data.length / 2,
        data: request.data,
      },
    ],
  };
}

export const slcCommands = section("slc", ["slc"], {
  slcRead: command({
    summary: "Read from a file (protected typed logical read)",
    cmd: 0x0f,
    fnc: 0xa2,
    ...reads(slcAddress),
  }),
  slcWrite: command({
    summary: "Write to a file (protected typed logical write)",
    cmd: 0x0f,
    fnc: 0xaa,
    ...writes(slcAddress),
  }),
  slcMaskedWrite: command({
    summary: "Change chosen bits of one word",
    cmd: 0x0f,
    fnc: 0xab,
    effect: "write",
    request: prefixed(record({ address: slcAddress, mask: changeMask, value: u16() }), () => MASKED_BYTES),
    touches: ({ address, mask, value }) => [
      {
        kind: "slc",
        address: slcAddress.parse(address),
        words: 1,
        mask,
        data: toLittleEndian(value & mask, MASKED_BYTES),
      },
    ],
  }),
  slcChangeMode: command({
    summary: "Change the remote mode of an SLC 500",
    cmd: 0x0f,
    fnc: 0x80,
    effect: "program",
    request: record({
      mode: choice({ program: 1, run: 6, test: 7, "test-single-scan": 8, "test-single-step": 9 }),
    }),
  }),
  micrologixChangeMode: command({
    summary: "Change the remote mode of a MicroLogix 1000",
    cmd: 0x0f,
    fnc: 0x3a,
    effect: "program",
    request: record({ mode: choice({ program: 1, run: 2 }) }),
  }),
  slcElementRead: command({
    summary: "Read from the start of an element (two address fields)",
    cmd: 0x0f,
    fnc: 0xa1,
    ...reads(slcElementAddress),
  }),
  slcElementWrite: command({
    summary: "Write from the start of an element (two address fields)",
    cmd: 0x0f,
    fnc: 0xa9,
    ...writes(slcElementAddress),
  }),
});
