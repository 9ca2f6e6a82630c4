import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../../../../test/support/folder.js";
import { CHECKOUT, succeed } from "../../../../test/support/process.js";
import { requireProgram } from "../../../../test/support/program.js";
import { PROBLEM_KINDS } from "../../src/features/health/view.js";
import { openPlant } from "../support/gateway.js";

const RULES = join(CHECKOUT, "deploy/kf2-alerts.yaml");

test("the alert rules name only metrics and kinds of problem that exist", async () => {
  const metrics = (await (await openPlant()).get("/metrics")).body;
  const rules = readFileSync(RULES, "utf8");
  for (const name of rules.match(/kf2_\w+/g)) expect(metrics).toContain(`# TYPE ${name} `);
  expect(PROBLEM_KINDS).toEqual(expect.arrayContaining(rules.match(/(?<=kind=")[\w-]+/g)));
});

test("promtool accepts the rules, and a low battery stays an alert when its station is lost", async () => {
  const promtool = requireProgram("promtool");
  expect(await succeed(promtool, ["check", "rules", RULES])).toContain("SUCCESS");
  const battery = (station, values) => ({
    series: `kf2_station_battery_low{port="line1",station="${station}"}`,
    values,
  });
  const firing =
    'ALERTS{alertname="Kf2BatteryLow",alertstate="firing",port="line1",severity="warning",station="press"}';
  const scenario = {
    interval: "1m",
    input_series: [battery("press", "0 1 1 stale"), battery("packer", "1 1 0 0")],
    promql_expr_test: [{ expr: "ALERTS", eval_time: "30m", exp_samples: [{ labels: firing, value: 1 }] }],
  };
  const folder = folderWith({ "test.yaml": JSON.stringify({ rule_files: [RULES], tests: [scenario] }) });
  expect(await succeed(promtool, ["test", "rules", join(folder, "test.yaml")])).toContain("SUCCESS");
});
