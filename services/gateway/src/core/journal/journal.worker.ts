import { serve } from "../storage/serve.js";
import { Ledger, type LedgerOptions, type Progress } from "./database/database.js";

serve<LedgerOptions, Progress>((options, reports) => new Ledger(options, reports));
