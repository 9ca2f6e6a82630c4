import type { Plant } from "../../core/plant/plant.js";

const TICK_MS = 1000;

/** Keeps the health of every port up to date, until the returned function is called. */
export function watchHealth(plant: Plant): () => void {
  const timer = setInterval(() => {
    for (const { health } of plant.ports) health.tick();
  }, TICK_MS);
  return () => clearInterval(timer);
}
