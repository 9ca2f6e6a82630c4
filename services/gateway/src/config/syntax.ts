import { Composer, CST, type Document, Lexer, type LineCounter, Parser, YAMLParseError } from "yaml";
import { ConfigError } from "./faults.js";
import { MAX_CONFIG_DEPTH, MAX_CONFIG_VALUES } from "./limits.js";

/** A value is written with a key, a colon, its text or brackets, and a comma. */
const TOKENS_PER_VALUE = 4;
/** An entry is one port, one tag or one list. This limit stops the parser soon after a bracket that is never closed. */
const MAX_TOKENS_PER_ENTRY = 150_000;
/** At the key of an entry, the parser's stack holds the document, the config and one section. */
const ENTRY_DEPTH = 3;
/** One mistake can derail the parser for the rest of the file, so only the first few faults are shown. */
const MAX_SYNTAX_FAULTS = 3;

export const SYNTAX_FIXES: Record<string, string> = {
  BAD_ALIAS: 'Put a value that starts with * or & in quotes, as in "*".',
  BAD_DQ_ESCAPE: "Put a Windows path in single quotes, or double each backslash.",
  TAB_AS_INDENT: "Indent with spaces.",
  TAG_RESOLVE_FAILED: "Put a value that starts with ! in quotes.",
  MULTIPLE_DOCS: "Remove the --- line.",
};

/** Causes that are hard to see, and that the parser blames on something else. */
const HIDDEN_MISTAKES: readonly [sign: RegExp, fix: string][] = [
  [/\u00a0/, "There is a no-break space here, as in text copied from a web page. Retype the spaces."],
  [/^ *\t[\w-]/m, "Indent with spaces, not tabs."],
  [/^\s*\/\//m, "A comment starts with #, not //."],
];

export const TOO_MANY_VALUES = `The config holds more than ${MAX_CONFIG_VALUES} values. Move the tags into a tag file.`;

/** Parses YAML or JSON, and notes where its lines begin. Throws a ConfigError for bad syntax, or if it is too large. */
export function parseYaml(text: string, file: string, lines: LineCounter): Document {
  const [first, second] = compose(tokensWithinLimits(text, file, lines), text.length);
  const document = first as Document;
  if (second) {
    const [start, end] = second.range;
    document.errors.push(
      new YAMLParseError([start, end], "MULTIPLE_DOCS", "Source contains multiple documents"),
    );
  }
  rejectBadSyntax(document, text, file, (offset) => lines.linePos(offset).line);
  return document;
}

function compose(tokens: Iterable<CST.Token>, end: number): (Document.Parsed | undefined)[] {
  // The library makes an Error for each fault, and the stack traces of millions would fill the memory.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    // The library's check for repeated keys takes quadratic time, so the config's reader makes that check.
    const [first, second] = new Composer({ uniqueKeys: false }).compose(tokens, true, end);
    return [first, second];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Checks the limits while the text is parsed, because a few megabytes of brackets would fill the memory. */
function* tokensWithinLimits(text: string, file: string, lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  const refuse = (message: string): never => {
    throw new ConfigError([{ file, line: lines.linePos(parser.offset).line, message }]);
  };
  lines.addNewLine(0);
  let tokens = 0;
  let entryStart = 0;
  for (const token of new Lexer().lex(text)) {
    yield* parser.next(token);
    // The document and the scalar that is being read are on the stack too.
    if (parser.stack.length > MAX_CONFIG_DEPTH + 2) {
      refuse(`Nested more than ${MAX_CONFIG_DEPTH} levels deep. Check the brackets and the indentation.`);
    }
    const isCounted = token !== CST.SCALAR && !/^[\s#]/.test(token);
    if (isCounted && ++tokens > TOKENS_PER_VALUE * MAX_CONFIG_VALUES) refuse(TOO_MANY_VALUES);
    if (token === ":" && parser.stack.length <= ENTRY_DEPTH) entryStart = tokens;
    if (tokens - entryStart > MAX_TOKENS_PER_ENTRY) {
      refuse("This list or entry is too long to read. Check the brackets and the indentation, or split it.");
    }
  }
  yield* parser.end();
}

/** Throws a ConfigError that explains the first few syntax errors, if there are any. */
function rejectBadSyntax(
  document: Document,
  text: string,
  file: string,
  lineAt: (offset: number) => number,
): void {
  // An unknown !tag is only a warning to the parser, but it swallows the value.
  const errors = [
    ...document.errors,
    ...document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED"),
  ];
  const byLine = new Map(errors.toReversed().map((error) => [lineAt(error.pos[0]), error]));
  if (byLine.size === 0) return;
  const textLines = text.split("\n");
  const faults = [...byLine].map(([line, { code, message }]) => {
    // What follows a colon or semicolon is the user's own text, or advice for programmers.
    const cause = message.replace(/(?<=\w)[:;] .*/s, "");
    const nearby = textLines.slice(Math.max(line - 2, 0), line + 1).join("\n");
    const mistake = HIDDEN_MISTAKES.find(([sign]) => sign.test(nearby));
    const fix =
      SYNTAX_FIXES[code] ?? mistake?.[1] ?? "Check the indentation, quotes and brackets here and just above.";
    return { file, line, message: `Not valid YAML or JSON: ${cause}. ${fix}` };
  });
  throw new ConfigError(faults.sort((a, b) => a.line - b.line).slice(0, MAX_SYNTAX_FAULTS));
}
