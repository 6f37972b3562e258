import { defineModule } from '../../module.ts';
import { text } from '../../types.ts';
import { openArchive } from './archive.ts';

export const backupInfo = defineModule({
  name: 'backup_info',
  collection: 'slipway',
  summary: 'Checks every byte of a backup on the controller, and gives the fields of its manifest.',
  onlyReads: true,
  parameters: () => ({ file: text().describe('The archive.') }),

  async run({ file }) {
    const { manifest, snapshot } = await openArchive(file);
    return { ...manifest, snapshot_size: snapshot.size };
  },
});
