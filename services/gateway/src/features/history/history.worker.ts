import { serve } from "../../core/storage/serve.js";
import { HistoryDatabase } from "./database/database.js";

serve<{ dataDir: string }, never>(({ dataDir }) => new HistoryDatabase(dataDir));
