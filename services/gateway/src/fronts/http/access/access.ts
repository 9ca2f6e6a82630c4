import rateLimit from "@fastify/rate-limit";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { ApiKey, Config, Role } from "../../../config/index.js";
import { type Caller, requireRole as requireCallerRole } from "../../../core/changes/caller.js";
import type { Plant } from "../../../core/plant/plant.js";
import { Problem } from "../../../core/problem.js";
import { keyFinder, presentedKey } from "./keys.js";
import { foreignChecker } from "./origin.js";
import { SteadyStore } from "./steady-store.js";

const MAX_KNOWN_CLIENTS = 10_000;

declare module "fastify" {
  interface FastifyInstance {
    /** The rules of the config that is in force. */
    access(): Rules;
  }
}

interface Rules {
  readonly config: Config;
  readonly foreign: ReturnType<typeof foreignChecker>;
  readonly checkKey: Hook | undefined;
  readonly count: ReturnType<FastifyInstance["createRateLimit"]> | undefined;
}

type Hook = (request: FastifyRequest, done: (error?: Error) => void) => void;

/** The role that a request's caller has now. Throws a Problem if a reload has shut the caller out since it was admitted. */
export function roleOf({ apiKey, headers, server }: FastifyRequest): Role {
  const { config, foreign } = server.access();
  const refusal = foreign(headers);
  if (refusal) throw refusal;
  // A gateway without keys is on loopback, where the caller may do everything.
  if (config.apiKeys.length === 0) return "program";
  const current = config.apiKeys.find(({ key }) => key === apiKey?.key);
  if (current) return current.role;
  throw new Problem("unauthorized", "The gateway's apiKeys have changed. Send a key that is listed there.");
}

/** Who a request is from, as the core needs to know. */
export function identityOf(request: FastifyRequest): Pick<Caller, "key" | "role"> {
  return { key: request.apiKey?.name, role: () => roleOf(request) };
}

export function requireRole(request: FastifyRequest, needed: Role): void {
  requireCallerRole(identityOf(request), needed);
}

/** For a plugin that adds routes of its own: call it in the scope that registers the plugin. */
export function makePublic(scope: FastifyInstance): void {
  scope.addHook("onRoute", (route) => {
    route.config = { ...route.config, role: "public" };
  });
}

/** Guards every route, WebSocket upgrades too. One that names no role needs the highest. */
export async function guardAccess(app: FastifyInstance, plant: Pick<Plant, "config">): Promise<void> {
  let rules: Rules | undefined;
  const access = (): Rules => {
    if (rules?.config !== plant.config) rules = rulesFor(app, plant.config);
    return rules;
  };
  app.decorate("access", access);
  app.decorateRequest("apiKey", undefined);
  app.addHook("onRequest", (request, _reply, done) => done(access().foreign(request.headers)));
  if (plant.config.http.allowedOrigins.length > 0) {
    await app.register(import("@fastify/cors"), {
      origin: (origin, done) =>
        done(null, origin !== undefined && plant.config.http.allowedOrigins.includes(origin) ? origin : []),
      methods: ["GET", "PUT", "POST", "DELETE"],
      exposedHeaders: ["retry-after", "location", "idempotent-replayed", "kf2-thinned"],
    });
  }
  await app.register(rateLimit, { global: false, store: SteadyStore });
  app.addHook("onRequest", (request, _reply, done) => {
    const { checkKey } = access();
    if (checkKey) checkKey(request, done);
    else done();
  });
  app.addHook("onRequest", (request, _reply, done) => {
    const { count } = access();
    if (!count || request.routeOptions.config.role === "public") return done();
    count(request)
      .then((tally) => refuseIfExceeded(tally, "Too many requests. Slow down, or raise http.rateLimit."))
      .then(() => done(), done);
  });
}

function rulesFor(app: FastifyInstance, config: Config): Rules {
  const { rateLimit: limit } = config.http;
  const keyGenerator = (request: FastifyRequest): string => request.apiKey?.name ?? request.ip;
  return {
    config,
    foreign: foreignChecker(config),
    checkKey: config.apiKeys.length > 0 ? keyChecker(app, config) : undefined,
    count: limit && app.createRateLimit({ max: limit.max, timeWindow: limit.windowMs, keyGenerator }),
  };
}

function keyChecker(app: FastifyInstance, { apiKeys, http }: Config): Hook {
  const findKey = keyFinder(apiKeys);
  const wrongKeys = app.createRateLimit({
    max: http.failedKeyLimit.max,
    timeWindow: http.failedKeyLimit.windowMs,
  });
  /** Guessing locks an address out, but not from a key that it has already shown: the MES may share that host. */
  const knownClients = new Set<string>();
  const clientId = (request: FastifyRequest, apiKey: ApiKey): string => `${request.ip} ${apiKey.name}`;

  async function admit(request: FastifyRequest, isPresented: boolean): Promise<void> {
    const { apiKey } = request;
    if (isPresented) {
      const tally = await wrongKeys(request, { increment: !apiKey });
      refuseIfExceeded(tally, "Too many wrong API keys came from this address. Correct the key, and wait.");
    }
    if (!apiKey) {
      const fault = isPresented ? "The API key is not valid." : "This gateway needs an API key.";
      throw new Problem(
        "unauthorized",
        `${fault} Send one from apiKeys in the header Authorization: Bearer <key>.`,
      );
    }
    if (knownClients.size >= MAX_KNOWN_CLIENTS) knownClients.clear();
    knownClients.add(clientId(request, apiKey));
  }

  return (request, done) => {
    const { role = request.is404 ? "read" : "program" } = request.routeOptions.config;
    if (role === "public") return done();
    const presented = presentedKey(request.headers);
    request.apiKey = presented === undefined ? undefined : findKey(presented);
    // The usual request needs no promise.
    if (request.apiKey && knownClients.has(clientId(request, request.apiKey))) {
      const { name: key, role: held } = request.apiKey;
      requireCallerRole({ key, role: () => held }, role);
      return done();
    }
    admit(request, presented !== undefined)
      .then(() => requireRole(request, role))
      .then(() => done(), done);
  };
}

type Tally = Awaited<ReturnType<ReturnType<FastifyInstance["createRateLimit"]>>>;

function refuseIfExceeded(tally: Tally, detail: string): void {
  if (!tally.isAllowed && tally.isExceeded)
    throw new Problem("rate-limited", detail, { retryAfterMs: tally.ttl });
}
