import { runTogether } from "../support/together.js";

runTogether("console");
