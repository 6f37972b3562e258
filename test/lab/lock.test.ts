import { expect, test } from 'vitest';
import { layoutOf } from '../../src/lab/layout.ts';
import { exclusively } from '../../src/lab/lock.ts';
import { scratch } from '../support/scratch.ts';

test.runIf(process.platform === 'linux')(
  'a second command is refused until the first ends, even by failing',
  async () => {
    const layout = layoutOf({ SLIPWAY_LAB: scratch() });
    const second = () => exclusively(layout, async () => 'ran');
    await expect(exclusively(layout, second)).rejects.toThrow('Another command is changing the lab');
    expect(await second()).toBe('ran');
  },
);
