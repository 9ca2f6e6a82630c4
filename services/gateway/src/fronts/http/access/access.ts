import rateLimit from "@fastify/rate-limit";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { ApiKey, Config, Role } from "../../../config/index.js";
import { type Caller, requireRole as requireCallerRole } from "../../../core/changes/caller.js";
import type { Plant } from "../../../core/plant/plant.js";
import { Problem } from "../../../core/problem.js";
import { keyFinder, presentedKey } from "./keys.js";
import { originChecker } from "./origin.js";
import { RateLimitStore } from "./rate-limit-store.js";

const MAX_KNOWN_CLIENTS = 10_000;

declare module "fastify" {
  interface FastifyInstance {
    /** The rules of the config that is in force. */
    access(): Rules;
  }
}

interface Rules {
  readonly config: Config;
  readonly checkOrigin: ReturnType<typeof originChecker>;
  readonly findKey: ReturnType<typeof keyFinder> | undefined;
}

type Hook = (request: FastifyRequest, done: (error?: Error) => void) => void;

/** The role that a request's caller has now. Throws a Problem if a reload has shut the caller out since the request began. */
export function roleOf({ apiKey, headers, server }: FastifyRequest): Role {
  const { config, checkOrigin } = server.access();
  const refusal = checkOrigin(headers);
  if (refusal) throw refusal;
  // A gateway without keys is on loopback, where the caller may do everything.
  if (config.apiKeys.length === 0) return "program";
  const current = config.apiKeys.find(({ key }) => key === apiKey?.key);
  if (current) return current.role;
  throw new Problem("unauthorized", "The gateway's apiKeys have changed. Send a key that is listed there.");
}

/** Describes who sent a request, in the form that the core takes. */
export function identityOf(request: FastifyRequest): Pick<Caller, "key" | "role"> {
  return { key: request.apiKey?.name, role: () => roleOf(request) };
}

export function requireRole(request: FastifyRequest, needed: Role): void {
  requireCallerRole(identityOf(request), needed);
}

/** Makes all routes public that are added to this scope from now on. */
export function makePublic(scope: FastifyInstance): void {
  scope.addHook("onRoute", (route) => {
    route.config = { ...route.config, role: "public" };
  });
}

/** Checks the origin, key, role and rate of every request and WebSocket upgrade. A route that names no role needs the highest. */
export async function guardAccess(app: FastifyInstance, plant: Pick<Plant, "config">): Promise<void> {
  let rules: Rules | undefined;
  const access = (): Rules => {
    if (rules?.config !== plant.config) rules = rulesFor(plant.config);
    return rules;
  };
  app.decorate("access", access);
  app.decorateRequest("apiKey", undefined);
  app.addHook("onRequest", (request, _reply, done) => done(access().checkOrigin(request.headers)));
  if (plant.config.http.allowedOrigins.length > 0) {
    await app.register(import("@fastify/cors"), {
      origin: (origin, done) =>
        done(null, origin !== undefined && plant.config.http.allowedOrigins.includes(origin) ? origin : []),
      methods: ["GET", "PUT", "POST", "DELETE"],
      exposedHeaders: ["retry-after", "location", "idempotent-replayed", "kf2-thinned"],
    });
  }
  await app.register(rateLimit, { global: false, store: RateLimitStore });
  // The counters are made once and look up their limits for each request, so that a reload does not reset them.
  const checkKey = keyChecker(app);
  const count = app.createRateLimit({
    max: () => plant.config.http.rateLimit?.max ?? Infinity,
    timeWindow: () => plant.config.http.rateLimit?.windowMs ?? 0,
    keyGenerator: (request) => request.apiKey?.name ?? request.ip,
  });
  app.addHook("onRequest", (request, _reply, done) => checkKey(request, done));
  app.addHook("onRequest", (request, _reply, done) => {
    if (!plant.config.http.rateLimit || request.routeOptions.config.role === "public") return done();
    count(request)
      .then((tally) => refuseIfExceeded(tally, "Too many requests. Slow down, or raise http.rateLimit."))
      .then(() => done(), done);
  });
}

function rulesFor(config: Config): Rules {
  const findKey = config.apiKeys.length > 0 ? keyFinder(config.apiKeys) : undefined;
  return { config, checkOrigin: originChecker(config), findKey };
}

function keyChecker(app: FastifyInstance): Hook {
  const wrongKeys = app.createRateLimit({
    max: () => app.access().config.http.failedKeyLimit.max,
    timeWindow: () => app.access().config.http.failedKeyLimit.windowMs,
  });
  /** Wrong keys lock an address out, except for keys that it has already used, because the MES may be on that host. */
  const knownClients = new Set<string>();
  const clientId = (request: FastifyRequest, apiKey: ApiKey): string => `${request.ip} ${apiKey.key}`;

  async function authenticate(request: FastifyRequest, isPresented: boolean): Promise<void> {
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
    const { findKey } = app.access();
    if (!findKey || role === "public") return done();
    const presented = presentedKey(request.headers);
    request.apiKey = presented === undefined ? undefined : findKey(presented);
    // A known client is let through without a promise, which keeps the usual request fast.
    if (request.apiKey && knownClients.has(clientId(request, request.apiKey))) {
      const { name: key, role: held } = request.apiKey;
      requireCallerRole({ key, role: () => held }, role);
      return done();
    }
    authenticate(request, presented !== undefined)
      .then(() => requireRole(request, role))
      .then(() => done(), done);
  };
}

type Tally = Awaited<ReturnType<ReturnType<FastifyInstance["createRateLimit"]>>>;

function refuseIfExceeded(tally: Tally, detail: string): void {
  if (!tally.isAllowed && tally.isExceeded)
    throw new Problem("rate-limited", detail, { retryAfterMs: tally.ttl });
}
