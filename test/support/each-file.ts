// Runs before each test file.
import { expect, inject } from "vitest";
import { prepareFile } from "./prepare-file.js";
import { useBundledWorkers } from "./workers.js";

useBundledWorkers(inject("workersFolder"));
prepareFile(expect.getState().testPath ?? "");
