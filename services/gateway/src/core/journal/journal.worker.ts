import { serve } from "../storage/serve.js";
import { JournalDatabase, type JournalDatabaseOptions, type Progress } from "./database/database.js";

serve<JournalDatabaseOptions, Progress>((options, reports) => new JournalDatabase(options, reports));
