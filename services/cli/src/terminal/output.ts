// Results go to stdout and all else to stderr. Control characters from a PLC or a file are escaped, so that a
// terminal cannot take them as commands.

/** Control characters, and those that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Escapes unprintable characters as JSON does, so that JSON text keeps its meaning. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function write(stream: NodeJS.WriteStream, text: string): void {
  stream.write(`${text.split("\n").map(printable).join("\n")}\n`);
}

export function print(text: string): void {
  write(process.stdout, text);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}

/** Writes a note, a warning or an error to stderr. */
export function tell(text: string): void {
  write(process.stderr, text);
}

/** A reader that has gone (`| head`) must neither cut a transfer short nor hide a write's exit code. */
export function ignoreClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }
}

/** Gives the local time of day, to the millisecond. */
export function timeOfDay(timestamp: string | number = Date.now()): string {
  const time = new Date(timestamp);
  return `${time.toTimeString().slice(0, 8)}.${String(time.getMilliseconds()).padStart(3, "0")}`;
}

/** Sweden's notation is ISO 8601's, with a space for the T. */
export function localTime(timestamp: string): string {
  return new Date(timestamp).toLocaleString("sv-SE");
}
