import { lab } from './lab.ts';

/** Boots the lab in which rigs add their nodes. With SLIPWAY_LAB_IS_UP set it uses the running one, and leaves it. */
export async function setup() {
  if (process.env.SLIPWAY_LAB_IS_UP) return;
  await lab.up(1, { packages: true });
  return async () => void (await lab.down());
}
