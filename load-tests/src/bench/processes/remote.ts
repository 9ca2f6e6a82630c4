import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";

type Methods = Record<string, (...args: never[]) => unknown>;

interface Question {
  id: number;
  method: string;
  args: never[];
}

/** Calls the methods that a module, in a process of its own, has passed to `serve`. */
export class Remote<Served extends Methods> {
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  private lastId = 0;

  constructor(module: "bare-route" | "bare-sockets" | "cannon" | "controllers" | "lines") {
    this.child = fork(new URL(`./${module}.js`, import.meta.url), { serialization: "advanced" });
    this.child.on("message", ({ id, result }: { id: number; result: never }) => {
      this.waiting.get(id)?.resolve(result);
      this.waiting.delete(id);
    });
    this.child.on("exit", () => {
      for (const { reject } of this.waiting.values()) reject(new Error(`The ${module} process has ended.`));
    });
  }

  call<Name extends keyof Served>(
    method: Name,
    ...args: Parameters<Served[Name]>
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    return new Promise((resolve, reject) => {
      this.waiting.set(++this.lastId, { resolve, reject });
      this.child.send({ id: this.lastId, method, args }, (error) => error && reject(error));
    });
  }

  async close(): Promise<void> {
    if (this.child.kill("SIGKILL")) await once(this.child, "exit");
  }
}

/** The process ends with its parent, and with the first method that throws. */
export function serve(methods: Methods): void {
  process.on("disconnect", () => process.exit());
  process.on("message", async ({ id, method, args }: Question) => {
    process.send?.({ id, result: await methods[method]?.(...args) });
  });
}
