import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const unit = readFileSync(new URL("../deploy/kf2-gateway.service", import.meta.url), "utf8");
const sectionOf = (name) => unit.split(/^(?=\[)/m).find((section) => section.startsWith(`[${name}]`));
const valuesOf = (section, key) =>
  [...sectionOf(section).matchAll(new RegExp(`^${key}=(.*)`, "gm"))].flatMap(([, line]) => line.split(" "));

test.each([
  ["char-ttyUSB", "usbserial"],
  ["char-ttyACM", "cdc_acm"],
])(
  "the service may open a %s device that is plugged in after boot, because %s is loaded first",
  (devices, driver) => {
    expect(valuesOf("Service", "DeviceAllow")).toContain(devices);
    for (const key of ["Wants", "After"])
      expect(valuesOf("Unit", key)).toContain(`modprobe@${driver}.service`);
  },
);
