import { WritableRanges } from "@kf2/addressing";
import { expect, test } from "vitest";
import { hex } from "../../../test/support/hex.js";
import { type Command, commands, judgeWrite } from "../src/index.js";

const slc = { family: "slc" } as const;

test.each([
  ["slcWrite", "AA 02 04 86 00 01 FB FF", "T4:0.PRE"],
  ["slcWrite", "AA 08 04 86 01 01 05 00 00 00 00 80 00 80", "T4:2.PRE"],
  ["slcElementWrite", "A9 06 04 86 03 00 00 05 00 FF FF", "T4:3.ACC"],
  ["slcMaskedWrite", "AB 02 04 86 00 02 00 80 00 80", "T4:0.ACC"],
  ["slcMaskedWrite", "AB 02 04 86 00 02 01 00 FF FF", undefined],
  ["slcWrite", "AA 06 04 86 00 00 00 80 FF 7F 00 00", undefined],
  ["slcWrite", "AA 02 05 87 00 01 FB FF", undefined],
] as const)("%s %s is refused if it makes a time negative", (name, body, member) => {
  const command: Command = commands[name];
  expect(judgeWrite(command, command.decodeRequest(hex(body)), slc, new WritableRanges(slc, ["*"]))).toEqual(
    member
      ? { allowed: false, reason: expect.stringContaining(`would make ${member} negative`) }
      : { allowed: true, verify: [] },
  );
});
