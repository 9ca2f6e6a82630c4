import { serve } from "../../core/storage/serve.js";
import { Archive, type ArchiveOptions } from "./archive/archive.js";

serve<ArchiveOptions, string>((options, reports) => new Archive(options, reports));
