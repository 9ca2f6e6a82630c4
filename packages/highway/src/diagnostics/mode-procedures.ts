import type { Family } from "@kf2/addressing";
import { type Command, commands, type Mode } from "@kf2/pccc-commands";
import { HighwayError } from "../errors.js";
import type { RunOptions } from "../stations/node.js";
import type { Station } from "../stations/station.js";

export type TargetMode = "run" | "program" | "test";

export interface ModeOptions extends RunOptions {
  /** Called if a step after the mode command fails. The change itself has succeeded. */
  readonly onWarning?: ((detail: string) => void) | undefined;
}

/** Changes the mode. If it rejects, the error's outcome is that of the mode command itself. */
type Change = (station: Station, options: ModeOptions) => Promise<unknown>;

export interface ModeProcedure {
  readonly family: Family;
  /** The models, as the status names them, for which the commands are documented. */
  readonly models: RegExp;
  /** The modes that the status reports only while the key switch is not in REM. */
  readonly keyedModes: readonly Mode[];
  /** This is false for the PLC-4, which reports a mode code whose values no manual gives. */
  readonly reportsMode: boolean;
  readonly to: Partial<Record<TargetMode, Change>>;
}

/** Rethrows the failure of a step before the mode command, which has therefore not been sent. */
export function beforeSending(error: unknown): never {
  throw error instanceof HighwayError ? error.withOutcome("not-sent") : error;
}

function sending<Request>(command: Command<Request>, request: NoInfer<Request>): Change {
  return (station, options) => station.run(command, request, options);
}

/** A PLC-4 takes mode commands only from the computer that has allocated it (KF2 manual 5-38). */
function whileAllocated(command: Command<{ controller: number }>): Change {
  return async (station, options) => {
    const request = { controller: station.options.controller ?? 1 };
    const release = async (): Promise<void> => {
      // The caller's signal is not passed on, because a controller that is left allocated locks out every other
      // computer.
      await station.run(commands.deallocate, request).catch((error: Error) => {
        const fix = "Send the deallocate command, or cycle the power of the 1773-KA.";
        options.onWarning?.(
          `Controller ${request.controller} may still be allocated. ${fix} ${error.message}`,
        );
      });
    };
    await station.run(commands.allocate, request, options).catch(async (error: unknown) => {
      if (error instanceof HighwayError && error.outcome === "unknown") await release();
      beforeSending(error);
    });
    await station.run(command, request, options).finally(release);
  };
}

/** The PLC, PLC-2 and PLC-3 have no mode command. */
export const MODE_PROCEDURES: readonly ModeProcedure[] = [
  {
    family: "plc5",
    models: /./,
    keyedModes: ["run", "program"],
    reportsMode: true,
    to: {
      run: sending(commands.setProcessorMode, { mode: "run" }),
      program: sending(commands.setProcessorMode, { mode: "program" }),
      test: sending(commands.setProcessorMode, { mode: "test" }),
    },
  },
  {
    family: "slc",
    models: /^SLC 5/,
    keyedModes: ["run", "program"],
    reportsMode: true,
    to: {
      run: sending(commands.slcChangeMode, { mode: "run" }),
      program: sending(commands.slcChangeMode, { mode: "program" }),
      test: sending(commands.slcChangeMode, { mode: "test" }),
    },
  },
  {
    // An SLC takes the same FNC as a PLC-5, but its code for program is a PLC-5's code for test. Later models are said
    // to differ again.
    family: "slc",
    models: /^MicroLogix 1000$/,
    keyedModes: [],
    reportsMode: true,
    to: {
      run: sending(commands.micrologixChangeMode, { mode: "run" }),
      program: sending(commands.micrologixChangeMode, { mode: "program" }),
    },
  },
  {
    family: "plc4",
    models: /./,
    keyedModes: [],
    reportsMode: false,
    to: {
      run: whileAllocated(commands.setRunMode),
      program: whileAllocated(commands.setProgramMode),
      test: whileAllocated(commands.setTestMode),
    },
  },
];
