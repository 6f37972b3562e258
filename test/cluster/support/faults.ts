import { createHash } from 'node:crypto';
import { afterAll, describe, test } from 'vitest';
import { type Dice, type Point, pointsOf } from './faults-points.ts';
import { Story } from './faults-story.ts';

const SEED = process.env.SLIPWAY_FAULT_SEED || '1';
const STORIES_AT_ONCE = 3;
const POINTS_IN_A_STORY = 4;

function diceOf(seed: string): Dice {
  let throws = 0;
  const next = () => createHash('sha256').update(`${seed} ${throws++}`).digest().readUInt32BE();
  return {
    between: (least, most) => least + (next() % (most - least + 1)),
    shuffled: (items) =>
      items
        .map((item) => ({ item, rank: next() }))
        .sort((one, other) => one.rank - other.rank)
        .map(({ item }) => item),
  };
}

/** @param names Each a point's name, or `name:fault` to choose the fault too. Without any, all points. */
function choose(points: Point[], names: string[]): Point[] {
  if (names.length === 0) return points;
  return names.map((written) => {
    const [name, chosen] = written.split(':');
    const point = points.find((each) => each.name === name);
    const fault = chosen ? points.find((each) => each.fault === chosen)?.fault : point?.fault;
    if (!point || !fault) throw new Error(`'${written}' is not among ${points.map((each) => each.name).join(', ')}`);
    return { ...point, fault };
  });
}

const dealt = <Item>(items: Item[], hands: number) =>
  Array.from({ length: hands }, (_, hand) => items.filter((_, index) => index % hands === hand));

/** Building a cluster is what costs, so the points that need a running one follow those that build one. */
function storiesOf(points: Point[], dice: Dice): Point[][] {
  const building = points.filter(({ job }) => job === 'build');
  const others = dice.shuffled(points.filter(({ job }) => job !== 'build'));
  const inOrder = [
    ...building,
    ...others.filter(({ job }) => job === 'grow'),
    ...others.filter(({ job }) => job === 'change'),
  ];
  return dealt(inOrder, Math.max(building.length, Math.ceil(points.length / POINTS_IN_A_STORY)));
}

/** Makes a test of each point. */
export function testFaults(names: string[]) {
  const dice = diceOf(SEED);
  const stories = storiesOf(choose(pointsOf(dice), names), dice);
  process.stdout.write(`SLIPWAY_FAULT_SEED=${SEED}\n`);
  for (const lane of dealt(stories, Math.min(stories.length, STORIES_AT_ONCE)))
    describe.concurrent(`seed ${SEED}`, () => {
      for (const points of lane) describe('a cluster', { concurrent: false }, () => tell(points));
    });
}

function tell(points: Point[]) {
  let story: Story | undefined;
  afterAll(() => story?.close());
  for (const point of points)
    test(`${point.name}: ${point.fault}, on the ${point.on}`, { concurrent: false, timeout: 900_000 }, async () => {
      story ??= new Story();
      try {
        await story.suffer(point);
      } catch (error) {
        // The next point starts afresh, so that it does not fail for this one's sake.
        await story.close();
        story = undefined;
        throw error;
      }
    });
}
